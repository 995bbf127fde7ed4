"""Enough of z3py's tactics for the programs that use them to choose a solver, or to eliminate quantifiers.

The solver picks its own methods, so a tactic simplifies, eliminates, decides, or leaves its goal as it is.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping

from ._backend import algebra, options
from ._constructors import Operands
from ._errors import NoAnswer, Z3Exception
from ._solver import Solver, sat, unknown
from ._syntax.node import BOOL, FALSE, TRUE, Node
from ._syntax.operators import conjunction, convert, truth
from ._terms import BoolRef, Context, nodes_of, wrap

Step = Callable[[Node, Mapping[str, str]], Node]


def _simplify(formula: Node, settings: Mapping[str, str]) -> Node:
    return algebra.simplified(formula)


def _decide(formula: Node, settings: Mapping[str, str]) -> Node:
    solver = Solver()
    solver.set(**settings)
    solver.add(wrap(formula))
    verdict = solver.check()
    if verdict == unknown:
        raise NoAnswer(solver.reason_unknown())
    return truth(verdict == sat)


def _keep(formula: Node, settings: Mapping[str, str]) -> Node:
    return formula


_NAMES: dict[Step, str] = {
    algebra.eliminated: "qe qe2 qe_rec",
    _simplify: "simplify ctx-simplify ctx-solver-simplify propagate-values propagate-ineqs",
    _decide: "default smt nlsat qfnra qfnra-nlsat nra nlqsat qsat lra lia qflra qflia qfnia qfufnra ufnia uflra",
    _keep: "skip qe-light solve-eqs purify-arith elim-term-ite elim-uncnstr factor",
}
_STEPS = {name: step for step, names in _NAMES.items() for name in names.split()}


class Goal:
    """Some formulas, which all hold."""

    def __init__(self, *flags: object, **named_flags: object) -> None:
        self._formulas: list[Node] = []

    def add(self, *args: Operands) -> None:
        """Adds formulas. A conjunction adds its parts."""
        rest = [convert(node, BOOL) for node in reversed(nodes_of(args))]
        while rest:
            formula = rest.pop()
            if formula.op == "and":
                rest += reversed(formula.args)
            elif formula is not TRUE:
                self._formulas.append(formula)

    append = insert = assert_exprs = add

    def as_expr(self) -> BoolRef:
        """Their conjunction."""
        return wrap(conjunction(self._formulas))

    def inconsistent(self) -> bool:
        """Whether one of them is `False`."""
        return FALSE in self._formulas

    def __getitem__(self, index: int) -> BoolRef:
        return wrap(self._formulas[index])

    def __iter__(self) -> Iterator[BoolRef]:
        return map(wrap, self._formulas)

    def __len__(self) -> int:
        return len(self._formulas)

    get = __getitem__
    size = __len__

    def __repr__(self) -> str:
        return repr(list(self))


class ApplyResult(list[Goal]):
    """The goals that a tactic leaves, of which there is always one."""

    def as_expr(self) -> BoolRef:
        """That goal as a formula."""
        return self[0].as_expr()


class Tactic:
    """A tactic, by its name in z3."""

    def __init__(self, tactic: str | Tactic, ctx: Context | None = None) -> None:
        if not isinstance(tactic, Tactic) and tactic not in _STEPS:
            raise Z3Exception(f"unknown tactic '{tactic}'")
        self._step: Step = tactic._step if isinstance(tactic, Tactic) else _STEPS[tactic]
        self._settings: dict[str, str] = dict(tactic._settings) if isinstance(tactic, Tactic) else {}
        # Of a combined tactic, the part that has the last word.
        self._last: Tactic | None = tactic._last if isinstance(tactic, Tactic) else None

    def solver(self) -> Solver:
        """A solver, with the time limit that `TryFor` has given."""
        solver = self._last.solver() if self._last else Solver()
        solver.set(**self._settings)
        return solver

    def apply(self, goal: Goal | Operands, *arguments: object, **keywords: object) -> ApplyResult:
        """Applies it to a goal or a formula."""
        given = Goal()
        given.add(goal)
        result = Goal()
        result.add(wrap(self._run(conjunction(given._formulas), {})))
        return ApplyResult([result])

    __call__ = apply

    def _run(self, formula: Node, settings: Mapping[str, str]) -> Node:
        return self._step(formula, {**settings, **self._settings})


def _combined(step: Step, last: Tactic | None) -> Tactic:
    tactic = Tactic("skip")
    tactic._step = step
    tactic._last = last
    return tactic


def Then(*ts: str | Tactic, ctx: Context | None = None) -> Tactic:
    """Applies tactics one after the other."""
    tactics = [Tactic(tactic) for tactic in ts]

    def step(formula: Node, settings: Mapping[str, str]) -> Node:
        for tactic in tactics:
            formula = tactic._run(formula, settings)
        return formula

    return _combined(step, tactics[-1] if tactics else None)


AndThen = Then


def OrElse(first: str | Tactic, *ts: str | Tactic, ctx: Context | None = None) -> Tactic:
    """Applies the first tactic that does not give up."""
    *earlier, last = [Tactic(tactic) for tactic in (first, *ts)]

    def step(formula: Node, settings: Mapping[str, str]) -> Node:
        for tactic in earlier:
            with contextlib.suppress(NoAnswer):
                return tactic._run(formula, settings)
        return last._run(formula, settings)

    return _combined(step, last)


def TryFor(t: str | Tactic, ms: int, ctx: Context | None = None) -> Tactic:
    """The tactic, with a time limit for each of its queries."""
    tactic = Tactic(t)
    tactic._settings |= options.translate(("timeout", ms), {})
    return tactic


def With(t: str | Tactic, *args: object, **keys: object) -> Tactic:
    """The same tactic. The options tune z3's methods, and are ignored."""
    return Tactic(t)


def Repeat(t: str | Tactic, max: int | None = None, ctx: Context | None = None) -> Tactic:
    """The same tactic, since none gains from a second turn."""
    return Tactic(t)
