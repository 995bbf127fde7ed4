; A quantifier, and a divisor that is not zero.
(declare-const a Real)
(declare-const b Real)
(assert (exists ((x Real)) (= (+ (* x x) (* a x) b) 0)))
(assert (and (> b 0) (= (/ 5 b) b)))
