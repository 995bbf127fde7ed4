"""Checks under assumptions."""

from lpcad import *

x = Real("x")
small, large, negative = Bools("small large negative")
s = Solver()
s.add(Implies(small, x * x < 1), Implies(large, x**3 > 8), negative == (x < 0))
print(s.check(small, negative), s.check(large, Not(negative)), s.check([small, large]))
print(sorted(map(str, s.unsat_core())))
print(s.check())

# PRINTS: sat sat unsat
# PRINTS: ['large', 'small']
# PRINTS: sat
