; The root never exists, so no function makes the equation true.
(set-option :rlimit 100000)
(declare-fun f (Real) Real)
(declare-const a Real)
(check-sat)
; EXPECT: sat
(get-value ((exists ((z Real)) (= (f (root-of (+ (* y y) 1) y 1)) 0))))
; EXPECT: (((exists ((z Real)) (= (f (root-of (+ (* y y) 1) y 1)) 0)) false))
(check-sat-assuming ((> (max (root-of (+ (* y y) 1) y 1) 1) 0)))
; EXPECT: unsat
