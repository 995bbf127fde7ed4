; Over x = sqrt(2), a triple root at y = x and a double root 1e-20 above it.
; EXPECT: sat
(declare-const x Real)
(declare-const y Real)
(define-fun d () Real (- y x))
(define-fun e () Real (- (* 1e20 d) 1))
(assert (= (* x x) 2))
(assert (= (+ (* d d d e e) (* (- (* x x) 2) (+ y 7))) 0))
(assert (< (* 2e20 d) 1))
(check-sat)
