"""Pushing and popping."""

from lpcad import *

x, y = Reals("x y")
s = Solver()
s.add(x * y > 6, x > 0, x < 2)
print(s.check())
s.push()
s.add(y < 3)
print(s, s.num_scopes())
print(s.check())
s.pop()
print(s, s.check())
s.reset()
print(s, s.check())

# PRINTS: sat
# PRINTS: [x*y > 6, x > 0, x < 2, y < 3] 1
# PRINTS: unsat
# PRINTS: [x*y > 6, x > 0, x < 2] sat
# PRINTS: [] sat
