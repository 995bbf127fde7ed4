; A guarded quotient is decided. One that turns on division by zero for all values is not.
; EXPECT: unsat sat unknown (:reason-unknown incomplete)
(push) (assert (forall ((x Real)) (=> (> x 0) (< (/ 1 x) 5)))) (check-sat) (pop)
(push) (assert (forall ((x Real)) (>= (/ 1 (* x x)) 0))) (check-sat) (pop)
(assert (forall ((x Real)) (= (/ x 0) x)))
(check-sat)
(get-info :reason-unknown)
