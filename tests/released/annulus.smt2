; Irrational bounds, and roots that depend on an earlier variable.
(declare-const x Real)
(declare-const y Real)
(assert (< 1 (+ (* x x) (* y y))))
(assert (<= (+ (* x x) (* y y)) 2))
