; The union of eight ellipsoids. Its solution set takes some seconds, and so shows what --threads gains.
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (or
  (< (+ (* 3 (+ x 1) (+ x 1)) (* 2 (- y 2) (- y 2)) (* 1 (+ z 1) (+ z 1))) 35)
  (< (+ (* 2 (+ x 2) (+ x 2)) (* 2 (- y 4) (- y 4)) (* 1 (- z 2) (- z 2))) 59)
  (< (+ (* 4 (- x 3) (- x 3)) (* 4 (- y 2) (- y 2)) (* 4 (+ z 1) (+ z 1))) 35)
  (< (+ (* 2 (- x 3) (- x 3)) (* 3 (+ y 4) (+ y 4)) (* 4 (- z 4) (- z 4))) 60)
  (< (+ (* 1 (- x 2) (- x 2)) (* 1 y y) (* 4 (+ z 3) (+ z 3))) 69)
  (< (+ (* 1 (- x 2) (- x 2)) (* 3 (+ y 4) (+ y 4)) (* 1 (+ z 1) (+ z 1))) 61)
  (< (+ (* 2 (- x 4) (- x 4)) (* 1 (+ y 2) (+ y 2)) (* 1 (- z 4) (- z 4))) 61)
  (< (+ (* 2 (+ x 1) (+ x 1)) (* 4 (- y 3) (- y 3)) (* 3 z z)) 84)))
(get-info :caf)
