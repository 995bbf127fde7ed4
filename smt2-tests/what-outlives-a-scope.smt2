; After reset-assertions a constant counts only once it is used again, and no function outlives its axiom.
; EXPECT: (:caf (< 0 y 1)) sat ((define-fun y () Real (/ 1.0 2.0)))
; EXPECT: (error "line 14 column 13: unknown constant 'c'...
; EXPECT: unsat
(declare-const x Real)
(declare-const y Real)
(reset-assertions)
(assert (< 0 y 1))
(get-info :caf)
(assert (= (* 2 y) 1))
(check-sat) (get-model)
(define-fun-rec c () Real (- 2 c))
(reset-assertions)
(get-value (c))
(set-option :global-declarations true)
(push) (define-fun-rec d () Real (- 2 d)) (pop)
(check-sat-assuming ((distinct d 1)))
