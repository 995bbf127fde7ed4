; A sample of the open cells has c < 0 and a zero divisor, which must not end the search.
; EXPECT: unsat
(set-option :disable "mcsat,lpcad,linearisation,intervals,local-search,substitution")
(declare-const a Real)
(declare-const b Real)
(declare-const c Real)
(assert (and (> a 0) (> b 0) (> c 0) (= (+ a b c) 3)))
(define-fun part ((x Real) (y Real)) Real (/ (* x x) (+ (* y y) (* 4 x))))
(assert (< (+ (part a b) (part b c) (part c a)) 0.6))
(check-sat)
