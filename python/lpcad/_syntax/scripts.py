"""What an SMT-LIB script asserts and optimises."""

import itertools
from typing import NamedTuple

from .._errors import Z3Exception
from .node import BOOL, Node, Sort, Symbol
from .operators import convert
from .reader import Reader
from .sexpr import Sexpr, items, outline, parse, word
from .writer import Writer

# As in z3, queries and options in a script are passed over.
_PASSIVE = ("set-", "get-", "check-sat", "echo", "eval", "simplify", "apply", "labels")
# In digits. It keeps the list of open scopes small.
_LONGEST_COUNT = 6


class Assertion(NamedTuple):
    """A formula that must hold."""

    term: Node
    label: str | None = None
    """Its name in a script that asks for cores."""

    def command(self, writer: Writer) -> str:
        """In SMT-LIB."""
        return f"(assert {writer.term(self.term)})"


class Tracked(NamedTuple):
    """That a formula holds if its label does, which each check assumes."""

    term: Node
    label: Node

    def command(self, writer: Writer) -> str:
        """In SMT-LIB."""
        return Assertion(self.term).command(writer)


class Objective(NamedTuple):
    """A term to `minimize` or to `maximize`."""

    term: Node
    direction: str

    def command(self, writer: Writer) -> str:
        """In SMT-LIB."""
        return f"({self.direction} {writer.term(self.term)})"


class Soft(NamedTuple):
    """A formula that may be false, at a price that adds up within its group."""

    term: Node
    weight: Node
    group: str

    def command(self, writer: Writer) -> str:
        """In SMT-LIB."""
        weight = writer.term(self.weight)
        return f"(assert-soft {writer.term(self.term)} :weight {weight} :id {writer.group(self.group)})"


Statement = Assertion | Tracked | Objective | Soft


class _Scope(NamedTuple):
    """How much there was before a `push`."""

    statements: int
    names: int


def read_script(text: str, reader: Reader) -> list[Statement]:
    """The statements that are in scope at the end of a script. The reader learns its names."""
    statements: list[Statement] = []
    # The names that are in scope, oldest first.
    declared: dict[str, None] = {}
    scopes: list[_Scope] = []
    wants_cores = False
    for command in parse(text.removeprefix("\ufeff")):
        match command:
            case ["set-option", ":produce-unsat-cores", value]:
                wants_cores = value == "true"
            case ["assert", ["!", _, *attributes] as formula] if wants_cores:
                labels = (word(label) for key, label in itertools.pairwise(attributes) if key == ":named")
                statements.append(Assertion(convert(reader.term(formula), BOOL), next(labels, None)))
            case ["assert", formula]:
                statements.append(Assertion(convert(reader.term(formula), BOOL)))
            case ["minimize" | "maximize" as direction, term, *_]:
                statements.append(Objective(reader.term(term), str(direction)))
            case ["assert-soft", formula, *attributes]:
                statements.append(_soft(formula, attributes, reader))
            case ["push", *count]:
                scopes += [_Scope(len(statements), len(declared))] * _count(count)
            case ["pop", *count]:
                if _count(count) > len(scopes):
                    raise Z3Exception("there is no scope left to pop")
                for _ in range(_count(count)):
                    scope = scopes.pop()
                    del statements[scope.statements :]
                    while len(declared) > scope.names:
                        declared.popitem()
            case ["reset" | "reset-assertions"]:
                statements.clear()
                declared.clear()
                scopes.clear()
            case ["exit"]:
                break
            case [str(name), *_] if name.startswith(_PASSIVE):
                pass
            case ["declare-const" | "declare-fun" | "define-const" | "define-fun", name, *_]:
                if word(name) in declared:
                    raise Z3Exception(f"'{word(name)}' is declared twice; overloading cannot be read into Python")
                declared[word(name)] = None
                _declare(command, reader)
            case _:
                _declare(command, reader)
    return statements


def _declare(command: Sexpr, reader: Reader) -> None:
    match command:
        case ["declare-const", name, sort]:
            _declare(["declare-fun", name, [], sort], reader)
        case ["define-const", name, sort, body]:
            _declare(["define-fun", name, [], sort, body], reader)
        case ["declare-fun", name, parameters, sort]:
            sorts = tuple(map(reader.sort, items(parameters)))
            reader.meanings[word(name)] = Symbol(word(name), sorts, reader.sort(sort))
        case ["define-fun", name, parameters, sort, body]:
            reader.meanings[word(name)] = reader.definition(parameters, sort, body)
        case ["declare-sort", name] | ["declare-sort", name, "0"]:
            reader.sorts[word(name)] = Sort(word(name), is_declared=True)
        case ["define-sort", name, [], sort]:
            reader.sorts[word(name)] = reader.sort(sort)
        case _:
            raise Z3Exception(f"the command {outline(command)} is malformed, or cannot be read into Python")


def _count(arguments: list[Sexpr]) -> int:
    match arguments:
        case []:
            return 1
        case [str(text)] if text.isdecimal() and len(text) <= _LONGEST_COUNT:
            return int(text)
    raise Z3Exception(f"a number of scopes is expected, not {outline(arguments)}")


def _soft(formula: Sexpr, attributes: list[Sexpr], reader: Reader) -> Soft:
    values = dict(zip(map(word, attributes[::2]), attributes[1::2], strict=False))
    weight = reader.term(values.get(":weight") or values.get(":dweight", "1"))
    return Soft(convert(reader.term(formula), BOOL), weight, word(values.get(":id", "||")))
