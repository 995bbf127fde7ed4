; A recursion that ends costs nothing until it is used. One that does not end is always an assertion.
(define-fun-rec steps ((n Int)) Int (ite (<= n 0) 0 (+ 2 (steps (- n 1)))))
(declare-const x Real)
(assert (> x 2))
(check-sat)
; EXPECT: sat
(push)
(assert (< x (steps 1)))
(check-sat)
; EXPECT: unsat
(pop)
(get-info :caf)
; EXPECT: (:caf (< 2 x))
(define-fun-rec stuck ((n Int)) Int (ite (<= n 0) 0 (+ 1 (stuck n))))
(check-sat)
; EXPECT: unsat
