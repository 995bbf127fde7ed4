; The simplifier must not give a universally bound variable a value.
; EXPECT: unsat
(assert (forall ((x Real)) (or (< x 0) (distinct (* x x) 2))))
(check-sat)
