; The mean of three numbers that are not negative is at least their geometric mean.
(declare-const a Real)
(declare-const b Real)
(declare-const c Real)
(assert (and (>= a 0) (>= b 0) (>= c 0)))
(assert (< (^ (/ (+ a b c) 3) 3) (* a b c)))
(check-sat)
