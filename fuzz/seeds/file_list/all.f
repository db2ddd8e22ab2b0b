// a list
+incdir+inc+"x y" +define+W=2+FAST
-f more.f /* and */ top.v
-y lib +libext+.vl -v lib/leaf.v # last
-top top ${NAME}/a.v
