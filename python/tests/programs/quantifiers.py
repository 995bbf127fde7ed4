"""Claims with alternating quantifiers."""

from lpcad import *

x, y, a = Reals("x y a")
claim = ForAll([x], Exists([y], y * y * y == x))
print(claim, claim.is_forall(), claim.num_vars(), claim.var_name(0))
for formula in [claim, ForAll([x], Exists([y], y * y == x)), Exists([a], ForAll([x], x * x + a * x + 1 > 0))]:
    s = SolverFor("NRA")
    s.add(formula)
    print(s.check())

# PRINTS: ForAll(x, Exists(y, y*y*y == x)) True 1 x
# PRINTS: sat
# PRINTS: unsat
# PRINTS: sat
