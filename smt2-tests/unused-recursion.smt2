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
; The name of the assertion that first uses it is kept.
(reset)
(define-fun-rec power ((n Int)) Int (ite (<= n 0) 1 (* 2 (power (- n 1)))))
(assert (! (= (power 0) 5) :named wrong))
(check-sat)
; EXPECT: unsat
(get-unsat-core)
; EXPECT: (wrong)
