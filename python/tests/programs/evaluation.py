"""Evaluating terms in a model."""

from lpcad import *

x, y, other = Reals("x y other")
s = Solver()
s.add(x * x == 2, x > 0, y * x == 1)
print(s.check())
m = s.model()
print(m.evaluate(x * y), m.eval(x + y), m.eval(x > y), is_true(m.eval(x == 2 * y)))
print(m[other], m.eval(other), m.eval(other + 1, model_completion=True))
print(is_algebraic_value(m[x]), is_rational_value(m.eval(x**4)), m[y].as_decimal(4))

# PRINTS: sat
# PRINTS: 1 2.1213203435? True True
# PRINTS: None other 1
# PRINTS: True True 0.7071?
