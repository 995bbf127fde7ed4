"""The queries. Each takes a formula or a list of them, and options such as `timeout` in milliseconds."""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy

from .. import _sets, _shortcuts
from .._errors import NoAnswer
from .._model import ModelRef
from .._optimize import Optimize
from .._solver import BaseSolver, Solver, sat, unknown
from .._syntax.node import Node, constants
from .._syntax.operators import conjunction
from .._terms import node_of, wrap
from ._inward import Translator, sympified
from ._objects import Exists, ForAll, symbol_list
from ._outward import to_sympy


class Optimum(NamedTuple):
    """The best value, and a point that attains it. That is `None` if the value is only approached, or infinite."""

    value: Any
    point: dict[Any, Any] | None


def satisfiable(formulas: Any, **options: object) -> Any:
    """A solution as a dictionary of exact values, or `False` if there is none."""
    translator = Translator()
    problem = translator.problem(formulas)
    solver = Solver()
    if not _has_solution(solver, problem, options):
        return False
    # As in SymPy's own `satisfiable`, the answer is true even if there are no symbols.
    return _point(solver.model(), [problem], translator) or {sympy.true: sympy.true}


def eliminate(formulas: Any, exists: Any = (), *, forall: Any = (), **options: object) -> Any:
    """An equivalent formula without quantifiers or roots.

    Quantifiers are written with `ForAll` and `Exists`, or given here: for all of `forall` there are `exists`.
    """
    listed = formulas if sympy.utilities.iterables.iterable(formulas) else [formulas]
    translator = Translator()
    body = [sympified(formula) for formula in listed]
    # This fails clearly for what is no formula, as SymPy's `And` would not.
    translator.problem(body)
    problem = translator.problem(ForAll(forall, Exists(exists, sympy.And(*body))))
    return to_sympy(node_of(_shortcuts.eliminate(wrap(problem), (), **options)), translator.symbols)


def solution_set(formulas: Any, symbols: Any = None, **options: object) -> Any:
    """All solutions as a formula: intervals for the first symbol, over each intervals for the second, and so on.

    The set is projected onto the `symbols`. By default they are all free ones, in the order of their names.
    """
    translator = Translator()
    return to_sympy(node_of(_region(translator, formulas, symbols, options).formula()), translator.symbols)


def region(formulas: Any, symbols: Any = None, **options: object) -> _sets.SolutionSet:
    """The same set as an `lpcad.SolutionSet`, which has a volume and a picture."""
    return _region(Translator(), formulas, symbols, options)


def minimize(objective: Any, constraints: Any = True, **options: object) -> Optimum:
    """The exact global infimum of an expression. It is `oo` if the constraints have no solution."""
    translator = Translator()
    expression = sympified(objective)
    domain: list[Node] = []
    cost = translator.term(expression, domain)
    problem = conjunction([translator.problem(constraints), translator.assumptions(expression.free_symbols), *domain])
    solver = Optimize()
    handle = solver.minimize(wrap(cost))
    if not _has_solution(solver, problem, options):
        return Optimum(sympy.oo, None)
    infinity, finite, infinitesimal = handle.lower_values()
    if infinity.as_long():
        return Optimum(-sympy.oo, None)
    point = None if infinitesimal.as_long() else _point(solver.model(), [problem, cost], translator)
    return Optimum(to_sympy(node_of(finite), {}), point)


def maximize(objective: Any, constraints: Any = True, **options: object) -> Optimum:
    """The exact global supremum of an expression. It is `-oo` if the constraints have no solution."""
    value, point = minimize(-sympified(objective), constraints, **options)
    return Optimum(-value, point)


def _region(translator: Translator, formulas: Any, symbols: Any, options: dict[str, object]) -> _sets.SolutionSet:
    problem = translator.problem(formulas)
    if symbols is None:
        return _sets.solution_set(wrap(problem), None, **options)
    axes = symbol_list(symbols)
    problem = conjunction([problem, translator.assumptions(axes)])
    return _sets.solution_set(wrap(problem), [wrap(translator.constant(axis)) for axis in axes], **options)


def _has_solution(solver: BaseSolver, problem: Node, options: dict[str, object]) -> bool:
    solver.set(**options)
    solver.add(wrap(problem))
    verdict = solver.check()
    if verdict == unknown:
        raise NoAnswer(solver.reason_unknown())
    return verdict == sat


def _point(model: ModelRef, terms: list[Node], translator: Translator) -> dict[Any, Any]:
    values = {translator.symbols[node]: model.eval(wrap(node), model_completion=True) for node in constants(terms)}
    return {symbol: to_sympy(node_of(values[symbol]), {}) for symbol in sympy.ordered(values)}
