solution status: optimal solution found
objective value: 2.25
a(0) 1 (obj:1)
c 1
y 1
w 1
