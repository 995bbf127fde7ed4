"""Listing solutions by blocking each."""

from lpcad import *

x = Real("x")
s = Solver()
s.add(x**5 - 5 * x**3 + 4 * x + Q(1, 2) == 0)
roots = []
while s.check() == sat:
    root = s.model()[x]
    roots.append(root.as_decimal(6))
    s.add(x != root)
print(sorted(roots))

# PRINTS: ['-0.127587?', '-0.909233?', '-2.019989?', '1.078619?', '1.978190?']
