; The second root, near 2.05, lies above the bound that FLINT's own root isolation computes.
; EXPECT: sat
(declare-const x Real)
(assert (= (+ (^ x 6) (* (- 2) (^ x 5)) (* (- 3) x) 4) 0))
(assert (distinct x 1))
(set-option :projection local)
(check-sat)
