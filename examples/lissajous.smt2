; The part of an open disc inside a Lissajous curve.
(declare-const x Real)
(declare-const y Real)
(assert (< (+ (* x x) (* y y)) 1))
(assert (<= (+ (* 16 (^ x 6)) (* (- 24) (^ x 4)) (* 9 x x) (* 4 (^ y 4)) (* (- 4) y y)) 0))
