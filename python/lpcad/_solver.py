"""The solver."""

from __future__ import annotations

import copy
import enum
import os
from typing import TYPE_CHECKING, Any

from ._backend import options
from ._backend.stack import Stack
from ._constructors import Bool, Formula, Operands
from ._errors import Z3Exception
from ._model import ModelRef
from ._parsing import learn, read_file
from ._proof import Proof, refute
from ._syntax.node import BOOL, Node, symbols
from ._syntax.operators import convert, operate
from ._syntax.reader import Reader
from ._syntax.scripts import Assertion, Statement, Tracked, read_script
from ._syntax.sexpr import items, word
from ._syntax.writer import Writer, script
from ._terms import AstRef, BoolRef, Context, formula_of, nodes_of, wrap

if TYPE_CHECKING:
    from typing_extensions import Self


class CheckSatResult(enum.Enum):
    """`sat`, `unsat` or `unknown`."""

    sat = 1
    unsat = -1
    unknown = 0

    @property
    def r(self) -> int:
        """1, -1 or 0."""
        return int(self.value)

    def __repr__(self) -> str:
        return self.name

    __str__ = __repr__


sat = CheckSatResult.sat
unsat = CheckSatResult.unsat
unknown = CheckSatResult.unknown


class Statistics:
    """Counts of the solver's work, by the names that `--stats` prints."""

    def __init__(self, values: dict[str, int | float | str]) -> None:
        self._values = values

    def keys(self) -> list[str]:
        """The names, with spaces for dashes."""
        return list(self._values)

    def get_key_value(self, key: str) -> int | float | str:
        """One of the counts."""
        if key not in self._values:
            raise Z3Exception(f"unknown key '{key}'")
        return self._values[key]

    def __getattr__(self, name: str) -> int | float | str:
        if name.startswith("_") or name.replace("_", " ") not in self._values:
            raise AttributeError(name)
        return self._values[name.replace("_", " ")]

    def __getitem__(self, index: int) -> tuple[str, int | float | str]:
        return list(self._values.items())[index]

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return "(" + "\n ".join(f":{key.replace(' ', '-')} {value}" for key, value in self._values.items()) + ")"


