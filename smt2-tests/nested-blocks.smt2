; One quantified formula is met in two contexts. In one of them two of its quantifiers merge, and the
; cases that were found for both variables must not be used for the outer one alone.
(declare-const r Real)
(declare-const s Real)
(declare-const u Real)
(assert (forall ((p Real))
  (let ((T (exists ((a Real)) (forall ((y Real))
             (or (and (<= s 0) (> (* y y) u))
                 (exists ((b Real)) (and (> r 0) (= (+ (* b b b) (* a b)) p) (> (+ (* a b b b) b) 1))))))))
    (or (and (> s 0) T) (and (<= s 0) T)))))
(assert (< (+ (* s s s) s) (- 1)))
(assert (> u 0))
(check-sat)
; EXPECT: sat
