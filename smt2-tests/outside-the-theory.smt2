; While a refused assertion or a term of another theory is in scope, the answer is never sat.
; EXPECT: (error "line 16 column 19: unknown function 'erf'...
; EXPECT: unknown unsat sat
; EXPECT: unknown (:reason-unknown (incomplete (asinh x)))
; EXPECT: (error "line 18 column 40: 'asinh' is outside nonlinear real arithmetic, so the solution set is not known"...
; EXPECT: (error "line 19 column 20: a number is past the limit of 1000000 digits")
; EXPECT: unknown
; EXPECT: (error "line 20 column 19: the degree is past the limit of 10000")
; EXPECT: unknown
; EXPECT: unknown unsat unsat unknown
; EXPECT: sat ((n 0))
(declare-const x Real)
(declare-const n Int)
(declare-const word (_ BitVec 1))
(declare-datatypes ((Colour 0)) (((red) (green))))
(push)(assert (> (erf x) 0)) (check-sat) (assert (< (* x x) 0)) (check-sat) (pop) (check-sat)
(push)(assert (> (asinh x) 0)) (check-sat) (get-info :reason-unknown) (pop)
(push)(assert (> (asinh x) 0))         (get-info :caf) (pop)
(push)(assert (< x 1e99999999999)) (check-sat) (pop)
(push)(assert (> (^ (+ x 1) 1000000000000) 0)) (check-sat) (pop)
(check-sat-assuming ((distinct word #b0 #b1)))
(check-sat-assuming ((bvult word #b1) (= word (bvnot word)) (not (bvult (bvnot word) #b1))))
(check-sat-assuming ((< 0 x) (<= (exp x) 1)))
(check-sat-assuming ((= red green)))
(check-sat) (get-value (n))
