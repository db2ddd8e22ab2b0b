Model status
Optimal

# Primal solution values
Feasible
Objective 2.25
# Columns 5
a(0) 1
a(1) 0
c 1
w 1
y 1
# Rows 8
y.1 0
y.2 0
y.3 1
y.4 1
w.1 -1
w.2 0
w.3 0
w.4 1

# Dual solution values
Feasible
# Columns 5
a(0) 1
a(1) -1
c 1
w 0.25
y 0
# Rows 8
y.1 0
y.2 0
y.3 0
y.4 0
w.1 0
w.2 0
w.3 0
w.4 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 5
a(0) 2
a(1) 0
c 2
w 2
y 1
# Rows 8
y.1 2
y.2 1
y.3 1
y.4 1
w.1 1
w.2 1
w.3 1
w.4 1
