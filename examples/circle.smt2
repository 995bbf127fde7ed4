; Where does the parabola y = x^2 meet the unit circle, right of the axis?
(declare-const x Real)
(declare-const y Real)
(assert (= (+ (* x x) (* y y)) 1))
(assert (= y (* x x)))
(assert (> x 0))
(check-sat)
(get-model)
