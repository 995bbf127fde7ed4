; The resultant vanishes on the whole line over the point x = y = 1, so McCallum's operator does not apply.
; EXPECT: sat
(set-option :projection local)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(declare-const w Real)
(assert (= x 1))
(assert (= y 1))
(assert (= (+ (* w (- w z)) x (- 1)) 0))
(assert (= (+ (* w (- w 7)) y (- 1)) 0))
(assert (> w 1))
(check-sat)
