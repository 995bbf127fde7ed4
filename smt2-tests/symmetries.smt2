; Variables are fixed where the rest can be turned, shifted or scaled, and only there.
(declare-const d Real)
; Two unit vectors in space have any product from -1 to 1.
(push)
(assert (exists ((a Real) (b Real) (c Real) (x Real) (y Real) (z Real))
  (and (= (+ (* a a) (* b b) (* c c)) 1) (= (+ (* x x) (* y y) (* z z)) 1) (= (+ (* a x) (* b y) (* c z)) d))))
(get-info :caf)
; EXPECT: (:caf (<= (- 1) d 1))
(pop)
; A hyperbola is kept by a linear flow too, but no point of it has x = 0 or y = 0.
(push)
(assert (not (exists ((x Real) (y Real)) (and (= (* x y) d) (> (* x y x y) 0)))))
(get-info :caf)
; EXPECT: (:caf (= d 0))
(pop)
; Scaling keeps the sign of a variable, and zero.
(push)
(assert (not (exists ((x Real) (y Real)) (and (<= x 0) (<= y 0) (= (* x x) (* d y y)) (or (< x 0) (< y 0))))))
(get-info :caf)
; EXPECT: (:caf (< d 0))
(pop)
; A bound variable may not be turned into one that is bound elsewhere.
(push)
(assert (not (exists ((x Real) (t Real)) (and (= (* t t t) d) (forall ((y Real)) (> (+ (* x x) (* y y)) t))))))
(check-sat)
; EXPECT: unsat
(pop)
