"""Choosing a solver by tactics."""

from lpcad import *

x, y, z = Reals("x y z")
for s in [Tactic("qfnra-nlsat").solver(), Then("simplify", "solve-eqs", "smt").solver(), SolverFor("QF_NRA")]:
    s.set("timeout", 60000)
    s.add(x * x + y * y + z * z < 1, x + y + z == 2)
    print(s.check())

# PRINTS: unsat
# PRINTS: unsat
# PRINTS: unsat
