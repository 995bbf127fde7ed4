; A form of the problem whose cells never end must not hold up the others, even if another thread has taken its work.
; EXPECT: (:caf ...
(set-option :threads 2)
(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)
(assert (or (and (<= 0 x 1000) (< (+ (* x x) (* y y) (* z z)) 9) (> (+ (* x y) (* y y) z) 1))
 (and (> x 1000) (< (+ (* y y) (* z z) (* w w)) x) (> (+ (* y z w) (* y y y) z) 1) (< (+ (* w w z) y) 2)
  (exists ((u0 Real)(u1 Real)(u2 Real)(u3 Real)(u4 Real)(u5 Real)) (and (= (+ (* (- 8) (^ u0 13)) (* (- 7) (^ u1 11)) (* (- 7) (^ u2 15)) (* 2 (^ u3 17)) (* (- 4) (^ u4 19)) (* 1 (^ u5 9))) x)
   (= (+ (* (- 1) (^ u0 13)) (* (- 3) (^ u1 11)) (* (- 8) (^ u2 15)) (* 9 (^ u3 17)) (* (- 4) (^ u4 19)) (* 4 (^ u5 9))) 2)
   (= (+ (* 3 (^ u0 13)) (* 7 (^ u1 11)) (* 2 (^ u2 15)) (* 8 (^ u3 17)) (* 5 (^ u4 19)) (* 7 (^ u5 9))) 3)
   (= (+ (* (- 1) (^ u0 13)) (* (- 8) (^ u1 11)) (* (- 9) (^ u2 15)) (* 2 (^ u3 17)) (* 5 (^ u4 19)) (* 1 (^ u5 9))) 4)
   (= (+ (* 3 (^ u0 13)) (* 4 (^ u1 11)) (* 7 (^ u2 15)) (* (- 4) (^ u3 17)) (* 8 (^ u4 19)) (* (- 4) (^ u5 9))) 5)
   (= (+ (* (- 2) (^ u0 13)) (* (- 2) (^ u1 11)) (* (- 9) (^ u2 15)) (* (- 4) (^ u3 17)) (* 1 (^ u4 19)) (* (- 4) (^ u5 9))) 6))))))
(get-info :caf)
