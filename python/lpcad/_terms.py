"""z3py's classes of terms, with their operators."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from ._backend import algebra
from ._errors import Z3Exception
from ._syntax import numerals, operators
from ._syntax.infix import FUNCTIONS, INFIX
from ._syntax.node import BOOL, FALSE, INT, REAL, TRUE, Node, Sort, Symbol, number
from ._syntax.operators import convert, operate
from ._syntax.writer import Writer

if TYPE_CHECKING:
    from typing_extensions import Self

# What may stand for a term.
Operand: TypeAlias = "ExprRef | bool | int | float | Fraction | Decimal | str"


class Context:
    """z3py needs one for each thread. Here terms belong to none, so it is accepted and has no effect."""


class AstRef:
    """A sort, a function or a term. All are immutable."""

    __slots__ = ()
    ctx = Context()

    def _key(self) -> object:
        raise NotImplementedError

    def eq(self, other: AstRef) -> bool:
        """Whether the two are built in the same way."""
        return isinstance(other, AstRef) and self._key() == other._key()

    def __eq__(self, other: object) -> Any:
        return isinstance(other, AstRef) and self.eq(other)

    def __hash__(self) -> int:
        return hash(self._key())

    def hash(self) -> int:
        """The same for equal terms."""
        return hash(self)

    def translate(self, target: Context) -> Self:
        """The same object, since it belongs to no context."""
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


class SortRef(AstRef):
    """A sort."""

    __slots__ = ("_sort",)

    def __init__(self, sort: Sort) -> None:
        self._sort = sort

    def _key(self) -> object:
        return self._sort

    def name(self) -> str:
        """Such as `Real`."""
        return self._sort.name

    def cast(self, value: Operand) -> ExprRef:
        """A value as a term of this sort."""
        return wrap(convert(node_of(value), self._sort))

    def __repr__(self) -> str:
        return self.name()


class FuncDeclRef(AstRef):
    """A declared function or constant, or the operator of a term."""

    __slots__ = ("_op", "_symbol")

    def __init__(self, symbol: Symbol, op: str = "apply") -> None:
        self._symbol = symbol
        self._op = op

    def _key(self) -> object:
        return self._op, self._symbol

    def name(self) -> str:
        """As in SMT-LIB."""
        return self._symbol.name

    def kind(self) -> str:
        """One of the constants `Z3_OP_...`."""
        is_negation = self._op == "-" and self.arity() == 1
        return "negation" if is_negation else self._op

    def arity(self) -> int:
        """The number of parameters."""
        return len(self._symbol.parameters)

    def domain(self, index: int) -> SortRef:
        """The sort of a parameter."""
        return SortRef(self._symbol.parameters[index])

    def range(self) -> SortRef:
        """The sort of the result."""
        return SortRef(self._symbol.result)

    def __call__(self, *args: Operand | list[Any]) -> Any:
        nodes = nodes_of(args)
        return wrap(operators.call(self._symbol, nodes) if self._op == "apply" else operate(self._op, *nodes))

    def __repr__(self) -> str:
        return INFIX[self._op][0].strip() if self._op in INFIX else FUNCTIONS.get(self._op, self.name())


class ExprRef(AstRef):
    """A term. Its `==` makes an equation; `eq` tells whether two terms are the same."""

    __slots__ = ("_node",)

    def __init__(self, node: Node) -> None:
        self._node = node

    def _key(self) -> object:
        return self._node

    def get_id(self) -> int:
        """A number that only this term has, for as long as it is in use."""
        return self._node.serial

    def sort(self) -> SortRef:
        """Its sort."""
        return SortRef(self._node.sort)

    def decl(self) -> FuncDeclRef:
        """Its function or operator."""
        node = self._node
        if node.op == "apply":
            return FuncDeclRef(node.detail)
        return FuncDeclRef(Symbol(node.op, tuple(arg.sort for arg in node.args), node.sort), node.op)

    def children(self) -> list[Any]:
        """Its arguments."""
        return [wrap(arg) for arg in self._node.args]

    def num_args(self) -> int:
        """The number of its arguments."""
        return len(self._node.args)

    def arg(self, index: int) -> Any:
        """One of its arguments."""
        if not 0 <= index < self.num_args():
            raise Z3Exception(f"the term has no argument {index}")
        return wrap(self._node.args[index])

    def sexpr(self) -> str:
        """In SMT-LIB."""
        writer = Writer()
        writer.name_symbols([self._node])
        return writer.term(self._node)

    def __repr__(self) -> str:
        return algebra.text(self._node)

    def __eq__(self, other: object) -> Any:
        return self._compare("=", other)

    def __ne__(self, other: object) -> Any:
        return self._compare("distinct", other)

    __hash__ = AstRef.__hash__

    def _compare(self, op: str, other: object) -> Any:
        return BoolRef(operate(op, self._node, node_of(other))) if _is_operand(other) else NotImplemented

    def __bool__(self) -> bool:
        node = self._node
        if node.op in ("=", "distinct") and all(arg.op == "element" for arg in node.args):
            return len(set(node.args)) == (1 if node.op == "=" else len(node.args))
        if node.sort == BOOL and node.is_ground:
            node = algebra.simplified(node)
        if node in (TRUE, FALSE):
            return node is TRUE
        # Lists and dictionaries find their items by this.
        if node.op == "=":
            return node.args[0] is node.args[1]
        raise Z3Exception(
            "Symbolic expressions cannot be cast to concrete Boolean values. "
            "Write And(a, b), Or(a, b) and Not(a), and And(0 < x, x < 1) for 0 < x < 1."
        )


class _Summand(ExprRef):
    """The operators that numbers share with Booleans, which count as 1 or 0."""

    __slots__ = ()

    def _forward(self, op: str, other: object) -> Any:
        return wrap(operate(op, self._node, node_of(other))) if _is_operand(other) else NotImplemented

    def _backward(self, op: str, other: object) -> Any:
        return wrap(operate(op, node_of(other), self._node)) if _is_operand(other) else NotImplemented

    def __add__(self, other: Operand) -> ArithRef:
        return self._forward("+", other)

    def __radd__(self, other: Operand) -> ArithRef:
        return self._backward("+", other)

    def __sub__(self, other: Operand) -> ArithRef:
        return self._forward("-", other)

    def __rsub__(self, other: Operand) -> ArithRef:
        return self._backward("-", other)

    def __mul__(self, other: Operand) -> ArithRef:
        return self._forward("*", other)

    def __rmul__(self, other: Operand) -> ArithRef:
        return self._backward("*", other)


class BoolRef(_Summand):
    """A formula."""

    __slots__ = ()

    def __and__(self, other: BoolRef | bool) -> BoolRef:
        return self._forward("and", other)

    def __rand__(self, other: bool) -> BoolRef:
        return self._backward("and", other)

    def __or__(self, other: BoolRef | bool) -> BoolRef:
        return self._forward("or", other)

    def __ror__(self, other: bool) -> BoolRef:
        return self._backward("or", other)

    def __xor__(self, other: BoolRef | bool) -> BoolRef:
        return self._forward("xor", other)

    def __rxor__(self, other: bool) -> BoolRef:
        return self._backward("xor", other)

    def __invert__(self) -> BoolRef:
        return BoolRef(operate("not", self._node))

    def py_value(self) -> bool | None:
        """`True` or `False` for those two, and otherwise `None`."""
        return {TRUE: True, FALSE: False}.get(self._node)


class QuantifierRef(BoolRef):
    """A formula under `ForAll` or `Exists`."""

    __slots__ = ()

    def is_forall(self) -> bool:
        """Whether it is universal."""
        return self._node.op == "forall"

    def is_exists(self) -> bool:
        """Whether it is existential."""
        return self._node.op == "exists"

    def num_vars(self) -> int:
        """The number of its variables."""
        return len(self._node.args) - 1

    def var_name(self, index: int) -> str:
        """The name of a variable."""
        return str(self._node.args[:-1][index].detail.name)

    def var_sort(self, index: int) -> SortRef:
        """The sort of a variable."""
        return SortRef(self._node.args[:-1][index].sort)

    def body(self) -> BoolRef:
        """The formula, in which the variables print by their names."""
        return wrap(self._node.args[-1])

    def children(self) -> list[Any]:
        """The body alone."""
        return [self.body()]


class ArithRef(_Summand):
    """A real or integer term."""

    __slots__ = ()

    def is_int(self) -> bool:
        """Whether its sort is `Int`."""
        return self._node.sort == INT

    def is_real(self) -> bool:
        """Whether its sort is `Real`."""
        return self._node.sort == REAL

    def __truediv__(self, other: Operand) -> ArithRef:
        return self._forward(self._division(other), other)

    def __rtruediv__(self, other: Operand) -> ArithRef:
        return self._backward(self._division(other), other)

    def _division(self, other: object) -> str:
        """As in z3py, the quotient of integers is an integer."""
        return "div" if self.is_int() and _is_operand(other) and node_of(other).sort != REAL else "/"

    def __mod__(self, other: Operand) -> ArithRef:
        return self._forward("mod", other)

    def __rmod__(self, other: Operand) -> ArithRef:
        return self._backward("mod", other)

    def __pow__(self, other: Operand) -> ArithRef:
        return self._forward("^", other)

    def __rpow__(self, other: Operand) -> ArithRef:
        return self._backward("^", other)

    def __neg__(self) -> ArithRef:
        return ArithRef(operate("-", self._node))

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return ArithRef(operators.absolute(self._node))

    def __lt__(self, other: Operand) -> BoolRef:
        return self._forward("<", other)

    def __le__(self, other: Operand) -> BoolRef:
        return self._forward("<=", other)

    def __gt__(self, other: Operand) -> BoolRef:
        return self._forward(">", other)

    def __ge__(self, other: Operand) -> BoolRef:
        return self._forward(">=", other)

    def __float__(self) -> float:
        value = algebra.simplified(self._node) if self._node.is_ground else self._node
        if not value.is_value:
            raise TypeError("only a term with a fixed value converts to a float")
        return float(value.detail) if value.op == "number" else algebra.nearest_float(value)

    def __format__(self, spec: str) -> str:
        return format(float(self) if spec.endswith(tuple("eEfFgG%")) else str(self), spec)


class _Part(int):
    """A numerator or a denominator. To `Fraction` that is an attribute, and in z3py a method."""

    def __call__(self) -> IntNumRef:
        return IntNumRef(number(int(self), INT))


@numbers.Rational.register
class _Rational(ArithRef):
    __slots__ = ()

    @property
    def numerator(self) -> _Part:
        """In lowest terms, with the sign."""
        return _Part(self._node.detail.numerator)

    @property
    def denominator(self) -> _Part:
        """In lowest terms."""
        return _Part(self._node.detail.denominator)

    def as_fraction(self) -> Fraction:
        """The exact value."""
        return Fraction(self._node.detail)

    def as_long(self) -> int:
        """The value, which must be whole."""
        if self.as_fraction().denominator != 1:
            raise Z3Exception(f"{self} is no integer")
        return int(self)

    def as_string(self) -> str:
        """Such as `-1/3`."""
        return numerals.as_quotient(self._node.detail)

    def as_decimal(self, prec: int) -> str:
        """With `prec` places at most. A `?` at the end says that digits are missing."""
        return numerals.as_decimal(self._node.detail, prec)

    def __int__(self) -> int:
        return int(self._node.detail)


class IntNumRef(_Rational):
    """An integer."""

    __slots__ = ()

    def py_value(self) -> int:
        """As an `int`."""
        return int(self)


class RatNumRef(_Rational):
    """A rational number."""

    __slots__ = ()

    def numerator_as_long(self) -> int:
        """As an `int`."""
        return self.as_fraction().numerator

    def denominator_as_long(self) -> int:
        """As an `int`."""
        return self.as_fraction().denominator

    def is_int_value(self) -> bool:
        """Whether it is whole."""
        return self.denominator_as_long() == 1

    def py_value(self) -> float:
        """As a `float`."""
        return float(self)


class AlgebraicNumRef(ArithRef):
    """An irrational root of a polynomial with integer coefficients. Arithmetic on it is exact."""

    __slots__ = ()

    def approx(self, precision: int = 10) -> RatNumRef:
        """A rational number within `10**-precision`."""
        return RatNumRef(number(algebra.approximation(self._node, precision), REAL))

    def as_decimal(self, prec: int) -> str:
        """The first `prec` places, and a `?`."""
        return algebra.decimal(self._node, prec)

    def as_fraction(self) -> Fraction:
        """Raises an exception, since there is none."""
        raise Z3Exception(f"{self} is irrational; approx(places).as_fraction() is a fraction close to it")

    def poly(self) -> list[RatNumRef]:
        """The coefficients of its minimal polynomial, from the constant up."""
        return [RatNumRef(number(coefficient, REAL)) for coefficient in self._node.detail.coefficients]

    def index(self) -> int:
        """Its place among the real roots of that, from 1."""
        return int(self._node.detail.place)

    def py_value(self) -> float:
        """As a `float`."""
        return float(self)


def wrap(node: Node) -> Any:
    """A node as a term of the most special class."""
    if node.sort == BOOL:
        return QuantifierRef(node) if node.op in ("forall", "exists") else BoolRef(node)
    if node.op == "number":
        return IntNumRef(node) if node.sort == INT else RatNumRef(node)
    if node.op == "algebraic":
        return AlgebraicNumRef(node)
    return ExprRef(node) if node.sort.is_declared else ArithRef(node)


def node_of(value: object) -> Node:
    """The node of a term, or of a Python value. An `int` is an integer, and any other number is real."""
    if isinstance(value, ExprRef):
        return value._node
    # NumPy's truth values are of a class of its own.
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
        return operators.truth(bool(value))
    return number(numerals.exact(value), INT if isinstance(value, numbers.Integral) else REAL)


def formula_of(value: object) -> Node:
    """The node of a formula."""
    return convert(node_of(value), BOOL)


def flattened(args: Iterable[object]) -> list[Any]:
    """Some operands, which may be in lists or other collections. A context among them is passed over."""
    operands = []
    for arg in args:
        if isinstance(arg, Iterable) and not isinstance(arg, (str, bytes)):
            operands += flattened(arg)
        elif not isinstance(arg, Context):
            operands.append(arg)
    return operands


def nodes_of(args: Iterable[object]) -> list[Node]:
    """The nodes of the `flattened` operands."""
    return [node_of(operand) for operand in flattened(args)]


def constants_of(args: Iterable[object]) -> list[Node]:
    """The nodes of some different constants."""
    nodes = nodes_of(args)
    for node in nodes:
        if not node.is_constant:
            raise Z3Exception(f"a constant is expected, not {algebra.text(node)}")
    return list(dict.fromkeys(nodes))


def _is_operand(value: object) -> bool:
    """Any other type, such as an array, gets the chance to apply the operator itself."""
    return isinstance(value, (ExprRef, int, float, str, Decimal, numbers.Real))
