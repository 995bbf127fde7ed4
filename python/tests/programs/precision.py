"""Irrational values, and the options for printing."""

from lpcad import *

x = Real("x")
solve(x**3 == 5)
set_option(precision=25)
solve(x**3 == 5)
solve(7 * x == 2)
set_option(rational_to_decimal=True)
solve(7 * x == 2)
set_option(rational_to_decimal=False, precision=10)
print(simplify(Sqrt(2) + Sqrt(5)), simplify(Sqrt(2) * Sqrt(8)))
print(simplify(Sqrt(2) + Sqrt(5)).sexpr())

# PRINTS: [x = 1.7099759466?]
# PRINTS: [x = 1.7099759466766969893531088?]
# PRINTS: [x = 2/7]
# PRINTS: [x = 0.2857142857142857142857142?]
# PRINTS: 3.6502815398? 4
# PRINTS: (root-obj (+ (^ x 4) (* (- 14) (^ x 2)) 9) 4)
