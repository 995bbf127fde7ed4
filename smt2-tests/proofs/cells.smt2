; Proofs that need cells: irrational samples, a tangency, vanishing coefficients, and a singular discriminant.
; EXPECT: unsat unsat unsat unsat unsat
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(check-sat-assuming ((= (* x x x) 2) (= (* y y y) x) (> (* y y y y y y y y y) 2)))
(check-sat-assuming ((<= (+ (* x x) (* y y)) 1) (>= (* 2 x y) 1) (distinct (* x x x) (* y y y))))
(check-sat-assuming ((< (+ (* x x x x y y) (* x x y y y y) 1) (* 3 x x y y))))
(check-sat-assuming ((= (* x x) (* z y y)) (< z 0) (> (+ (* x x x x) (* y y y y)) 0)))
(check-sat-assuming ((forall ((t Real)) (distinct (+ (* t t t) (* x t t) (* y t) z) 0))))
