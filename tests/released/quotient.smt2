; Every solution divides by zero, at an irrational number.
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (= (* x x) 2))
(assert (= (* y y) 0))
(assert (= (* z z z) (- 3)))
(assert (= (/ x y) z))
(assert (= (/ 1 y) (/ (- 7) 2)))
