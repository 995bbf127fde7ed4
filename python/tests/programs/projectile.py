"""When a stone that is thrown from a tower lands, and how fast."""

from lpcad import *

height, time, start, end = Reals("height time start end")
gravity = RealVal("9.8")
physics = [height + start * time - gravity * time**2 / 2 == 0, end == start - gravity * time]
s = Solver()
s += physics + [height == 20, start == 5, time > 0]
print(s.check())
m = s.model()
for d in sorted(m.decls(), key=str):
    print(d.name(), "=", m[d])

# PRINTS: sat
# PRINTS: end = -20.4205778566?
# PRINTS: height = 20
# PRINTS: start = 5
# PRINTS: time = 2.5939365159?
