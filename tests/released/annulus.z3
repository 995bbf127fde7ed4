sat
(
  (define-fun x () Real 0.0)
  (define-fun y () Real (- (/ 4.0 3.0)))
)