class BaseSolver:
    """What `Solver` and `Optimize` have in common."""

    ctx = AstRef.ctx

    def __init__(self, ctx: Context | None = None) -> None:
        self._stack = Stack()
        self._reader = Reader({}, {})
        self._model: ModelRef | None = None

    def set(self, *args: object, **keys: object) -> None:
        """Sets options, as in `set(timeout=1000)` or `set("timeout", 1000)`. Time is in milliseconds."""
        self._stack.options.update(options.translate(args, keys))

    def add(self, *args: Operands) -> None:
        """Asserts formulas."""
        self._stack.statements += [Assertion(convert(node, BOOL)) for node in nodes_of(args)]

    append = insert = assert_exprs = add

    def __iadd__(self, formulas: Operands) -> Self:
        self.add(formulas)
        return self

    def assert_and_track(self, a: Formula, p: BoolRef | str) -> None:
        """Asserts a formula, for which the Boolean constant `p` stands in cores."""
        label = formula_of(Bool(p) if isinstance(p, str) else p)
        if not label.is_constant:
            raise Z3Exception("a Boolean constant or its name is expected")
        self._stack.statements.append(Tracked(operate("=>", label, formula_of(a)), label))

    def from_string(self, s: str) -> None:
        """Adds what an SMT-LIB script asserts. It may use the symbols of earlier assertions."""
        learn(self._reader, symbols(statement.term for statement in self._stack.statements))
        for statement in read_script(s, self._reader):
            if not isinstance(statement, Assertion):
                self._take_objective(statement)
            elif statement.label is None:
                self._stack.statements.append(statement)
            else:
                self.assert_and_track(BoolRef(statement.term), statement.label)

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        """Like `from_string`."""
        self.from_string(read_file(filename))

    def _take_objective(self, statement: Statement) -> None:
        """Only an optimiser keeps the objectives and soft constraints of a script."""

    def assertions(self) -> list[BoolRef]:
        """The formulas that are in scope."""
        statements = self._stack.statements
        return [wrap(statement.term) for statement in statements if isinstance(statement, (Assertion, Tracked))]

    def push(self) -> None:
        """Opens a scope. `with solver:` opens one for its block."""
        self._stack.push()

    def pop(self, num: int = 1) -> None:
        """Closes scopes, and drops what was added in them."""
        self._stack.pop(num)

    def num_scopes(self) -> int:
        """The number of open scopes."""
        return len(self._stack.scopes)

    def __enter__(self) -> Self:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def reset(self) -> None:
        """Drops everything but the options."""
        kept = self._stack.options
        BaseSolver.__init__(self)
        self._stack.options = kept

    def check(self, *assumptions: Operands) -> CheckSatResult:
        """Whether the assertions have a solution in which the assumptions hold too."""
        self._model = None
        formulas = [convert(node, BOOL) for node in nodes_of(assumptions)]
        return CheckSatResult[self._stack.check(self._labels() + formulas)]

    def _labels(self) -> list[Node]:
        return [statement.label for statement in self._stack.statements if isinstance(statement, Tracked)]

    def interrupt(self) -> None:
        """Makes the check that another thread is in answer `unknown`."""
        self._stack.interrupt()

    def model(self) -> ModelRef:
        """The solution that the last check found."""
        if self._model is None:
            interpretation = self._stack.model() if self._stack.verdict in ("sat", "unknown") else None
            if interpretation is None:
                raise Z3Exception("model is not available")
            self._model = ModelRef(interpretation)
        return self._model

    def unsat_core(self) -> list[BoolRef]:
        """After `unsat`: assumptions and tracked assertions that are enough for it, and as a rule all needed."""
        has_core = self._stack.verdict == "unsat" and self._stack.assumptions
        return [wrap(node) for node in self._stack.core()] if has_core else []

    def reason_unknown(self) -> str:
        """Why the last check gave up, such as `timeout`."""
        return self._stack.reason

    def statistics(self) -> Statistics:
        """The work so far."""
        if self._stack.verdict is None:
            return Statistics({})
        with self._stack.after_check() as connection:
            words = list(map(word, items(connection.ask("(get-info :all-statistics)"))))
        keys = [key[1:].replace("-", " ") for key in words[::2]]
        return Statistics(dict(zip(keys, map(_count, words[1::2]), strict=True)))

    def sexpr(self) -> str:
        """The declarations and assertions in SMT-LIB."""
        return _text(self._stack.statements)

    def to_smt2(self) -> str:
        """A whole script, which ends in a check."""
        return _text([*self._stack.statements, *map(Assertion, self._labels())]) + "(check-sat)\n"

    def translate(self, target: Context) -> Self:
        """A copy."""
        return copy.copy(self)

    def __getstate__(self) -> dict[str, Any]:
        reader = Reader({}, self._reader.sorts)
        reader.meanings.update(self._reader.meanings)
        return self.__dict__ | {"_stack": copy.copy(self._stack), "_reader": reader, "_model": None}

    def __repr__(self) -> str:
        return repr(self.assertions())


class Solver(BaseSolver):
    """A stack of assertions. It may be used from any thread, copied and pickled."""

    def proof(self) -> Proof:
        """After `unsat`: a proof of that. It is sought now, so no option has to be set before the check."""
        if self._stack.verdict != "unsat":
            raise Z3Exception("there is no proof: the last check must be unsat")
        formulas = [statement.term for statement in self._stack.checked] + self._stack.assumptions
        return refute(formulas, self._stack.options)


def SolverFor(logic: str, ctx: Context | None = None) -> Solver:
    """A solver. It finds out the logic by itself."""
    return Solver()


def SimpleSolver(ctx: Context | None = None) -> Solver:
    """A solver."""
    return Solver()


def _count(text: str) -> int | float | str:
    if text.isdecimal():
        return int(text)
    return float(text) if text.replace(".", "", 1).isdecimal() else text


def _text(statements: list[Statement]) -> str:
    writer = Writer()
    writer.name_symbols(statement.term for statement in statements)
    return script(writer, (statement.command(writer) for statement in statements))
