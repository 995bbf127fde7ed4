; A sum of three roots against a fourth, tight where the unknowns are equal. A larger constant fails near there.
; EXPECT: unsat
; EXPECT: sat
(declare-const a Real)
(declare-const b Real)
(declare-const c Real)
(assert (and (>= a 0) (>= b 0) (>= c 0)))
(define-fun side ((x Real) (y Real)) Real (sqrt (+ (* x x) (* x y) (* y y))))
(define-fun perimeter () Real (+ (side a b) (side b c) (side c a)))
(define-fun mean () Real (sqrt (+ (* a b) (* b c) (* c a))))
(push 1)
(assert (< perimeter (* 3 mean)))
(check-sat)
(pop 1)
(assert (< perimeter (* 3.000001 mean)))
(check-sat)
