; The solutions lie where a factor of the equation vanishes on the boundary, not on its plane.
; EXPECT: sat
(declare-const a Real)
(declare-const b Real)
(declare-const c Real)
(assert (and (>= a 0) (>= b 0) (>= c 0)))
(assert (= (* a b c (+ a b c (- 1))) 0))
(assert (< 1731.262 (+ (^ a 7) (^ b 7) (^ c 7)) 1731.262000000000000000001))
(assert (< 14517.75 (+ (^ a 9) (^ b 9) (^ c 9)) 14517.750000000000000000001))
(check-sat)
