; An option works, is safe to ignore, or is unsupported.
; EXPECT: unsupported unsupported unsupported
; EXPECT: (error "line 14 column 29: 'maybe' is no value for produce-models (true|false)")
; EXPECT: (error "line 15 column 21: '-1' is no value for rlimit...
; EXPECT: (error "line 17 column 29: the variable order has 'z', which is no real or Boolean constant")
; EXPECT: unknown (:reason-unknown "max. resource limit exceeded")
; EXPECT: sat
(declare-const x Real) (declare-const y Real)
(set-option :smt.mbqi false)
(set-option :smt.QI.EAGER_THRESHOLD 100)
(set-option :smt.arith.ignore_int true)
(set-option :sat.max_conflicts 5)
(set-option :no_such.option 1)
(set-option :produce-models maybe)
(set-option :rlimit -1)
(assert (and (= (+ (* x x x) (* x y) (* y y y y)) 5) (> (* x y) 1)))
(set-option :order (y z))   (check-sat) (set-option :order (y x))
(set-option :rlimit 1) (check-sat) (get-info :reason-unknown)
(set-option :rlimit 0) (check-sat)
