; A name on a term of another theory counts in a core.
(push)
(declare-const s (Array Int Bool))
(assert (! (select s 0) :named a))
(assert (! (not (select s 0)) :named b))
(check-sat)
; EXPECT: unsat
(get-unsat-core)
; EXPECT: (a b)
(pop)
; A polymorphic function at two sorts is two functions.
(check-sat-assuming ((= (seq.nth (seq.unit 1) 5) 0) (= (seq.nth (seq.unit 1.0) 5) 0.5)))
; EXPECT: unknown
; An elimination keeps what is said of an integer.
(declare-const x Real)
(declare-const n Int)
(get-qe (and (= n 1) (> (^ x n) 0)))
; EXPECT: (and (= n 1) (> x 0))
; A negative power follows the script's own division.
(define-fun / ((a Real) (b Real)) Real (ite (= b 0) 7 (/ a b)))
(check-sat-assuming ((distinct (^ x (- 1)) (/ 1 x))))
; EXPECT: unsat
(reset)
(declare-const a (Array Int Real))
(check-sat-assuming ((= (select a 0) 1.0) (distinct (seq.nth (seq.unit 1) 5) (seq.nth (seq.unit (select a 0)) 5))))
; EXPECT: unknown
(declare-fun f (Int) Int)
(declare-fun f (Real) Int)
(check-sat-assuming ((distinct (f (^ 2 2.0)) (f 4))))
; EXPECT: sat
; A constant from before a reset comes back with a recursive definition that uses it.
(reset)
(declare-const x Real)
(reset-assertions)
(define-fun-rec c () Real (+ (* 2 c) x))
(assert (= c 1))
(get-info :caf)
; EXPECT: (:caf (and (= c 1) (= x (- c))))
