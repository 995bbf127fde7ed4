; A candidate for a template has values for its Booleans too. The claim fails at the origin.
; EXPECT: unsat
(assert (exists ((b Bool) (d Real)) (and b (forall ((x Real) (y Real) (z Real))
  (=> b (> (+ (* x x x x) (* y y y y) (* z z z z) (* d x y z) (* x y) z) 0))))))
(check-sat)
