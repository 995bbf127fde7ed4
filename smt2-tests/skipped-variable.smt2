; The tree has no level for x, but its bounds have x.
; EXPECT: (:volume (3.14159265...
; EXPECT: (:samples (((x 0.0) (y (/ 1.0 2.0)))))
(declare-const x Real)
(declare-const y Real)
(assert (and (< 0 y) (< (* y (+ 1 (* x x))) 1)))
(get-info :volume)
(get-info :samples)
