; A comparison with a root that does not exist is false: even if the root cancels, but not from a branch that is not taken.
; EXPECT: sat sat unsat sat
(set-option :engine mcsat)
(declare-const x Real) (declare-const y Real)
(declare-const a Bool) (declare-const b Bool) (declare-const c Bool)
(define-fun r () Real (root-of (- (* z z) y) z 2))
(assert (< y 0))
(push) (assert (> (+ (ite (>= y 0) r 1) (ite a 1 2) (ite b 1 2) (ite c 1 2)) 0)) (check-sat) (pop)
(push) (assert (not (= (* 0 r) 0))) (check-sat) (pop)
(push) (assert (= (* 0 (+ (ite (< y 0) r 1) (ite a 1 2) (ite b 1 2) (ite c 1 2))) 0)) (check-sat) (pop)
(assert (= x (/ 1 (root-obj (+ (^ x 2) (- 2)) 2))))
(assert (= (/ y 0) 1))
(check-sat)
