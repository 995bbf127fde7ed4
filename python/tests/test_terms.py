"""Building, printing and converting terms."""

import copy
import math
import pickle
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import pytest

import lpcad
from lpcad import *

x, y, z = Reals("x y z")
i, j = Ints("i j")
p, q = Bools("p q")
f = Function("f", RealSort(), RealSort())

# Each is printed as it is written, here and in z3py.
TEXTS = """x + y + z; x - (y - z); x - (y + z); x + y - z; (x*y)/z; x/(y*z); x*(y/z); -(x + y); -x*y; -(x*y); (-x)**2
-x**2; x**(y**z); (x**y)**z; x**-1; x*-2; x - -2; 2**x; i/2; i%2; ToReal(i) + x; x != y; (x < y) == p; p == True
And(p, q); Or(p, True); Not(p); Xor(p, q); Implies(p, q); If(p, 1, x); Distinct(x, y, z); ForAll([x, y], x > y)
Exists(x, x > y); f(1); ToInt(x); IsInt(x); PbLe(((p, 1), (q, 2)), 2); (x + 1)*(y - 1); x*y*z"""


@pytest.mark.parametrize("text", TEXTS.replace("\n", "; ").split("; "))
def test_a_term_prints_as_it_is_written_and_survives_smtlib(text: str) -> None:
    term = eval(text)
    assert str(term) == text
    names = {"x": x, "y": y, "z": z, "i": i, "p": p, "q": q, "f": f}
    [equation] = parse_smt2_string(f"(assert (= {term.sexpr()} {term.sexpr()}))", decls=names)
    assert eq(equation.arg(0), term)


def test_python_numbers_are_exact() -> None:
    assert [RealVal(n).as_fraction() for n in (0.1, 1e-7, "-2/6", Decimal("1.10"), Fraction(1, 3), 1e23)] == [
        *(Fraction(1, 10), Fraction(1, 10**7), Fraction(-1, 3), Fraction(11, 10), Fraction(1, 3), 10**23)
    ]
    assert str(i + 0.5) == "ToReal(i) + 1/2"
    assert str(Fraction(1, 3) * x) == "1/3*x"


def test_values_convert() -> None:
    assert float(simplify(Sqrt(2))) == math.sqrt(2)
    assert float(-Sqrt(RealVal("2e-400"))) == pytest.approx(-math.sqrt(2) * 1e-200, rel=1e-15, abs=0)
    assert (float(Q(1, 4)), int(IntVal(-3)), Q(-1, 3).as_decimal(2), Q(5, 2).as_decimal(0)) == (
        0.25,
        -3,
        "-0.33?",
        "2?",
    )
    assert abs(simplify(-Sqrt(2)).approx(30).as_fraction() ** 2 - 2) < Fraction(1, 10**29)
    assert Fraction(Q(-2, 6)) + Fraction(IntVal(1)) == Fraction(2, 3)
    assert f"{Sqrt(2):.3f} {x:>2}" == "1.414  x"
    with pytest.raises(TypeError):
        float(x)


def test_values_compare_exactly() -> None:
    assert Sqrt(2) * Sqrt(3) == Sqrt(6)
    assert Sqrt(2) != math.sqrt(2)
    assert str(sorted([Sqrt(3), Q(3, 2), Sqrt(2)])) == "[2**(1/2), 3/2, 3**(1/2)]"


def test_numbers_may_be_longer_than_python_prints() -> None:
    solver = Solver()
    solver.add(3 * x == 10**5000)
    assert solver.check() == sat
    assert solver.model()[x].as_fraction() == Fraction(10**5000, 3)
    assert len(str(solver.model()[x])) == 5003


def test_deep_and_shared_terms_need_no_recursion() -> None:
    total = x
    for step in range(5000):
        total = total + step
    assert eq(pickle.loads(pickle.dumps(total)), total)
    assert str(total).endswith("+ 4999")
    assert str(simplify(total)) == f"x + {sum(range(5000))}"
    doubled = x
    for _ in range(200):
        doubled = doubled + doubled
    assert eq(simplify(doubled), 2**200 * x)


def test_terms_work_as_keys_and_items() -> None:
    assert {x: 1, x + y: 2}[x + y] == 2
    assert y in [None, x, y]
    assert z not in [x, y]
    assert eq(copy.deepcopy(x + 1), x + 1)


def test_a_substitution_is_not_captured() -> None:
    above = substitute(Exists([x], x > y), (y, x))
    assert is_true(eliminate(above))
    assert eq(substitute(Exists([x], x > y), (x, z)), Exists([x], x > y))


@pytest.mark.parametrize(
    "name", ["and", "a b", "a|b\\", "", "1", "-3", "é∀", "let", "\n", "/0", "^", "$t", "pi", ":k", "x)"]
)
def test_any_text_is_a_name(name: str) -> None:
    solver = Solver()
    solver.add(Real(name) ** 2 == 4, Real(name) > 0, Int(name) == 7, Bool(name), Exists([Real(name)], Real(name) < 0))
    assert solver.check() == sat
    assert [str(solver.model()[make(name)]) for make in (Real, Int, Bool)] == ["2", "7", "True"]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: x + math.nan, "no real number"),
        (lambda: x + "1e999999999", "at most 1000000 digits"),
        (lambda: x % 2, "sort Int is expected"),
        (lambda: f(1, 2), "takes 1 arguments"),
        (lambda: And(p, None), "not NoneType"),
        (lambda: ForAll([x + 1], p), "a constant is expected"),
        (lambda: bool(x < y), "cannot be cast"),
        (lambda: Q(1, 0), "denominator"),
        (lambda: simplify(Sqrt(2)).as_fraction(), "irrational"),
        (lambda: simplify(x**100000), "degree"),
        (lambda: parse_smt2_string("(assert (> (sin 1) 0))"), "another theory"),
        (lambda: parse_smt2_string("(assert (> 1 0)"), "no partner"),
        (lambda: parse_smt2_file("/no/such/file"), "cannot read"),
        (lambda: Solver().set(timeuot=1), "unknown option"),
        (lambda: Solver().set(timeout="soon"), "no value for timeout"),
        (lambda: Solver().set("print-success", True), "no meaning"),
        (lambda: Tactic("bit-blast"), "unknown tactic"),
    ],
)
def test_bad_input_gets_a_clear_exception(attempt: Callable[[], object], message: str) -> None:
    with pytest.raises(Z3Exception, match=message):
        attempt()


def test_a_star_import_brings_no_modules() -> None:
    assert [name for name in lpcad.__all__ if isinstance(getattr(lpcad, name), type(lpcad))] == []
