sat
(
  (define-fun upper () Bool false)
  (define-fun |p 0| () Real 0.0)
  (define-fun y () Real (- 1.0))
)
