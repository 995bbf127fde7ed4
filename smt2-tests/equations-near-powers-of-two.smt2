; A coefficient near a power of two must not look small modulo the primes.
(set-option :disable "mcsat,lpcad,simplify,linearisation,substitution,intervals,local-search,subtropical,grid")
(declare-const x Real)
(declare-const y Real)
(assert (= (* x (- x 4611686018427387904)) 0))
(assert (= (- (* y y) x) 1))
(assert (> x 1))
(check-sat)
; EXPECT: sat
