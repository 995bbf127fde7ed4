; Rounding, remainders, equations without whole solutions, and quantifiers over integers.
; EXPECT: sat (((div (- 7) 2) (- 4)) ((mod (- 7) (- 2)) 1) ((to_int (- (sqrt 2))) (- 2)) ((to_real n) 3.0) ((* 2 n) 6))
; EXPECT: unsat unsat unsat sat unsat sat
; EXPECT: unsat unsat unsat
(declare-const n Int) (declare-const m Int) (declare-const k Int) (declare-const x Real)
(check-sat-assuming ((< 2 n 4)))
(get-value ((div (- 7) 2) (mod (- 7) (- 2)) (to_int (- (sqrt 2))) (to_real n) (* 2 n)))
(check-sat-assuming ((= (+ (* 6 n) (* 10 m)) (+ (* 4 k) 1))))
(check-sat-assuming ((= (mod n 4) 1) (= (mod n 6) 2)))
(check-sat-assuming ((is_int x) (= (* x x) 2)))
(check-sat-assuming ((= (div n 0) 5) (= (mod n 0) 7)))
(check-sat-assuming ((forall ((i Int)) (distinct (* 2 i) n)) (= n 8)))
(check-sat-assuming ((forall ((i Int)) (or (<= i 0) (>= i 1)))))
; Branching on n and m never ends, and must not keep the rest waiting.
(check-sat-assuming ((= (* n n) (* 2 m m)) (> n 0) (< (+ (* x x x x) (* k k) 1) (* 2 x k))))
; No branch on one variable leaves the face on which these quotients differ by a fraction.
(check-sat-assuming ((< (mod n 4294967296) 1000) (> (mod (+ n 5) 4294967296) 1005)))
(check-sat-assuming ((distinct (mod (- (* n n n n n) n) 30) 0)))
