; When is a monic quadratic positive everywhere?
(declare-const b Real)
(declare-const c Real)
(assert (forall ((x Real)) (> (+ (* x x) (* b x) c) 0)))
