; The root never exists, so no function makes the equation true.
(set-option :rlimit 100000)
(declare-fun f (Real) Real)
(declare-const a Real)
(check-sat)
; EXPECT: sat
(get-value ((exists ((z Real)) (= (f (root-of (+ (* y y) 1) y 1)) 0))))
; EXPECT: (((exists ((z Real)) (= (f (root-of (+ (* y y) 1) y 1)) 0)) false))
; A maximum is a choice by a comparison, whether the root is written in it or comes by expansion.
(define-fun at-least-one ((x Real)) Real (max x 1))
(get-value ((= (max (root-of (+ (* y y) 1) y 1) 1) 1 (at-least-one (root-of (+ (* y y) 1) y 1)))))
; EXPECT: (((= (max (root-of (+ (* y y) 1) y 1) 1) 1 (at-least-one (root-of (+ (* y y) 1) y 1))) true))
