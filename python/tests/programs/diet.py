"""A linear programme."""

from lpcad import *

bread, milk = Reals("bread milk")
o = Optimize()
o.add(4 * bread + 8 * milk >= 56, 15 * bread + 5 * milk >= 60, bread >= 0, milk >= 0)
cost = o.minimize(2 * bread + 3.5 * milk)
print(o.check(), cost.value(), o.lower(cost), o.model()[bread], o.model()[milk])

# PRINTS: sat 25 25 2 6
