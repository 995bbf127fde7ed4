"""SymPy's objects in, and out."""

import itertools

import pytest
from sympy import (
    Abs,
    And,
    CRootOf,
    Eq,
    Float,
    Implies,
    Interval,
    Max,
    Mod,
    Or,
    Piecewise,
    Rational,
    Symbol,
    floor,
    oo,
    pi,
    real_root,
    sign,
    sin,
    sqrt,
    symbols,
    true,
)

from lpcad import Z3Exception
from lpcad.sympy import Exists, ForAll, eliminate, maximize, minimize, region, satisfiable, solution_set

x, y, b, c, p = symbols("x y b c p")


def test_solutions_are_exact() -> None:
    assert satisfiable([Eq(x**2, 2), x > 0, Eq(y, 0.1 * x), p]) == {x: sqrt(2), y: sqrt(2) / 10, p: true}
    assert satisfiable(Eq(x**5 - x, 1)) == {x: CRootOf(x**5 - x - 1, 0)}
    assert satisfiable(And(x**2 + y**2 < 1, x * y > 1)) is False
    assert satisfiable(True)


def test_exact_numbers_go_back_in() -> None:
    root = CRootOf(x**3 - 3 * x + 1, 1)
    assert satisfiable(Eq(x, root)) == {x: root}


def test_quantifiers_are_eliminated() -> None:
    assert eliminate(ForAll(x, x**2 + b * x + c > 0)) == (b**2 - 4 * c < 0)
    assert eliminate(Eq(x**2, c), [x]) == (c >= 0)
    assert eliminate(Eq(y**2, x**2 + c), y, forall=x) == (c >= 0)
    assert eliminate(Exists(x, x > y).subs(y, x)) == true


def test_assumptions_count() -> None:
    size = Symbol("size", positive=True)
    count = Symbol("count", odd=True)
    assert satisfiable([Eq(size**2 + size, 2), count**2 < 9, count > -1]) == {size: 1, count: 1}
    assert eliminate(ForAll(size, size + c > 0)) == (c >= 0)
    assert minimize(size + 1 / size) == (2, {size: 1})
    assert satisfiable([Symbol("x", negative=True) > -1, x > 1])


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (1 / x >= 0, Interval.open(0, oo)),
        (sqrt(x) < 2, Interval.Ropen(0, 4)),
        (x ** Rational(1, 3) < 2, Interval.Ropen(0, 8)),
        (real_root(x, 3) < -2, Interval.open(-oo, -8)),
        (Or(Eq(x, 0), 1 / x > 1), Interval.Ropen(0, 1)),
        (Abs(x - 1) + Max(x, 0) <= 3, Interval(-2, 2)),
        (Piecewise((sqrt(x), x > 0), (-x, x > -1)) < 2, Interval.open(-1, 4)),
        (sign(x) + x > 1, Interval.open(0, oo)),
        (And(-oo < x, x < 1), Interval.open(-oo, 1)),
    ],
)
def test_a_relation_holds_only_where_it_is_defined(formula: object, expected: object) -> None:
    assert solution_set(formula).as_set() == expected


def test_floors_can_be_satisfied() -> None:
    assert satisfiable([Eq(floor(x), -3), Eq(Mod(x, 2), Rational(3, 2))]) == {x: Rational(-5, 2)}


@pytest.mark.parametrize("formula", [x**2 + y**2 <= 1, x * y**2 + y < 1, y**3 + x * y > 1, Implies(x > 0, x * y > 1)])
def test_a_solution_set_agrees_with_its_input(formula: object) -> None:
    described = solution_set(formula)
    for a, d in itertools.product([-2, Rational(-1, 2), 0, 1], repeat=2):
        assert described.subs({x: a, y: d}) == formula.subs({x: a, y: d})
    assert satisfiable(described ^ formula) is False


def test_a_region_has_a_volume() -> None:
    assert region([x > 0, y > 0, x + y < 1]).volume() == 0.5


def test_optima_tell_whether_they_are_attained() -> None:
    assert maximize(x + y, x**2 + y**2 <= 1) == (sqrt(2), {x: sqrt(2) / 2, y: sqrt(2) / 2})
    assert minimize(x**2 + (x * y - 1) ** 2) == (0, None)
    assert minimize(x**3) == (-oo, None)
    assert minimize(x, [x**2 < 0]) == (oo, None)


@pytest.mark.parametrize(
    "formula", [sin(x) > 0, x > pi, 2**x > 1, x + 1, "x > 0", Symbol("n", prime=True) > 3, [x, x > 0]]
)
def test_what_is_beyond_real_algebra_is_refused(formula: object) -> None:
    with pytest.raises(Z3Exception):
        satisfiable(formula)


def test_a_float_beyond_the_range_of_python_keeps_its_value() -> None:
    (a,) = symbols("a,")
    assert satisfiable([a > 0, a < Float("1e-400")])
    assert not satisfiable([a > Float("1e400"), a < 10**399])
