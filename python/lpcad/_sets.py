"""Whole solution sets: their descriptions, points, volumes and pictures."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._backend import algebra, options
from ._backend.connection import Connection
from ._constructors import Formula, Operands
from ._errors import Z3Exception
from ._syntax.node import BOOL, REAL, Node, bind, constants, parts, replace
from ._syntax.operators import conjunction, convert, operate
from ._syntax.sexpr import Sexpr, items, word
from ._terms import ArithRef, BoolRef, ExprRef, Operand, constants_of, node_of, nodes_of, wrap

_MOST_AXES = 3


class Estimate(float):
    """A volume or an integral, as a float that knows how far off it may be."""

    # If it comes from random points, the error holds with a probability of 0.999999.
    error: float = 0.0
    is_statistical: bool = False


class Picture:
    """A picture in SVG, which shows itself in Jupyter."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it to a file, whose name should end in `.svg`."""
        with open(path, "w", encoding="utf-8") as file:
            file.write(self.svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<a picture in SVG; save(path) writes it to a file>"


class SolutionSet:
    """The points at which a formula holds. Nothing is computed until it is asked for; a limit raises `NoAnswer`.

    Sets can be combined with `&`, `|`, `-` and `~`, and compared with `<=` and `==`. `in` tests a point.
    """

    def __init__(self, formula: Node, variables: list[Node], settings: Mapping[str, str]) -> None:
        for variable in variables:
            if variable.sort not in (REAL, BOOL):
                raise Z3Exception(f"a solution set has real and Boolean variables, unlike {wrap(variable)}")
        self._formula = _projected(formula, variables)
        self._variables = variables
        self._settings = settings

    @property
    def variables(self) -> list[Any]:
        """Its coordinates, in their order."""
        return [wrap(variable) for variable in self._variables]

    def formula(self) -> BoolRef:
        """The set as a cylindrical formula: intervals for each variable, whose ends depend on the earlier ones."""
        connection = self._connect()
        return wrap(algebra.read_reply(connection, items(connection.ask("(get-info :caf)"))[1]))

    def is_empty(self) -> bool:
        """Whether there is no solution."""
        return not self._is_satisfiable(self._formula)

    def samples(self) -> list[dict[Any, Any]]:
        """An exact point in each branch of `formula()`, as a value for each variable."""
        connection = self._connect()
        points = items(items(connection.ask("(get-info :samples)"))[1])
        reader = connection.reader()
        pairs = [[items(pair) for pair in items(point)] for point in points]
        return [{wrap(reader.term(name)): wrap(reader.term(value)) for name, value in point} for point in pairs]

    def volume(self) -> Estimate:
        """Its length, area or volume, in the space of its real variables. It may be `inf`."""
        return _estimate(items(self._connect().ask("(get-info :volume)"))[1])

    def integral(self, polynomial: Operand) -> Estimate:
        """The integral of a polynomial over it."""
        integrand = convert(node_of(polynomial), REAL)
        if not set(constants([integrand])) <= set(self._variables):
            raise Z3Exception("the integrand must be a polynomial in the variables of the set")
        connection = self._connect()
        return _estimate(connection.ask(f"(get-integral {connection.writer.term(integrand)})"))

    def project(self, *variables: ExprRef | Iterable[ExprRef]) -> SolutionSet:
        """Its shadow on some variables."""
        return SolutionSet(self._formula, constants_of(variables), self._settings)

    def plot(self, *axes: ArithRef | Iterable[ArithRef], window: Sequence[Any] = (), cells: bool = False) -> Picture:
        """A picture of it, or of its shadow on one to three `axes`.

        `window` has the two ends of each axis, as in `[(-1, 1), (0, 5)]`. `cells` draws a decomposition of the plane.
        """
        chosen = constants_of(axes) or self._real_variables()
        if not 1 <= len(chosen) <= _MOST_AXES or not set(chosen) <= set(self._real_variables()):
            raise Z3Exception("a picture shows one to three real variables of the set; name them, as in plot(x, y)")
        connection = self.project(map(wrap, chosen))._connect()
        ends = [repr(float(wrap(end))) for end in nodes_of(window)]
        connection.session.set_option("plot-window", ",".join(ends))
        connection.session.set_option("plot-cells", "true" if cells else "false")
        return Picture(connection.session.plot())

    def _repr_svg_(self) -> str | None:
        return self.plot().svg if 1 <= len(self._real_variables()) <= _MOST_AXES else None

    def __str__(self) -> str:
        return self._connect().session.readable_caf()

    def __repr__(self) -> str:
        return f"solution_set({wrap(self._formula)}, {self.variables})"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(repr(self) if 1 <= len(self._real_variables()) <= _MOST_AXES else str(self))

    def __contains__(self, point: Mapping[Any, Operand] | Sequence[Operand] | Operand) -> bool:
        given = [point.get(variable) for variable in self.variables] if isinstance(point, Mapping) else [point]
        values = nodes_of(value for value in given if value is not None)
        if len(values) != len(self._variables) or not all(value.is_ground for value in values):
            raise Z3Exception(f"a point needs a value for each of {self.variables}")
        coordinates = {old: convert(new, old.sort) for old, new in zip(self._variables, values, strict=True)}
        return self._is_satisfiable(replace(self._formula, coordinates))

    def __and__(self, other: SolutionSet) -> SolutionSet:
        return self._combine("and", other)

    def __or__(self, other: SolutionSet) -> SolutionSet:
        return self._combine("or", other)

    def __sub__(self, other: SolutionSet) -> SolutionSet:
        return self & ~other

    def __invert__(self) -> SolutionSet:
        return SolutionSet(operate("not", self._settled()), self._variables, self._settings)

    def __le__(self, other: SolutionSet) -> bool:
        return (self - other).is_empty()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SolutionSet) and self <= other and other <= self

    def _combine(self, op: str, other: SolutionSet) -> SolutionSet:
        if not isinstance(other, SolutionSet):
            raise TypeError(f"a solution set is expected, not {type(other).__name__}")
        variables = list(dict.fromkeys(self._variables + other._variables))
        return SolutionSet(operate(op, self._settled(), other._settled()), variables, self._settings)

    def _settled(self) -> Node:
        """A formula for the set whose truth does not turn on the unknown values of x/0 and of Sqrt(-1)."""
        return self._formula if not any(map(_is_partial, parts([self._formula]))) else node_of(self.formula())

    def _real_variables(self) -> list[Node]:
        return [variable for variable in self._variables if variable.sort == REAL]

    def _connect(self) -> Connection:
        connection = options.connect(self._settings)
        # The order of declaration is that of the coordinates.
        for variable in self._variables:
            connection.writer.symbol(variable.detail)
        connection.send(connection.assertion(self._formula))
        return connection

    def _is_satisfiable(self, formula: Node) -> bool:
        connection = options.connect(self._settings)
        return connection.ask(connection.assertion(formula), "(check-sat)") == "sat"


