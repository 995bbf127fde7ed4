"""Taking terms apart, and substituting."""

from lpcad import *

x, y = Reals("x y")
formula = And(x * y + 1 >= 2 * x, Not(y == 0))
names = set()
rest = [formula]
while rest:
    term = rest.pop()
    if is_const(term) and term.decl().kind() == Z3_OP_UNINTERPRETED:
        names.add(str(term))
    rest += term.children()
print(sorted(names), formula.num_args(), formula.decl(), is_and(formula), formula.arg(1).arg(0).decl().name())
print(substitute(x * y - y / x, (x, y + 1), (y, x)))
print(simplify(substitute(formula, (x, RealVal(3)), (y, RealVal(2)))), eq(x + y, x + y), eq(x + y, y + x))

# PRINTS: ['x', 'y'] 2 And True =
# PRINTS: (y + 1)*x - x/(y + 1)
# PRINTS: True True False
