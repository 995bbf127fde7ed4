"""Terms from SMT-LIB, as scripts and the solver's replies have them."""

import functools
import itertools
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from .._errors import Z3Exception
from . import operators
from .node import BOOL, FALSE, INT, REAL, TRUE, Algebraic, Node, Sort, Symbol, Variable, bind, make, number, replace
from .numerals import exact
from .operators import COUNTS, OPERATORS, ORDERS, convert, operate
from .recursion import Recursive, run
from .sexpr import Sexpr, items, outline, word

_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SYNONYMS = {"if": "ite", "implies": "=>", "iff": "=", "equiv": "="}
_BUILT_IN_SORTS = {sort.name: sort for sort in (BOOL, INT, REAL)}
# In digits. It keeps a list of all coefficients small, and the solver allows no more.
_LONGEST_EXPONENT = 5
_placeholders = itertools.count(1)


class Definition(NamedTuple):
    """A function that is given by a term."""

    parameters: list[Node]
    body: Node

    def apply(self, args: Sequence[Node]) -> Node:
        """The term for these arguments."""
        if len(args) != len(self.parameters):
            raise Z3Exception(f"a definition takes {len(self.parameters)} arguments, not {len(args)}")
        if not args:
            return self.body
        return replace(self.body, {old: convert(new, old.sort) for old, new in zip(self.parameters, args, strict=True)})


class Reader:
    """Reads terms over some names."""

    def __init__(self, symbols: Mapping[str, Symbol], sorts: Mapping[str, Sort]) -> None:
        self.meanings: dict[str, Symbol | Definition] = dict(symbols)
        self.sorts = _BUILT_IN_SORTS | dict(sorts)
        self._locals: dict[str, list[Node]] = {}

    def sort(self, item: Sexpr) -> Sort:
        """A sort."""
        if isinstance(item, str) and word(item) in self.sorts:
            return self.sorts[word(item)]
        raise Z3Exception(f"the sort {outline(item)} is unknown, or belongs to another theory")

    def term(self, item: Sexpr) -> Node:
        """A term."""
        return run(self._term(item))

    def definition(self, parameters: Sexpr, sort: Sexpr, body: Sexpr) -> Definition:
        """What follows the name in a `define-fun`."""
        bindings = self._variables(parameters)
        return Definition(list(bindings.values()), convert(run(self._within(bindings, body)), self.sort(sort)))

    def _term(self, item: Sexpr) -> Recursive[Node]:
        match item:
            case str():
                return self._atom(item)
            case ["let", list(pairs), body]:
                bindings = {}
                for name, value in map(_pair, pairs):
                    bindings[name] = yield self._term(value)
                return (yield from self._within(bindings, body))
            case ["forall" | "exists" as op, [_, *_] as pairs, body]:
                bindings = self._variables(pairs)
                formula = yield self._within(bindings, body)
                return bind(str(op), list(bindings.values()), convert(formula, BOOL))
            case ["root-of", polynomial, str(name), index]:
                return (yield from self._root(polynomial, word(name), _integer(index)))
            case ["root-obj", polynomial, index]:
                return _algebraic(polynomial, _integer(index))
            case ["!", body, *attributes]:
                named: Node = yield self._term(body)
                for key, label in itertools.pairwise(attributes):
                    if key == ":named":
                        self.meanings[word(label)] = Definition([], named)
                return named
            case ["as", str(name), sort]:
                return convert(self._atom(name), self.sort(sort))
            case [head, _, *_]:
                args = []
                for arg in item[1:]:
                    args.append(self._atom(arg) if isinstance(arg, str) else (yield self._term(arg)))
                return self._apply(word(head), args) if isinstance(head, str) else _indexed(head, args)
        raise Z3Exception(f"{outline(item)} is no term")

    def _atom(self, text: str) -> Node:
        if _NUMBER.fullmatch(text):
            return number(exact(text), INT if text.lstrip("-").isdigit() else REAL)
        name = word(text)
        if self._locals.get(name):
            return self._locals[name][-1]
        if name in ("true", "false") and name not in self.meanings:
            return TRUE if name == "true" else FALSE
        return self._apply(name, [])

    def _apply(self, name: str, args: list[Node]) -> Node:
        meaning = self.meanings.get(name)
        if meaning is None:
            return _built_in(_SYNONYMS.get(name, name), args)
        return meaning.apply(args) if isinstance(meaning, Definition) else operators.call(meaning, args)

    def _within(self, bindings: dict[str, Node], body: Sexpr) -> Recursive[Node]:
        for name, node in bindings.items():
            self._locals.setdefault(name, []).append(node)
        result: Node = yield self._term(body)
        for name in bindings:
            self._locals[name].pop()
        return result

    def _variables(self, pairs: Sexpr) -> dict[str, Node]:
        return {name: _placeholder(name, self.sort(sort)) for name, sort in map(_pair, items(pairs))}

    def _root(self, polynomial: Sexpr, name: str, index: int) -> Recursive[Node]:
        # If the unknown is a constant, it is the unknown inside definitions too.
        is_known = self._locals.get(name) or isinstance(self.meanings.get(name), Symbol)
        unknown = _placeholder(name, REAL)
        body = yield self._within({name: unknown}, polynomial)
        if is_known and self._atom(name).op in ("apply", "variable") and self._atom(name).sort == REAL:
            body = replace(body, {self._atom(name): unknown})
        return bind("root-of", [unknown], convert(body, REAL), index)


