\ circuit, written by circ2lp
Maximize
 obj: + a(0) - a(1) + c + 0.25 w
Subject To
 y.1: a(0) - a(1) - y <= 0
 y.2: - a(0) + y <= 0
 y.3: a(1) + y <= 1
 y.4: y >= 0
 w.1: - y - c + w <= 0
 w.2: y - w <= 0
 w.3: c - w <= 0
 w.4: w <= 1
Bounds
 a(0) <= 1
 a(1) <= 1
 c <= 1
 y <= 1
 w <= 1
End
