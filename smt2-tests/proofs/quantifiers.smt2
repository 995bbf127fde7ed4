; Proofs about quantifiers.
; EXPECT: unsat unsat unsat unsat unsat
(declare-const b Real)
(declare-const c Real)
(check-sat-assuming ((distinct (exists ((x Real)) (= (+ (* x x) (* b x) c) 0)) (>= (* b b) (* 4 c)))))
(check-sat-assuming ((forall ((x Real)) (and (> b c) (or (> x 5) (< b c))))))
(check-sat-assuming ((= b (+ c 1)) (forall ((x Real)) (> (* (- x b) (- x c)) 0))))
(check-sat-assuming ((exists ((e Real)) (and (> e 0) (forall ((d Real)) (=> (> d 0) (exists ((x Real)) (and (< (abs x) d) (>= (* x x) e)))))))))
(check-sat-assuming ((forall ((p Bool) (x Real)) (exists ((y Real)) (= (* y y) (ite p x 1))))))
