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
