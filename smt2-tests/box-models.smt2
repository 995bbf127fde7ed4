; Under the priority box, each objective has a model of its own.
(set-option :opt.priority box)
(declare-const x Real)
(assert (<= (* x x) 4))
(minimize x)
(maximize x)
(check-sat)
; EXPECT: sat
(get-value (x) :model_index 0)
; EXPECT: ((x (- 2.0)))
(get-value (x) :model_index 1)
; EXPECT: ((x 2.0))
(get-value (x) :model_index 2)
; EXPECT: (error ...
