"""Proving and refuting."""

from lpcad import *

a, b, c = Reals("a b c")
prove(a * a + b * b + c * c >= a * b + b * c + c * a)
prove(Implies(And(a > 0, b > 0), a / b + b / a >= 2))
prove(Implies(And(a >= 0, b >= 0, c >= 0), (a + b + c) ** 3 >= 27 * a * b * c))
prove(Abs(a + b) <= Abs(a) + Abs(b))
prove((a - 3) * (a - 3) > 0)

# PRINTS: proved
# PRINTS: proved
# PRINTS: proved
# PRINTS: proved
# PRINTS: counterexample
# PRINTS: [a = 3]
