"""Which requirements contradict each other."""

from lpcad import *

width, depth = Reals("width depth")
s = Solver()
s.set(unsat_core=True)
s.add(width > 0, depth > 0)
s.assert_and_track(width * depth >= 30, "area")
s.assert_and_track(2 * (width + depth) <= 20, "fence")
s.assert_and_track(width <= 100, "street")
print(s.check())
core = s.unsat_core()
print(Bool("area") in core, Bool("fence") in core)

# PRINTS: unsat
# PRINTS: True True
