"""An unknown function of a real number."""

from lpcad import *

f = Function("f", RealSort(), RealSort())
x, y = Reals("x y")
prove(Implies(x + 1 == y, f(2 * x + 2) == f(2 * y)))
s = Solver()
s.add(f(x) == 3, f(f(x)) == 5, x == 1)
print(s.check())
m = s.model()
print(m.eval(f(1)), m.eval(f(3)), m.eval(f(f(x)) * 2), m[f].arity())

# PRINTS: proved
# PRINTS: sat
# PRINTS: 3 5 10 1
