c Problem:    
c Rows:       8
c Columns:    5
c Non-zeros:  16
c Status:     OPTIMAL
c Objective:  obj = 2.25 (MAXimum)
c
s bas 8 5 f f 2.25
i 1 u 0 1
i 2 b 0 0
i 3 b 1 0
i 4 b 1 0
i 5 b -1 0
i 6 b 0 0
i 7 u 0 1
i 8 b 1 0
j 1 b 1 0
j 2 l 0 0
j 3 b 1 0
j 4 u 1 1.25
j 5 u 1 1
e o f
