; A root in x whose polynomial has a later variable.
; EXPECT: sat
; EXPECT: (:caf (and (< 5 x) (<= 18 y 22)))
; EXPECT: (:caf (and (< 5 x) (<= 18 y 22)))
(declare-const x Real)
(declare-const y Real)
(assert (> x (root-of (- (* x x x) (* 3 x) (- y 20)) x 2)))
(assert (> x 5))
(set-option :projection global)
(check-sat)
(get-info :caf)
(set-option :projection auto)
(get-info :caf)
