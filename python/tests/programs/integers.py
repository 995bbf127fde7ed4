"""Integers beside reals."""

from lpcad import *

crates, load = Int("crates"), Real("load")
print(crates + load, crates / 2, crates % 2, (crates * 2).sort(), (crates + load).sort())
s = Solver()
s.add(load == 2.5 * crates, load > 11, load < 14)
print(s.check(), s.model()[crates].as_long(), s.model()[load])
prove(ToInt(load) <= load)
solve(IsInt(load), load > Q(1, 3), load < Q(2, 3))

# PRINTS: ToReal(crates) + load crates/2 crates%2 Int Real
# PRINTS: sat 5 25/2
# PRINTS: proved
# PRINTS: no solution
