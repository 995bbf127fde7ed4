"""A system with two solutions, of which a sign picks one."""

from lpcad import *

x, y = Reals("x y")
solve(x**2 + y**2 == 25, y == x + 1, x > 0, y == 3)
s = Solver()
s.add(x**2 + y**2 == 25, y == x + 1, x > 0)
print(s)
print(s.check())
print(s.model()[x], s.model()[y])

# PRINTS: no solution
# PRINTS: [x**2 + y**2 == 25, y == x + 1, x > 0]
# PRINTS: sat
# PRINTS: 3 4
