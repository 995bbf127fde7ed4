"""Exact optima."""

from __future__ import annotations

from typing import Any, NamedTuple

from ._constructors import Formula, IntVal, Operands, RealVal
from ._errors import Z3Exception
from ._solver import BaseSolver
from ._syntax.node import INT, Node, constant, number
from ._syntax.operators import convert, numeric_sort, operate
from ._syntax.reader import Reader
from ._syntax.scripts import Objective, Soft, Statement
from ._syntax.sexpr import Sexpr, items
from ._terms import ArithRef, Operand, formula_of, node_of, nodes_of, wrap


class Bound(NamedTuple):
    """The number `infinity*oo + finite + infinitesimal*epsilon`."""

    infinity: int
    finite: Node
    infinitesimal: int

    def as_term(self) -> Any:
        """As z3py writes it."""
        name = "oo" if self.infinity else "epsilon"
        symbol = constant(name, self.finite.sort)
        if self.infinity < 0 or self.infinitesimal < 0:
            symbol = operate("*", number(-1, INT), symbol)
        if self.infinity or (self.infinitesimal and self.finite is number(0, self.finite.sort)):
            return wrap(symbol)
        return wrap(operate("+", self.finite, symbol) if self.infinitesimal else self.finite)

    def as_list(self) -> list[Any]:
        """The three coefficients."""
        return [IntVal(self.infinity), wrap(self.finite), IntVal(self.infinitesimal)]


class OptimizeObjective:
    """An objective, whose optimum can be read after a check."""

    def __init__(self, owner: Optimize, statement: Objective | Soft) -> None:
        self._owner = owner
        self._statement = statement

    def value(self) -> Any:
        """The optimum: a number, `oo`, or a number plus or minus `epsilon`. After a limit, the best value so far."""
        is_maximum = isinstance(self._statement, Objective) and self._statement.direction == "maximize"
        return self.lower() if is_maximum else self.upper()

    def lower(self) -> Any:
        """A proved lower bound on the optimum. After `sat` it is the optimum."""
        return self._owner._bounds(self._statement)[0].as_term()

    def upper(self) -> Any:
        """Likewise, an upper bound."""
        return self._owner._bounds(self._statement)[1].as_term()

    def lower_values(self) -> list[Any]:
        """The lower bound as the coefficients of `oo`, 1 and `epsilon`."""
        return self._owner._bounds(self._statement)[0].as_list()

    def upper_values(self) -> list[Any]:
        """Likewise, the upper bound."""
        return self._owner._bounds(self._statement)[1].as_list()

    def __repr__(self) -> str:
        return f"<objective {wrap(self._statement.term)}>"


class Optimize(BaseSolver):
    """A solver with objectives. `set(priority=...)` combines them: `lex`, `box` or `pareto`."""

    def minimize(self, arg: Operand) -> OptimizeObjective:
        """Asks for the least value of a term."""
        return self._add_objective(Objective(_numeric(arg), "minimize"))

    def maximize(self, arg: Operand) -> OptimizeObjective:
        """Asks for the greatest value of a term."""
        return self._add_objective(Objective(_numeric(arg), "maximize"))

    def add_soft(self, arg: Formula | Operands, weight: Operand = 1, id: str | None = None) -> Any:
        """Adds formulas that may be false. The weights of the false ones of an `id` add up, and are minimised."""
        price = node_of(RealVal(weight))
        group = "" if id is None else str(id)
        handles = [self._add_objective(Soft(formula_of(wrap(node)), price, group)) for node in nodes_of([arg])]
        return handles if isinstance(arg, (list, tuple)) else handles[0]

    def lower(self, obj: OptimizeObjective) -> Any:
        """The same as `obj.lower()`."""
        return obj.lower()

    def upper(self, obj: OptimizeObjective) -> Any:
        """The same as `obj.upper()`."""
        return obj.upper()

    def lower_values(self, obj: OptimizeObjective) -> list[Any]:
        """The same as `obj.lower_values()`."""
        return obj.lower_values()

    def upper_values(self, obj: OptimizeObjective) -> list[Any]:
        """The same as `obj.upper_values()`."""
        return obj.upper_values()

    def objectives(self) -> list[ArithRef]:
        """The terms that are minimised. As in z3py, one that is to be maximised is negated."""
        costs = []
        for group in _grouped(self._stack.statements):
            first = group[0]
            if isinstance(first, Objective):
                costs.append(first.term if first.direction == "minimize" else operate("-", first.term))
            else:
                prices = [(soft.term, number(0, INT), soft.weight) for soft in group if isinstance(soft, Soft)]
                costs.append(operate("+", *(operate("ite", *price) for price in prices)))
        return [wrap(cost) for cost in costs]

    def __repr__(self) -> str:
        return self.to_smt2()

    def _take_objective(self, statement: Statement) -> None:
        self._stack.statements.append(statement)

    def _add_objective(self, statement: Objective | Soft) -> OptimizeObjective:
        self._stack.statements.append(statement)
        return OptimizeObjective(self, statement)

    def _bounds(self, statement: Objective | Soft) -> tuple[Bound, Bound]:
        groups = _grouped(self._stack.checked)
        places = [place for place, group in enumerate(groups) if any(member is statement for member in group)]
        if not places or self._stack.verdict not in ("sat", "unknown"):
            raise Z3Exception("there is no optimum: the last check must have this objective, and not be unsat")
        with self._stack.after_check() as connection:
            reply = items(items(connection.ask("(get-objectives)"))[1 + places[0]])[-1]
            reader = connection.reader()
        match reply:
            case ["interval", lower, upper]:
                return _bound(lower, reader, statement), _bound(upper, reader, statement)
        return _bound(reply, reader, statement), _bound(reply, reader, statement)


def _numeric(value: Operand) -> Node:
    node = node_of(value)
    return convert(node, numeric_sort([node]))


def _grouped(statements: list[Statement]) -> list[list[Objective | Soft]]:
    """The objectives in the solver's order: a group of soft constraints has the place of its first."""
    groups: dict[int | str, list[Objective | Soft]] = {}
    for place, statement in enumerate(statements):
        if isinstance(statement, (Objective, Soft)):
            groups.setdefault(statement.group if isinstance(statement, Soft) else place, []).append(statement)
    return list(groups.values())


def _bound(reply: Sexpr, reader: Reader, statement: Objective | Soft) -> Bound:
    zero = number(0, INT if isinstance(statement, Soft) else statement.term.sort)
    match reply:
        case "undefined":
            raise Z3Exception("there is no optimum, since that of an earlier objective is not attained")
        case "oo":
            return Bound(1, zero, 0)
        case ["*", _, "oo"]:
            return Bound(-1, zero, 0)
        case ["+", value, "epsilon"]:
            return Bound(0, reader.term(value), 1)
        case ["+", value, ["*", _, "epsilon"]]:
            return Bound(0, reader.term(value), -1)
    return Bound(0, reader.term(reply), 0)
