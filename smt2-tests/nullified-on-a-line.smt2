; Over x = y = t the two quadratics share the root 0, so their resultant vanishes for every z and
; hides that their other roots meet at z = 7. Each projection must fall back on Hong's operator.
; EXPECT: sat sat sat
(set-option :engine lpcad)
(set-option :disable simplify)
(set-option :order (t x y z w))
(declare-const t Real)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(declare-const w Real)
(assert (and (< 0 t 1) (= x t) (= y t) (> w 1)))
(assert (= (+ (* w (- w z)) x (- t)) 0))
(assert (= (+ (* w (- w 7)) y (- t)) 0))
(check-sat)
(set-option :projection local)
(check-sat)
(set-option :projection global)
(check-sat)
