* Written by circ2lp.
NAME circuit FREE
ROWS
 N obj
 L y.1
 L y.2
 L y.3
 G y.4
 L w.1
 L w.2
 L w.3
 L w.4
 E set~1
COLUMNS
 MARKER 'MARKER' 'INTORG'
 a(0) y.1 1
 a(0) y.2 -1
 a(1) y.1 -1
 a(1) y.3 1
 c w.1 -1
 c w.3 1
 y y.1 -1
 y y.2 1
 y y.3 1
 y y.4 1
 y w.1 -1
 y w.2 1
 w w.1 1
 w w.2 -1
 w w.3 -1
 w w.4 1
 w set~1 1
 MARKER 'MARKER' 'INTEND'
RHS
 rhs y.3 1
 rhs w.4 1
 rhs set~1 1
BOUNDS
 UP bnd a(0) 1
 UP bnd a(1) 1
 UP bnd c 1
 UP bnd y 1
 UP bnd w 1
ENDATA
