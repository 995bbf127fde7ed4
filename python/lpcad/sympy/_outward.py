"""From terms to SymPy's objects."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import sympy

from .._syntax.node import Node, parts
from ._objects import RealRoot

_OPERATORS: dict[str, Callable[..., Any]] = {
    "true": lambda: sympy.true,
    "false": lambda: sympy.false,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "=": sympy.Eq,
    "distinct": sympy.Ne,
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
    "+": sympy.Add,
    "-": lambda first, *rest: first - sympy.Add(*rest) if rest else -first,
    "*": sympy.Mul,
    "/": lambda dividend, divisor: dividend / divisor,
    "^": sympy.Pow,
    "to_real": lambda arg: arg,
}


def to_sympy(root: Node, symbols: Mapping[Node, Any]) -> Any:
    """A value, a solution set or a formula without quantifiers."""
    done = dict(symbols)
    for node in parts([root]):
        if node not in done:
            done[node] = _convert(node, [done[arg] for arg in node.args])
    return done[root]


def _convert(node: Node, args: list[Any]) -> Any:
    match node.op:
        case "number":
            return sympy.Rational(node.detail.numerator, node.detail.denominator)
        case "algebraic":
            polynomial = sympy.Poly(node.detail.coefficients[::-1], sympy.Symbol("x"))
            return sympy.rootof(polynomial, node.detail.place - 1, radicals=True)
        case "variable":
            return sympy.Dummy()
        case "root-of":
            unknown, polynomial = args
            return _root(node.detail, sympy.Poly(polynomial, unknown).all_coeffs()[::-1])
    return _OPERATORS[node.op](*args)


def _root(index: int, coefficients: list[Any]) -> Any:
    """By a square root where the order of the two is plain."""
    if len(coefficients) != 3 or not coefficients[2].is_number:
        return RealRoot(index, *coefficients)
    constant, linear, leading = coefficients
    middle = -linear / (2 * leading)
    spread = sympy.sqrt(sympy.expand(middle**2 - constant / leading))
    return middle - spread if index == 1 else middle + spread
