; Other ways to write a term, and models that are read back.
; EXPECT: unsat unsat unsat unsat
; EXPECT: (error "line 16 column 15: the interval must have numbers as ends, and hold exactly one root")
; EXPECT: (error "line 17 column 14: the sort 'R' is already declared")
; EXPECT: sat (((/ x 0) 5.0) ((/ 6 (+ x 1) 2) 1.0))
(declare-const x Real)
(define-sort R () Real)
(define-fun twice ((a R)) R (* 2 a))
(check-sat-assuming ((distinct ((as twice Real) x) (+ x x))))
(check-sat-assuming ((distinct (root-of-with-interval (coeffs (- 2) 0 1) 1 2) (sqrt 2))))
; The unknown of a root is a new variable, even if its name stands for a constant outside.
(check-sat-assuming ((= x 9) (let ((t x)) (distinct (root-of (- (* t t) x) t 2) 3))))
; No variable for a sum of many cases may hide the unknown.
(check-sat-assuming ((= x 1) (distinct (root-of (+ (* (abs x) t) (* (abs (- x 2)) t) (abs (- x 3)) (abs (+ x 1))) t 1) (- 2))))
(push)
(assert (= x (root-of-with-interval (coeffs (- 2) 0 1) (- 2) 2)))
(define-sort R () Int)
(pop)
(define-fun / ((x!0 Real) (x!1 Real)) Real (ite (= x!1 0.0) (ite (= x!0 2.0) 5.0 0.0) (/ x!0 x!1)))
(assert (> (/ x 0) 1))
(check-sat) (get-value ((/ x 0) (/ 6 (+ x 1) 2)))
