; The closed unit ball.
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (<= (+ (* x x) (* y y) (* z z)) 1))
