; A step that can be repeated for ever shows that there is no bound.
(declare-const n Int)
(declare-const m Int)
(assert (= m (+ (* 2 n) 1)))
(maximize (+ n m))
(check-sat)
; EXPECT: sat
(get-objectives)
; EXPECT: (objectives ((+ n m) oo))
