sat
(
  (define-fun a () Real (root-obj (+ (^ x 2) (* (- 2) x) (- 4)) 2))
  (define-fun b () Real (root-obj (+ (^ x 2) (- 5)) 2))
)
