"""Terms as SMT-LIB text."""

import collections
import re
from collections.abc import Iterable
from fractions import Fraction

from .._errors import Z3Exception
from .node import BINDERS, INT, Algebraic, Node, Sort, Symbol, parts, symbols
from .numerals import digits
from .operators import COUNTS, OPERATORS
from .recursion import Recursive, run

_SIMPLE = re.compile(r"[A-Za-z_~!$%^&*<>?][\w~!@$%^&*+=<>.?/-]*", re.ASCII)
# SMT-LIB cannot quote the first two, and the others would not survive the trip to the solver.
_UNWRITABLE = re.compile("[|\\\\\x00-\x1f\x7f\ud800-\udfff\ufeff]")
_KEYWORDS = "_ ! as let exists forall match par lambda true false abs root-of root-obj div0 mod0 /0"
_SORTS = "Bool Int Real String Array RegLan RoundingMode Seq Set"


class Writer:
    """Writes the terms of one script. Each symbol gets its own name, if that is free and can be written."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.sorts: dict[str, Sort] = {}
        self._names: dict[object, str] = {}
        self._taken = {*OPERATORS, *_KEYWORDS.split(), *_SORTS.split(), *reserved}
        self._suffixes: collections.Counter[str] = collections.Counter()
        self._declarations: list[str] = []

    def name_symbols(self, terms: Iterable[Node]) -> None:
        """Gives the symbols of some terms their names, before a bound variable can take one."""
        for symbol in symbols(terms):
            self.symbol(symbol)

    def take_declarations(self) -> list[str]:
        """The commands that declare what has been named since the last call."""
        declarations = self._declarations
        self._declarations = []
        return declarations

    def fresh_name(self, wish: str) -> str:
        """A name that nothing else in the script has, in bars if it needs them."""
        # The solver has names of its own for roots of negative numbers, and for the elements of sorts.
        stem = _UNWRITABLE.sub("_", wish).replace("!val!", "_val_").lstrip("^") or "_"
        name = stem
        while name in self._taken:
            self._suffixes[stem] += 1
            name = f"{stem}!{self._suffixes[stem]}"
        self._taken.add(name)
        return name if _SIMPLE.fullmatch(name) else f"|{name}|"

    def sort(self, sort: Sort) -> str:
        """The name of a sort."""
        if not sort.is_declared:
            return sort.name
        if sort not in self._names:
            name = self._names[sort] = self.fresh_name(sort.name)
            self.sorts[name.strip("|")] = sort
            self._declarations.append(f"(declare-sort {name} 0)")
        return self._names[sort]

    def symbol(self, symbol: Symbol) -> str:
        """The name of a constant or a function."""
        if symbol not in self._names:
            name = self._names[symbol] = self.fresh_name(symbol.name)
            self.symbols[name.strip("|")] = symbol
            parameters = " ".join(map(self.sort, symbol.parameters))
            self._declarations.append(f"(declare-fun {name} ({parameters}) {self.sort(symbol.result)})")
        return self._names[symbol]

    def group(self, name: str) -> str:
        """The name of a group of soft constraints."""
        if name not in self._names:
            self._names[name] = self.fresh_name(name or "soft")
        return self._names[name]

    def term(self, node: Node) -> str:
        """A term, with `let` for its large shared parts."""
        pieces: list[str] = []
        run(self._scope(node, pieces))
        return "".join(pieces)

    def _scope(self, root: Node, out: list[str]) -> Recursive[None]:
        """Writes a term. Nothing is shared across a binder, since a part may have its variables."""
        names: dict[Node, str] = {}
        for shared in _shared_parts(root):
            name = self.fresh_name("$t")
            out.append(f"(let (({name} ")
            yield self._write(shared, names, out)
            out.append(")) ")
            names[shared] = name
        yield self._write(root, names, out)
        out.append(")" * len(names))

    def _write(self, node: Node, names: dict[Node, str], out: list[str]) -> Recursive[None]:
        if node.op == "root-of":
            out.append("(root-of ")
            yield self._scope(node.args[1], out)
            out.append(f" {self._leaf(node.args[0])} {node.detail})")
        elif node.op in BINDERS:
            variables = " ".join(f"({self._leaf(arg)} {self.sort(arg.sort)})" for arg in node.args[:-1])
            out.append(f"({node.op} ({variables}) ")
            yield self._scope(node.args[-1], out)
            out.append(")")
        elif not node.args:
            out.append(self._leaf(node))
        elif node.op == "distinct" and len(node.args) == 1:
            out.append("true")
        else:
            out.append("(" + self._head(node))
            for arg in node.args:
                if arg in names or not arg.args:
                    out.append(" " + (names.get(arg) or self._leaf(arg)))
                else:
                    out.append(" ")
                    yield self._write(arg, names, out)
            out.append(")")

    def _head(self, node: Node) -> str:
        if node.op == "apply":
            return self.symbol(node.detail)
        if node.op in COUNTS:
            return f"(_ {node.op} {' '.join(map(digits, node.detail))})"
        return node.op

    def _leaf(self, node: Node) -> str:
        match node.op:
            case "apply":
                return self.symbol(node.detail)
            case "number":
                return _number(node.detail, node.sort)
            case "algebraic":
                return _algebraic(node.detail)
            case "variable":
                if node not in self._names:
                    self._names[node] = self.fresh_name(node.detail.name)
                return self._names[node]
            case "element":
                return str(node.detail)
            case "true" | "and":
                return "true"
            case "false" | "or":
                return "false"
        raise Z3Exception(f"'{node.op}' lacks its arguments")


def script(writer: Writer, commands: Iterable[str]) -> str:
    """Commands that a writer has made, after the declarations that they need."""
    lines = list(commands)
    return "".join(line + "\n" for line in writer.take_declarations() + lines)


def _shared_parts(root: Node) -> list[Node]:
    """The parts outside binders that are used twice and have compound arguments, each after its own parts."""
    nodes = list(parts([root], lambda node: node.op not in BINDERS))
    uses = collections.Counter(arg for node in nodes if node.op not in BINDERS for arg in node.args)
    return [node for node in nodes if uses[node] > 1 and any(arg.args for arg in node.args)]


def _number(value: Fraction, sort: Sort) -> str:
    text = digits(abs(value.numerator)) + ("" if sort == INT else ".0")
    if value.denominator != 1:
        text = f"(/ {text} {digits(value.denominator)}.0)"
    return f"(- {text})" if value < 0 else text


def _algebraic(number: Algebraic) -> str:
    summands = []
    for exponent, coefficient in enumerate(number.coefficients):
        factor = _number(Fraction(coefficient), INT)
        power = "x" if exponent == 1 else f"(^ x {exponent})"
        if exponent == 0:
            summands.append(factor)
        elif coefficient != 0:
            summands.append(power if coefficient == 1 else f"(* {factor} {power})")
    return f"(root-obj (+ {' '.join(reversed(summands))}) {number.place})"
