"""Optima that are not attained, and soft constraints."""

from lpcad import *

x, y = Reals("x y")
o = Optimize()
o.set(priority="box")
o.add(x < 4, y >= x)
handles = [o.maximize(x), o.maximize(y), o.minimize(x)]
print(o.check(), [handle.value() for handle in handles])
wishes = Optimize()
wishes.add_soft(x > 2, 3)
wishes.add_soft(x < 1, 2)
lost = wishes.add_soft(x < 0, 2)
print(wishes.check(), lost.value(), wishes.model().eval(x < 0))

# PRINTS: sat [4 + -1*epsilon, oo, -1*oo]
# PRINTS: sat 3 True
