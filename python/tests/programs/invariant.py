"""An inductive invariant of a damped oscillator, and a bounded run of it."""

from lpcad import *


def step(x: ArithRef, v: ArithRef) -> tuple[ArithRef, ArithRef]:
    return 0.8 * x + 0.5 * v, -0.5 * x + 0.8 * v


x, v = Reals("x v")
next_x, next_v = step(x, v)
prove(Implies(x * x + v * v <= 1, next_x * next_x + next_v * next_v <= 1))
xs, vs = RealVector("x", 5), RealVector("v", 5)
s = Solver()
s.add(xs[0] == 1, vs[0] == 0)
for i in range(4):
    new_x, new_v = step(xs[i], vs[i])
    s.add(xs[i + 1] == new_x, vs[i + 1] == new_v)
print(s.check(Sum([If(position < 0, 1, 0) for position in xs]) >= 3), s.check(Distinct(xs)), s.model()[xs[4]])

# PRINTS: proved
# PRINTS: unsat sat -4879/10000
