"""From SymPy's objects to terms."""

from __future__ import annotations

import functools
import sys
from fractions import Fraction
from typing import Any

import sympy
from sympy.logic import boolalg

from .._errors import Z3Exception
from .._syntax import numerals
from .._syntax.node import BOOL, FALSE, INT, REAL, TRUE, Node, Sort, bind, constant, number
from .._syntax.operators import absolute, chain, choice, conjunction, convert, operate
from ._objects import ForAll, Quantifier, RealRoot

_RELATIONS = {"==": "=", "!=": "distinct", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_CONNECTIVES = {boolalg.And: "and", boolalg.Or: "or", boolalg.Not: "not", boolalg.Implies: "=>", boolalg.ITE: "ite"}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "distinct"}
# No formula of arithmetic says these, and to drop them could give a wrong answer.
_BEYOND = ("imaginary", "infinite", "irrational", "transcendental", "prime", "composite")
_ZERO = number(0, REAL)
# A float has this many bits. SymPy's may have more, and any exponent.
_FLOAT_BITS = 53


class Translator:
    """Translates the objects of one query, and keeps the symbol of each constant."""

    def __init__(self) -> None:
        self.symbols: dict[Node, Any] = {}
        self._constants: dict[Any, Node] = {}

    def problem(self, formulas: Any) -> Node:
        """A formula or a collection of them, with the assumptions on their free symbols."""
        is_collection = sympy.utilities.iterables.iterable(formulas)
        listed = [sympified(formula) for formula in (formulas if is_collection else [formulas])]
        bodies = [self.formula(formula) for formula in listed]
        return conjunction([self.assumptions(set().union(*(formula.free_symbols for formula in listed))), *bodies])

    def assumptions(self, symbols: Any) -> Node:
        """What is assumed about some symbols."""
        return conjunction([fact for symbol in sympy.ordered(symbols) for fact in self._facts(symbol)])

    def constant(self, symbol: Any, sort: Sort | None = None) -> Node:
        """The constant for a symbol. It is Boolean if that is how it is used first."""
        if symbol not in self._constants:
            # Symbols with different assumptions are different, even if their names are the same.
            names = {node.detail.name for node in self.symbols}
            name = symbol.name
            while name in names:
                name += "'"
            node = constant(name, BOOL if sort == BOOL else INT if symbol.is_integer else REAL)
            self._constants[symbol] = node
            self.symbols[node] = symbol
        node = self._constants[symbol]
        if sort is not None and (node.sort == BOOL) != (sort == BOOL):
            raise Z3Exception(f"{symbol} is used both as a number and as a truth value")
        return node

    def formula(self, item: Any) -> Node:
        """A SymPy Boolean."""
        if isinstance(item, boolalg.BooleanAtom):
            return TRUE if item else FALSE
        if isinstance(item, sympy.Symbol):
            return self.constant(item, BOOL)
        if isinstance(item, sympy.Rel):
            return self._relation(item)
        if isinstance(item, Quantifier):
            return self._quantifier(item)
        if isinstance(item, sympy.Contains):
            return self.formula(item.args[1].as_relational(item.args[0]))
        if type(item) in _CONNECTIVES:
            return operate(_CONNECTIVES[type(item)], *map(self.formula, item.args))
        if isinstance(item, boolalg.Xor):
            return functools.reduce(functools.partial(operate, "xor"), map(self.formula, item.args))
        if isinstance(item, boolalg.Equivalent):
            return chain("=", [self.formula(arg) for arg in item.args])
        raise Z3Exception(f"{item} is no formula; an equation is written Eq(a, b)")

    def term(self, item: Any, domain: list[Node]) -> Node:
        """A SymPy expression as a real term. `domain` gains the conditions under which it is defined."""
        if isinstance(item, sympy.Symbol):
            return convert(self.constant(item, REAL), REAL)
        if isinstance(item, sympy.Rational):
            return number(Fraction(item.p, item.q), REAL)
        if isinstance(item, sympy.Float):
            is_float = item._prec <= _FLOAT_BITS and sys.float_info.min <= abs(float(item)) <= sys.float_info.max
            return number(numerals.exact(float(item) if is_float else str(item)), REAL)
        if isinstance(item, sympy.Piecewise):
            return self._piecewise(item, domain)
        if isinstance(item, sympy.Pow):
            return self._power(item, domain)
        if isinstance(item, sympy.CRootOf) and item.is_real:
            return self._root(item.index + 1, reversed(item.poly.all_coeffs()), domain)
        if isinstance(item, RealRoot):
            return self._root(int(item.args[0]), item.args[1:], domain)
        if isinstance(item, (sympy.AlgebraicNumber, sympy.Poly)):
            return self.term(item.as_expr(), domain)
        if item in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self.term(item.rewrite(sympy.sqrt), domain)
        return self._function(item, domain)

    def _function(self, item: Any, domain: list[Node]) -> Node:
        def args() -> list[Node]:
            return [self.term(arg, domain) for arg in item.args]

        match type(item):
            case sympy.Add:
                return operate("+", *args())
            case sympy.Mul:
                return operate("*", *args())
            case sympy.Abs:
                return absolute(*args())
            case sympy.Max | sympy.Min:
                return functools.reduce(functools.partial(choice, ">" if item.func is sympy.Max else "<"), args())
            case sympy.sign:
                [arg] = args()
                return convert(operate("-", operate(">", arg, _ZERO), operate("<", arg, _ZERO)), REAL)
            case sympy.floor:
                return _floor(*args())
            case sympy.ceiling:
                return operate("-", _floor(operate("-", *args())))
            case sympy.Mod:
                dividend, divisor = args()
                domain.append(operate("distinct", divisor, _ZERO))
                return operate("-", dividend, operate("*", divisor, _floor(operate("/", dividend, divisor))))
            case sympy.re:
                return args()[0]
            case sympy.im:
                return operate("*", _ZERO, *args())
        raise Z3Exception(f"{item} is outside real algebra, which has polynomials, quotients, roots, Abs, Min and Max")

    def _relation(self, item: Any) -> Node:
        op = _RELATIONS[item.rel_op]
        if not all(isinstance(side, sympy.Expr) for side in item.args):
            return operate(op, *map(self.formula, item.args))
        domain: list[Node] = []
        if any(side in (sympy.oo, -sympy.oo) for side in item.args):
            # SymPy writes an unbounded interval in this way. Any finite side compares with infinity as 0 does.
            for side in item.args:
                if not side.is_infinite:
                    self.term(side, domain)
            holds = item.func(*(side if side.is_infinite else 0 for side in item.args))
            return conjunction([*domain, self.formula(holds)])
        relation = operate(op, self.term(item.lhs, domain), self.term(item.rhs, domain))
        return conjunction([*dict.fromkeys(domain), relation])

    def _quantifier(self, item: Any) -> Node:
        body = self.formula(item.args[1])
        bound = [self.constant(symbol) for symbol in dict.fromkeys(item.bound_symbols)]
        premise = self.assumptions(item.bound_symbols)
        if not bound:
            return body
        if isinstance(item, ForAll):
            return bind("forall", bound, body if premise is TRUE else operate("=>", premise, body))
        return bind("exists", bound, conjunction([premise, body]))

    def _piecewise(self, item: Any, domain: list[Node]) -> Node:
        value = _ZERO
        is_defined = FALSE
        for branch, test in reversed(item.args):
            branch_domain: list[Node] = []
            condition = self.formula(test)
            value = operate("ite", condition, self.term(branch, branch_domain), value)
            is_defined = operate("ite", condition, conjunction(branch_domain), is_defined)
        domain.append(is_defined)
        return value

    def _power(self, item: Any, domain: list[Node]) -> Node:
        exponent = self.term(item.exp, domain)
        if exponent.op != "number":
            raise Z3Exception(f"{item} is outside real algebra, since its exponent is no rational number")
        base = self.term(item.base, domain)
        # To SymPy every root of a negative number is complex, an odd one too.
        if exponent.detail.denominator != 1:
            domain.append(operate(">=", base, _ZERO))
        if exponent.detail >= 0:
            return operate("^", base, exponent)
        domain.append(operate("distinct", base, _ZERO))
        divisor = base if exponent.detail == -1 else operate("^", base, number(-exponent.detail, REAL))
        return operate("/", number(1, REAL), divisor)

    def _root(self, index: int, coefficients: Any, domain: list[Node]) -> Node:
        unknown = self.constant(sympy.Dummy("t"), REAL)
        summands = []
        for exponent, coefficient in enumerate(coefficients):
            summands.append(operate("*", self.term(coefficient, domain), operate("^", unknown, number(exponent, REAL))))
        root = bind("root-of", [unknown], operate("+", *summands), index)
        # A comparison is false if the root does not exist.
        domain.append(operate("=", root, root))
        return root

    def _facts(self, symbol: Any) -> list[Node]:
        node = self.constant(symbol)
        assumed = symbol.assumptions0
        is_whole = bool(symbol.is_integer)
        if any(map(assumed.get, _BEYOND)) or symbol.is_real is False or (symbol.is_algebraic and not is_whole):
            raise Z3Exception(f"the assumptions on {symbol} cannot be expressed in real algebra")
        facts = []
        for name, op in (_SIGNS | {"zero": "="}).items():
            if assumed.get(name) is not None:
                fact = operate(op, node, _ZERO)
                facts.append(fact if assumed[name] else operate("not", fact))
        if symbol.is_integer is False:
            facts.append(operate("not", operate("is_int", node)))
        if is_whole and symbol.is_even is not None:
            facts.append(operate("=", operate("mod", node, number(2, INT)), number(int(not symbol.is_even), INT)))
        return facts


def sympified(item: Any) -> Any:
    """A Python number or truth value as SymPy's. A text is refused, since SymPy would run it."""
    try:
        return sympy.sympify(item, strict=True)
    except sympy.SympifyError:
        raise Z3Exception(f"a SymPy object is expected, not {type(item).__name__}") from None


def _floor(node: Node) -> Node:
    return operate("to_real", operate("to_int", node))
