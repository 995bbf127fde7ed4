"""Reading SMT-LIB."""

from lpcad import *

s = Solver()
s.from_string("""
(declare-const side Real)
(define-fun square ((t Real)) Real (* t t))
(assert (let ((area (square side))) (and (= area 6.25) (> side 0))))
""")
print(s.check(), s.model()[Real("side")])
bound = parse_smt2_string("(assert (< s 2.0))", decls={"s": Real("side")})
s.add(bound)
print(s.check())
again = Solver()
again.from_string(s.to_smt2())
print(again.check())

# PRINTS: sat 5/2
# PRINTS: unsat
# PRINTS: unsat
