; While a refused assertion is in scope, the answer is never sat.
; EXPECT: (error "line 22 column 16: 'n' has sort Int, which is outside nonlinear real arithmetic")
; EXPECT: unknown
; EXPECT: unsat
; EXPECT: sat
; EXPECT: ((n 0))
; EXPECT: (error "line 25 column 19: 'max' is a recursive function, ...
; EXPECT: unknown
; EXPECT: (error "line 26 column 19: unknown function 'asinh'...
; EXPECT: unknown
; EXPECT: (error "line 28 column 19: 'f' is an uninterpreted function, ...
; EXPECT: unknown
; EXPECT: (error "line 29 column 20: a number is past the limit of 1000000 digits")
; EXPECT: unknown
; EXPECT: (error "line 30 column 19: the degree is past the limit of 10000")
; EXPECT: unknown
(declare-const x Real)
(declare-const n Int)
(declare-fun f (Real) Real)
(define-fun-rec max ((a Real) (b Real)) Real 0.0)
(push)
(assert (< 0 x n)) (check-sat) (assert (< (* x x) 0)) (check-sat)
(pop)
(check-sat) (get-value (n))
(push)(assert (= (max 1.0 2.0) 0.0)) (check-sat) (pop)
(push)(assert (> (asinh x) 0)) (check-sat) (pop)
(push)(declare-fun f (Real Real) Real)(pop)
(push)(assert (> (f x) 0)) (check-sat) (pop)
(push)(assert (< x 1e99999999999)) (check-sat) (pop)
(push)(assert (> (^ (+ x 1) 1000000000000) 0)) (check-sat) (pop)
