; A proof by boxes, in more variables than cells can take.
; EXPECT: unsat
(declare-const x0 Real)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(declare-const x4 Real)
(declare-const x5 Real)
(declare-const x6 Real)
(declare-const x7 Real)
(declare-const x8 Real)
(assert (< (+ (* x0 x0 x0 x0) (* x1 x1 x1 x1) (* x2 x2 x2 x2) (* x3 x3 x3 x3) (* x4 x4 x4 x4) (* x5 x5 x5 x5) (* x6 x6 x6 x6) (* x7 x7 x7 x7) (* x8 x8 x8 x8)) 1))
(assert (> (* x0 x1 x2 x3 x4 x5 x6 x7 x8) 1))
(check-sat)
