; Katsura's system has 32 complex solutions, and at no real one is u1 - u2 close to 1/100.
; EXPECT: unsat
(declare-const u0 Real)(declare-const u1 Real)(declare-const u2 Real)(declare-const u3 Real)(declare-const u4 Real)(declare-const u5 Real)
(assert (= (+ u5 u4 u3 u2 u1 u0 u1 u2 u3 u4 u5) 1))
(assert (= (+ (* u5 u5) (* u4 u4) (* u3 u3) (* u2 u2) (* u1 u1) (* u0 u0) (* u1 u1) (* u2 u2) (* u3 u3) (* u4 u4) (* u5 u5)) u0))
(assert (= (+ (* u4 u5) (* u3 u4) (* u2 u3) (* u1 u2) (* u0 u1) (* u1 u0) (* u2 u1) (* u3 u2) (* u4 u3) (* u5 u4)) u1))
(assert (= (+ (* u3 u5) (* u2 u4) (* u1 u3) (* u0 u2) (* u1 u1) (* u2 u0) (* u3 u1) (* u4 u2) (* u5 u3)) u2))
(assert (= (+ (* u2 u5) (* u1 u4) (* u0 u3) (* u1 u2) (* u2 u1) (* u3 u0) (* u4 u1) (* u5 u2)) u3))
(assert (= (+ (* u1 u5) (* u0 u4) (* u1 u3) (* u2 u2) (* u3 u1) (* u4 u0) (* u5 u1)) u4))
(assert (< (- (/ 1 100000)) (- u1 u2 (/ 1 100)) (/ 1 100000)))
(check-sat)