def _placeholder(name: str, sort: Sort) -> Node:
    """A variable that is equal to no other, since no binder has a negative height."""
    return make("variable", sort, (), Variable(name, -next(_placeholders)))


def _pair(item: Sexpr) -> tuple[str, Sexpr]:
    match item:
        case [str(name), value]:
            return word(name), value
    raise Z3Exception(f"a name with a term or a sort is expected, not {outline(item)}")


def _integer(item: Sexpr) -> int:
    match item:
        case ["-", str(magnitude)]:
            return -_integer(magnitude)
        case str() if item.removeprefix("-").isdecimal():
            return int(exact(item))
    raise Z3Exception(f"an integer is expected, not {outline(item)}")


def _built_in(op: str, args: list[Node]) -> Node:
    match op, args:
        case "-", [arg] if arg.op == "number":
            return number(-arg.detail, arg.sort)
        case "/", [left, right] if left.op == right.op == "number" and right.detail != 0:
            return number(left.detail / right.detail, REAL)
        case "abs", [arg]:
            return operators.absolute(arg)
        case "sqrt", [arg]:
            return operate("^", arg, number(Fraction(1, 2), REAL))
        case "to_real", [arg]:
            return convert(arg, REAL)
        case "rem", [left, right]:
            modulus = operate("mod", left, right)
            return operate("ite", operate(">=", right, number(0, INT)), modulus, operate("-", modulus))
        case "min" | "max", [_, *_]:
            return functools.reduce(functools.partial(operators.choice, "<" if op == "min" else ">"), args)
        case "/" | "div" | "xor", [_, _, *_]:
            return functools.reduce(functools.partial(operate, op), args)
        case "=>", [_, _, *_]:
            return functools.reduce(lambda result, premise: operate(op, premise, result), reversed(args))
        case _, [_, _, *_] if op == "=" or op in ORDERS:
            return operators.chain(op, args)
    if op not in OPERATORS:
        raise Z3Exception(f"'{op}' is not declared, or belongs to another theory")
    return operate(op, *args)


def _indexed(head: Sexpr, args: list[Node]) -> Node:
    match head:
        case ["_", "at-most" | "at-least" as op, bound]:
            return operators.count("pble" if op == "at-most" else "pbge", _integer(bound), [1] * len(args), args)
        case ["_", str(name), bound, *weights] if name in COUNTS:
            return operators.count(name, _integer(bound), [_integer(weight) for weight in weights], args)
        case ["_", "divisible", divisor] if len(args) == 1:
            return operate("=", operate("mod", args[0], number(_integer(divisor), INT)), number(0, INT))
    raise Z3Exception(f"{outline(head)} is no function of arithmetic")


def _algebraic(polynomial: Sexpr, index: int) -> Node:
    """A `root-obj` as models have it: a sum of integer multiples of powers of `x`."""
    coefficients: dict[int, int] = {}
    is_sum = isinstance(polynomial, list) and polynomial[:1] == ["+"]
    for summand in items(polynomial)[1:] if is_sum else [polynomial]:
        factor = 1
        match summand:
            case ["*", multiple, power]:
                factor = _integer(multiple)
            case _:
                power = summand
        match power:
            case "x":
                exponent = 1
            case ["^", "x", str(written)] if written.isdecimal() and len(written) <= _LONGEST_EXPONENT:
                exponent = int(written)
            case _:
                exponent = 0
                factor *= _integer(power)
        coefficients[exponent] = coefficients.get(exponent, 0) + factor
    dense = tuple(coefficients.get(exponent, 0) for exponent in range(max(coefficients, default=0) + 1))
    return make("algebraic", REAL, (), Algebraic(dense, index))
