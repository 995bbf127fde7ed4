"""Models."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ._backend.interpretation import Interpretation, Table
from ._errors import Z3Exception
from ._syntax.node import Node, Symbol, constant, symbols
from ._syntax.writer import Writer
from ._terms import Context, ExprRef, FuncDeclRef, Operand, SortRef, node_of, wrap


class FuncEntry:
    """A row of a function's table."""

    def __init__(self, args: tuple[Node, ...], value: Node) -> None:
        self._args = args
        self._value = value

    def num_args(self) -> int:
        """The number of arguments."""
        return len(self._args)

    def arg_value(self, idx: int) -> Any:
        """One of the arguments."""
        return wrap(self._args[idx])

    def value(self) -> Any:
        """The function's value there."""
        return wrap(self._value)

    def as_list(self) -> list[Any]:
        """The arguments, and then the value."""
        return [*map(wrap, self._args), self.value()]

    def __repr__(self) -> str:
        return repr(self.as_list())


class FuncInterp:
    """A function in a model: a finite table, and one value for all other arguments."""

    def __init__(self, symbol: Symbol, table: Table) -> None:
        self._arity = len(symbol.parameters)
        self._entries = [FuncEntry(args, value) for args, value in table.rows.items()]
        self._otherwise = table.otherwise

    def arity(self) -> int:
        """The number of parameters."""
        return self._arity

    def num_entries(self) -> int:
        """The number of rows."""
        return len(self._entries)

    def entry(self, idx: int) -> FuncEntry:
        """One of the rows."""
        return self._entries[idx]

    def else_value(self) -> Any:
        """The value outside the table."""
        return wrap(self._otherwise)

    def as_list(self) -> list[Any]:
        """The rows as lists, and then the value outside them."""
        return [*(entry.as_list() for entry in self._entries), self.else_value()]

    def __repr__(self) -> str:
        rows = []
        for *args, value in self.as_list()[:-1]:
            rows.append(f"{args[0] if len(args) == 1 else tuple(args)} -> {value}")
        return f"[{', '.join([*rows, f'else -> {self.else_value()}'])}]"


class ModelRef:
    """Exact values for constants and functions. It does not change with its solver."""

    def __init__(self, interpretation: Interpretation) -> None:
        self._interpretation = interpretation

    def eval(self, t: Operand, model_completion: bool = False) -> Any:
        """The value of a term. Symbols that the model lacks stay, unless it is to be completed."""
        node = node_of(t)
        if model_completion:
            for symbol in symbols([node]):
                self._interpretation.complete(symbol)
        return wrap(self._interpretation.evaluate(node))

    evaluate = eval

    def get_interp(self, decl: ExprRef | FuncDeclRef) -> Any:
        """The value of a constant or the `FuncInterp` of a function; `None` if the model lacks it."""
        if isinstance(decl, ExprRef) and node_of(decl).is_constant:
            decl = decl.decl()
        if not isinstance(decl, FuncDeclRef):
            raise Z3Exception("a constant or a function is expected; eval() takes any term")
        table = self._interpretation.tables.get(decl._symbol)
        if table is None:
            return None
        return FuncInterp(decl._symbol, table) if decl.arity() else wrap(table.otherwise)

    def decls(self) -> list[FuncDeclRef]:
        """Its constants and functions."""
        return [FuncDeclRef(symbol) for symbol in self._interpretation.tables]

    def sorts(self) -> list[SortRef]:
        """Its declared sorts."""
        return [SortRef(sort) for sort in self._interpretation.universes]

    def get_universe(self, s: SortRef) -> list[ExprRef] | None:
        """The elements of a declared sort."""
        universe = self._interpretation.universes.get(s._sort)
        return None if universe is None else [wrap(element) for element in universe]

    def sexpr(self) -> str:
        """In SMT-LIB."""
        writer = Writer()
        lines = []
        for symbol, table in self._interpretation.tables.items():
            variables = tuple(constant(f"x!{place}", sort) for place, sort in enumerate(symbol.parameters))
            parameters = " ".join(f"({writer.term(node)} {writer.sort(node.sort)})" for node in variables)
            body = writer.term(table.at(variables))
            lines.append(f"(define-fun {writer.symbol(symbol)} ({parameters}) {writer.sort(symbol.result)} {body})")
        return "\n".join(lines)

    def translate(self, target: Context) -> ModelRef:
        """The same model, since it belongs to no context."""
        return self

    def __getitem__(self, key: int | ExprRef | FuncDeclRef | SortRef) -> Any:
        if isinstance(key, int):
            return self.decls()[key]
        return self.get_universe(key) if isinstance(key, SortRef) else self.get_interp(key)

    def __contains__(self, key: ExprRef | FuncDeclRef) -> bool:
        return self.get_interp(key) is not None

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __len__(self) -> int:
        return len(self._interpretation.tables)

    def __repr__(self) -> str:
        return f"[{', '.join(f'{decl} = {self[decl]}' for decl in self)}]"
