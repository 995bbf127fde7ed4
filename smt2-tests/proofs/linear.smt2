; Three tasks of length 2 do not fit into 5 units of time. The proof has Farkas' lemma under a Boolean search.
; EXPECT: unsat
(declare-const a Real)
(declare-const b Real)
(declare-const c Real)
(define-fun apart ((s Real) (t Real)) Bool (or (>= (- s t) 2) (>= (- t s) 2)))
(assert (and (<= 0 a 3) (<= 0 b 3) (<= 0 c 3) (apart a b) (apart b c) (apart a c)))
(check-sat)
