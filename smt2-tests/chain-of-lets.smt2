; The bindings of one let are made together, an inner one hides an outer one, and each ends with its body.
(set-option :produce-models true)
(declare-const x Real)
(assert (= x (- (/ 1 3))))
(check-sat)
; EXPECT: sat
(get-value ((let ((a 1) (x 2)) (let ((a x) (x a)) (let ((a (* 10 a))) (+ a x))))))
; EXPECT: (((let ((a 1) (x 2)) (let ((a x) (x a)) (let ((a (* 10 a))) (+ a x)))) 21.0))
(get-value ((+ (let ((x 5)) (let ((x 7)) x)) (/ x x) (/ 1 x))))
; EXPECT: (((+ (let ((x 5)) (let ((x 7)) x)) (/ x x) (/ 1 x)) 5.0))
(assert (< (let ((a 1)) (let ((b a)) b)) a))
; EXPECT: (error "line 11 column 42: unknown constant 'a'")