def solution_set(
    formula: Formula | Operands, variables: ExprRef | Iterable[ExprRef] | None = None, **keywords: object
) -> SolutionSet:
    """The set of all solutions of a formula, or of a list of them.

    Its coordinates are the `variables`, onto which it is projected, or else all constants in the order of their
    names. The keywords are options, such as `timeout` in milliseconds.
    """
    whole = conjunction(nodes_of([formula]))
    coordinates = sorted(constants([whole]), key=_natural_order) if variables is None else constants_of([variables])
    return SolutionSet(whole, coordinates, options.translate((), keywords))


def _natural_order(constant: Node) -> list[str | int]:
    """x2 comes before x10."""
    runs = re.split(r"([0-9]{1,100})", constant.detail.name)
    return [int(run) if place % 2 else run for place, run in enumerate(runs)]


def _projected(formula: Node, kept: list[Node]) -> Node:
    others = [constant for constant in constants([formula]) if constant not in kept]
    return bind("exists", others, formula) if others else formula


def _is_partial(node: Node) -> bool:
    if node.op not in ("/", "div", "mod", "^"):
        return False
    right = node.args[1]
    if right.op != "number":
        return True
    return bool(right.detail < 0 or right.detail.denominator % 2 == 0 if node.op == "^" else right.detail == 0)


def _estimate(reply: Sexpr) -> Estimate:
    if reply == "oo":
        return Estimate(math.inf)
    value, _, error, *remarks = items(reply)
    estimate = Estimate(word(value) if isinstance(value, str) else "-" + word(value[1]))
    estimate.error = float(word(error))
    estimate.is_statistical = ":statistical" in remarks
    return estimate
