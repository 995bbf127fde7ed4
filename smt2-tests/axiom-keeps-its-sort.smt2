; An axiom about whole numbers says nothing of a half, though an equation makes its trigger match there.
; EXPECT: unknown
(declare-fun f (Real) Real)
(declare-fun g (Real) Real)
(declare-const x Real)
(assert (forall ((n Int)) (= (f n) 0)))
(assert (forall ((y Real)) (> (g y) y)))
(assert (and (= x 0.5) (= (f (+ x 0.0)) (g 1))))
(check-sat)
