"""Queries that take one call, and the global options."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _native
from ._backend import algebra, options
from ._constructors import Exists, Formula, Not, Operands
from ._solver import BaseSolver, Solver, sat, unsat
from ._terms import BoolRef, ExprRef, Operand, constants_of, formula_of, node_of, wrap


def set_option(*args: object, **keys: object) -> None:
    """Sets options for all solvers and queries, and `precision` and `rational_to_decimal` for printing."""
    options.defaults.update(options.translate(args, keys))


set_param = set_option


def reset_params() -> None:
    """Takes back the options for all solvers."""
    options.defaults.clear()


def get_version_string() -> str:
    """The version of lpcad."""
    return _native.VERSION


def simplify(a: Operand, *arguments: object, **keywords: object) -> Any:
    """An equivalent term with its polynomials multiplied out, or its value. z3's options are ignored."""
    return wrap(algebra.simplified(node_of(a)))


def eliminate(formula: Formula, variables: ExprRef | Iterable[ExprRef] = (), **keywords: object) -> BoolRef:
    """An equivalent formula without quantifiers. Any `variables` are first bound by `Exists`.

    The keywords are options, such as `timeout` in milliseconds. At a limit, `NoAnswer` is raised.
    """
    bound = [wrap(node) for node in constants_of([variables])]
    quantified = formula_of(Exists(bound, formula) if bound else formula)
    return wrap(algebra.eliminated(quantified, options.translate((), keywords)))


def solve(*args: Operands, **keywords: object) -> None:
    """Prints a solution, or that there is none."""
    solve_using(Solver(), *args, **keywords)


def solve_using(s: BaseSolver, *args: Operands, show: object = False, **keywords: object) -> None:
    """Like `solve`, with a given solver."""
    s.set(**keywords)
    s.add(*args)
    if show:
        print(s)
    verdict = s.check()
    if verdict == sat:
        print(s.model())
    else:
        print("no solution" if verdict == unsat else "failed to solve")


def prove(claim: Formula, show: bool = False, **keywords: object) -> None:
    """Prints `proved`, or a counterexample."""
    solver = Solver()
    solver.set(**keywords)
    solver.add(Not(claim))
    if show:
        print(solver)
    verdict = solver.check()
    if verdict == sat:
        print(f"counterexample\n{solver.model()}")
    else:
        print("proved" if verdict == unsat else "failed to prove")
