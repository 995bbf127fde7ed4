; Models as Boogie reads them, and its name for the time limit.
; EXPECT: 9000
; EXPECT: sat
; EXPECT: "x@0 -> (/ 1.0 2.0)
; EXPECT: %p -> true
; EXPECT: f -> { (/ 1.0 2.0) 2 -> (- 3.0) else -> (- 3.0) }
; EXPECT: /0 -> { 1.0 -> 7.0 else -> 0.0 }"
(set-option :MODEL_V2 true)
(set-option :SOFT_TIMEOUT 9000)
(get-option :timeout)
(declare-const x@0 Real)
(declare-const %p Bool)
(declare-fun f (Real Int) Real)
(assert (and %p (= (* 2 x@0) 1) (= (f x@0 2) (- 3))))
(assert (= (/ 1 0) 7))
(check-sat)
(get-model)
