"""The ways to write a rational number."""

from lpcad import *

x = Real("x")
print(x + Q(2, 7), x + "2/7", x + 0.125, RealVal(2) / 7, RatVal(4, 14))
third = simplify(RealVal(1) / 3 + 2)
print(third, third.numerator(), third.denominator_as_long(), third.as_fraction(), third.as_decimal(4))
solve(x * 0.1 == 0.3)

# PRINTS: x + 2/7 x + 2/7 x + 1/8 2/7 2/7
# PRINTS: 7/3 7 3 7/3 2.3333?
# PRINTS: [x = 3]
