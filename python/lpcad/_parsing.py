"""Reading SMT-LIB scripts into Python."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterable, Mapping

from ._errors import Z3Exception
from ._syntax.node import Symbol
from ._syntax.reader import Definition, Reader
from ._syntax.scripts import Assertion, read_script
from ._terms import BoolRef, Context, ExprRef, FuncDeclRef, SortRef, node_of, wrap


def parse_smt2_string(
    s: str,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> list[BoolRef]:
    """The assertions of a script, which may use the names in `sorts` and `decls` without declaring them."""
    reader = Reader({}, {name: sort._sort for name, sort in (sorts or {}).items()})
    for name, meaning in (decls or {}).items():
        reader.meanings[name] = (
            meaning._symbol if isinstance(meaning, FuncDeclRef) else Definition([], node_of(meaning))
        )
    return [wrap(statement.term) for statement in read_script(s, reader) if isinstance(statement, Assertion)]


def parse_smt2_file(
    f: str | os.PathLike[str],
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> list[BoolRef]:
    """Like `parse_smt2_string`."""
    return parse_smt2_string(read_file(f), sorts, decls)


def read_file(path: str | os.PathLike[str]) -> str:
    """The text of a script in UTF-8, UTF-16 or Latin-1."""
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise Z3Exception(f"cannot read {os.fspath(path)}: {error.strerror}") from error
    try:
        return data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def learn(reader: Reader, known: Iterable[Symbol]) -> None:
    """Lets a script use these symbols and their sorts, where it has no others of the same names."""
    for symbol in known:
        reader.meanings.setdefault(symbol.name, symbol)
        for sort in (*symbol.parameters, symbol.result):
            reader.sorts.setdefault(sort.name, sort)
