; Named terms, and names that a faulty command must not leave behind.
; EXPECT: (error "line 13 column 54: 'a' is already declared")
; EXPECT: (error "line 14 column 43: unknown constant 'sped'; did you mean 'speed'?")
; EXPECT: sat
; EXPECT: ((a true) (b false))
; EXPECT: ((! (> speed 0) :named a) (forall ((y Real)) (or (>= (* y y) 0) (! (< speed 0) :named b))))
; EXPECT: unsat
; EXPECT: (a b)
; EXPECT: (b)
; EXPECT: (error "line 23 column 1: there is no scope left to pop")
; EXPECT: (error "line 24 column 1: the input ends before this '(' is closed: 2 ')' missing")
(declare-const speed Real)
(assert (and (! (> speed 0) :named a) (! true :named a)))
(check-sat-assuming ((! true :named a) (> sped 0)))
(assert (! (> speed 0) :named a))
(assert (forall ((y Real)) (or (>= (* y y) 0) (! (< speed 0) :named b))))
(check-sat)
(get-assignment)
(get-assertions)
(check-sat-assuming (b))
(get-unsat-core)
(get-unsat-assumptions)
(pop 1)
(assert (> speed
