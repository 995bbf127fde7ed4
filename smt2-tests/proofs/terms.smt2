; Proofs about quotients, roots, choices and functions.
; EXPECT: unsat unsat unsat unsat unsat unsat
(declare-sort Item 0)
(declare-const x Real)
(declare-const y Real)
(declare-const first Item)
(declare-const second Item)
(declare-fun weight (Item Bool) Real)
(check-sat-assuming ((> x 0) (< (+ x (/ 1 x)) 2)))
(check-sat-assuming ((= x y) (distinct (/ x 0) (/ y 0))))
(check-sat-assuming ((<= x y x) (distinct (sqrt x) (sqrt y))))
(check-sat-assuming ((>= x 0) (>= y 0) (> (* 2 (sqrt (* x y))) (+ x y))))
(check-sat-assuming ((> (abs (+ x y)) (+ (abs x) (abs y)))))
(check-sat-assuming ((= first second) (> x 1) (> (weight first (> x 0)) (weight second true))))
