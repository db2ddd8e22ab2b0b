top.v -Iinc -DW=3 -y lib
