sat
(
  (define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1))
  (define-fun y () Real 0.0)
  (define-fun z () Real (root-obj (+ (^ x 3) 3) 1))
  (define-fun /0 ((x!0 Real) (x!1 Real)) Real (ite (= x!0 1.0) (- (/ 7.0 2.0)) (ite (= x!0 (root-obj (+ (^ x 2) (- 2)) 1)) (root-obj (+ (^ x 3) 3) 1) 0.0)))
)
