"""Eliminating a quantifier with a tactic."""

from lpcad import *

x, low, high = Reals("x low high")
goal = Goal()
goal.add(Exists([x], And(low < 2 * x, x + 1 < high)))
result = Tactic("qe")(goal).as_expr()
print(is_quantifier(result))
prove(result == (low + 2 < 2 * high))

# PRINTS: False
# PRINTS: proved
