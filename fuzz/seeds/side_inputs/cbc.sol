Optimal - objective value 2.25000000
      0 a(0)                   1                       1
      1 a(1)                   0                      -1
      2 c                      1                       1
      3 w                      1                    0.25
      4 y                      1                      -0
