"""A model as plain data, which outlives its solver."""

from fractions import Fraction
from typing import NamedTuple

from .._syntax.node import BOOL, FALSE, INT, TRUE, Node, Sort, Symbol, make, number, parts, rewrite
from .._syntax.numerals import as_quotient
from .._syntax.operators import conjunction, convert, operate, truth
from .._syntax.reader import Definition, Reader
from .._syntax.sexpr import Sexpr, items, word
from .algebra import simplified

# The functions that give a meaning to each kind of division by zero.
_BY_ZERO = {"/": "/0", "div": "div0", "mod": "mod0"}


class Table(NamedTuple):
    """A function: its values at some arguments, and at all others."""

    rows: dict[tuple[Node, ...], Node]
    otherwise: Node

    def at(self, args: tuple[Node, ...]) -> Node:
        """The value, or for arguments that are not values a term for it."""
        values = tuple(simplified(arg) if arg.is_ground else arg for arg in args)
        if all(value.is_value for value in values):
            return self.rows.get(values, self.otherwise)
        result = self.otherwise
        for row, value in reversed(self.rows.items()):
            tests = [operate("=", *pair) for pair in zip(values, row, strict=True)]
            result = operate("ite", conjunction(tests), value, result)
        return result


class Interpretation:
    """A table for each symbol. That of a constant has no rows."""

    def __init__(self) -> None:
        self.tables: dict[Symbol, Table] = {}
        self.universes: dict[Sort, list[Node]] = {}
        # By name, the tables for division by zero and for even roots of negative numbers.
        self.completions: dict[str, Table] = {}

    def read(self, reply: Sexpr, reader: Reader, wanted: set[Symbol]) -> None:
        """Takes in the reply to `get-model`. A session also knows symbols that are no longer `wanted`."""
        for command in items(reply):
            match command:
                case ["declare-fun", name, [], written_sort]:
                    sort = reader.sort(written_sort)
                    universe = self.universes.setdefault(sort, [])
                    universe.append(_element(sort, len(universe)))
                    reader.meanings[word(name)] = Definition([], universe[-1])
                case ["define-fun", name, parameters, result, body]:
                    symbol = reader.meanings.get(word(name))
                    if symbol is None:
                        self.completions[word(name)] = _table(reader.definition(parameters, result, body))
                    elif isinstance(symbol, Symbol) and symbol in wanted:
                        self.tables[symbol] = _table(reader.definition(parameters, result, body))

    def complete(self, symbol: Symbol) -> None:
        """Gives a symbol some meaning, unless it has one."""
        if symbol in self.tables:
            return
        if symbol.result.is_declared:
            value = self.universes.setdefault(symbol.result, [_element(symbol.result, 0)])[0]
        else:
            value = FALSE if symbol.result == BOOL else number(0, symbol.result)
        self.tables[symbol] = Table({}, value)

    def evaluate(self, root: Node) -> Node:
        """A term with the meanings put in, and simplified."""
        result = rewrite(root, self._interpret)
        # The solver has no way to read an element, and one is left only beside a symbol that has no meaning.
        if any(part.op == "element" for part in parts([result])):
            return result
        return simplified(result)

    def _interpret(self, node: Node) -> Node:
        if node.op == "apply" and node.detail in self.tables:
            return self.tables[node.detail].at(node.args)
        if node.op in ("=", "distinct") and all(arg.op == "element" for arg in node.args):
            return truth(len(set(node.args)) == (1 if node.op == "=" else len(node.args)))
        if node.op == "ite" and node.sort.is_declared and node.args[0].is_ground:
            return {TRUE: node.args[1], FALSE: node.args[2]}.get(simplified(node.args[0]), node)
        if node.op in _BY_ZERO and node.args[1].is_ground:
            divisor = simplified(node.args[1])
            if divisor is number(0, divisor.sort):
                return self._completion(_BY_ZERO[node.op], node)
            return node.with_args([node.args[0], divisor])
        if node.op == "^" and node.is_ground:
            return self._power(node.with_args(map(simplified, node.args)))
        return node

    def _power(self, node: Node) -> Node:
        base, exponent = node.args
        if exponent.op != "number":
            return node
        power: Fraction = exponent.detail
        if power < 0:
            inverse = self._power(node.with_args([base, number(-power, exponent.sort)]))
            return self._interpret(operate("/", number(1, INT), inverse))
        if power.denominator % 2 == 0 and simplified(operate("<", base, number(0, INT))) is TRUE:
            return self._completion("^" + as_quotient(power), node)
        return node

    def _completion(self, name: str, node: Node) -> Node:
        return convert(self.completions.get(name, Table({}, number(0, INT))).at(node.args[:1]), node.sort)


def _element(sort: Sort, place: int) -> Node:
    return make("element", sort, (), f"{sort.name}!val!{place}")


def _table(definition: Definition) -> Table:
    """The solver writes a table as nested `ite`, whose conditions give each parameter a value."""
    rows = {}
    rest = definition.body
    while rest.op == "ite":
        condition, value, rest = rest.args
        tests = condition.args if condition.op == "and" else [condition]
        rows[tuple(test.args[1] for test in tests)] = value
    return Table(rows, rest)
