"""Errors that a program catches."""

from lpcad import *

x = Real("x")
s = Solver()
for attempt in [s.model, s.pop, lambda: s.add(x), lambda: 0 < x < 1, lambda: And(x, True), lambda: RealVal("one")]:
    try:
        attempt()
    except Z3Exception:
        print("refused")
s.add(x * x < 0)
print(s.check(), s.check() == unsat, s.check() != sat)

# PRINTS: refused
# PRINTS: refused
# PRINTS: refused
# PRINTS: refused
# PRINTS: refused
# PRINTS: refused
# PRINTS: unsat True True
