; A selector is not the real function of its name, and a sort that is not known picks no overload.
(push)
(declare-datatype Float ((float (mantissa Int) (exp Int))))
(declare-const f Float)
(assert (< (exp f) 0))
(check-sat)
; EXPECT: unknown
(pop)
(push)
(define-fun select ((i Int) (j Int)) Int 0)
(declare-const a (Array Int Int))
(assert (= (select a 0) 1))
(check-sat)
; EXPECT: (error ...
; EXPECT: unknown
(pop)
(push)
(define-fun kind ((x Real)) Int 0)
(define-fun kind ((n Int)) Int 1)
(declare-const p Bool)
(assert (= (kind (to_real (ite p 1 2))) 0))
(check-sat)
; EXPECT: sat
(pop)
; Only the datatype itself becomes a sort, and it hides one from before a reset.
(declare-datatypes ((Chain 1)) ((par (T) ((end) (link (first T))))))
(define-sort T () Real)
(declare-const x T)
(assert (> x 0))
(check-sat)
; EXPECT: sat
(reset-assertions)
(declare-datatype T ((only)))
(declare-const u T)
(declare-const v T)
(assert (distinct u v))
(check-sat)
; EXPECT: unknown
; A number is no value of another theory, so it selects the function on numbers.
(reset)
(declare-datatype Pair ((pair (left Real) (right Real))))
(declare-fun abs (Pair) Real)
(declare-const x Real)
(check-sat-assuming ((< (abs x) 0)))
; EXPECT: unsat
(define-fun ratio ((a Real) (b Real)) Real (/ a b))
(define-fun ratio ((a Int) (b Int)) Int (div a b))
(check-sat-assuming ((= (ratio x 2) 0.25)))
; EXPECT: sat
(define-fun width ((a (_ BitVec 8))) Real 8.0)
(define-fun width ((a (_ BitVec 16))) Real 16.0)
(assert (= (width #x0001) 16.0))
(check-sat)
; EXPECT: (error ...
; EXPECT: unknown
