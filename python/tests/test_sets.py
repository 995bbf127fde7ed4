"""Elimination and solution sets."""

import math
from pathlib import Path
from xml.etree import ElementTree

import pytest

from lpcad import *

x, y, z, w = Reals("x y z w")
DISC = solution_set(x**2 + y**2 < 1)


def test_elimination_reads_like_the_input() -> None:
    assert str(eliminate(ForAll([x], x**2 + y * x + z > 0))) == "y**2 - 4*z < 0"
    assert str(eliminate(x * y == 1, x)) == "y != 0"
    assert str(eliminate(x * x == Int("n") + 1, x)) == "ToReal(n) >= -1"


def test_the_formula_of_a_set_is_the_set() -> None:
    assert solution_set(DISC.formula()) == DISC
    assert str(solution_set(x**2 >= 4).formula()) == "Or(x <= -2, 2 <= x)"
    assert str(solution_set([x > 0, x * y == 1])) == "x > 0 and y = 1/x"


def test_samples_are_solutions() -> None:
    switch = Bool("switch")
    branches = solution_set(And(x * x == 2, switch == (y > x)))
    points = branches.samples()
    assert len(points) == 4
    assert all(point in branches for point in points)


def test_points_are_tested_exactly() -> None:
    assert (0.6, 0.79) in DISC
    assert (0.6, 0.8) not in DISC
    assert 0.5 in DISC.project(y)
    with pytest.raises(Z3Exception, match="a value for each"):
        assert {x: 0} in DISC


def test_volumes_and_integrals_know_their_errors() -> None:
    assert abs(DISC.volume() - math.pi) <= DISC.volume().error < 1e-9
    assert DISC.integral(-x * x) == pytest.approx(-math.pi / 4)
    assert solution_set(x**2 < 1, [x, y]).volume() == math.inf
    assert solution_set(x**2 + y**2 < 1, [x]).volume() == 2


def test_sets_combine() -> None:
    right = solution_set(x > 0)
    assert (DISC & right).volume() == pytest.approx(math.pi / 2)
    assert DISC - right <= DISC
    assert not DISC <= right
    assert (DISC & ~DISC).is_empty()
    # Zero belongs to this set for some meaning of 1/0, and so not to its complement.
    assert 0 not in ~solution_set(1 / x > 0)


def test_sets_of_up_to_three_variables_show_themselves(tmp_path: Path) -> None:
    for formula, names in [(x > 1, "x"), (x > y, "xy"), (x * y > z, "xyz")]:
        labels = ElementTree.fromstring(solution_set(formula)._repr_svg_()).iterfind(".//{*}text")
        assert "".join(label.text for label in labels if label.text.isalpha()) == names
    ball = solution_set(x**2 + y**2 + z**2 + w**2 < 1)
    assert ball._repr_svg_() is None
    ball.plot(z, x, window=[(-7, 7), (0, 1)]).save(tmp_path / "shadow.svg")
    assert ">-6<" in (tmp_path / "shadow.svg").read_text()
    with pytest.raises(Z3Exception, match="one to three"):
        ball.plot()
