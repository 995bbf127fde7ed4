"""z3py's functions that make sorts, constants and terms."""

from __future__ import annotations

import itertools
import math
import numbers
import operator
import os
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import Z3Exception
from ._syntax import node, numerals, operators
from ._syntax.node import BOOL, INT, REAL, Sort, Symbol
from ._syntax.operators import convert, operate
from ._terms import (
    ArithRef,
    AstRef,
    BoolRef,
    Context,
    ExprRef,
    FuncDeclRef,
    IntNumRef,
    Operand,
    QuantifierRef,
    RatNumRef,
    SortRef,
    constants_of,
    flattened,
    formula_of,
    node_of,
    nodes_of,
    wrap,
)

# Terms may be given one by one, or in collections.
Operands: TypeAlias = "Operand | Iterable[Any] | Context"
Formula: TypeAlias = "BoolRef | bool"

_fresh_numbers = itertools.count()
_interpreter = os.urandom(8).hex()


def main_ctx() -> Context:
    """The context that all terms report."""
    return AstRef.ctx


def BoolSort(ctx: Context | None = None) -> SortRef:
    """The sort of formulas."""
    return SortRef(BOOL)


def IntSort(ctx: Context | None = None) -> SortRef:
    """The sort of integers."""
    return SortRef(INT)


def RealSort(ctx: Context | None = None) -> SortRef:
    """The sort of real numbers."""
    return SortRef(REAL)


def DeclareSort(name: str, ctx: Context | None = None) -> SortRef:
    """A sort about which nothing is known."""
    return SortRef(Sort(_name(name), is_declared=True))


def Const(name: str | int, sort: SortRef) -> Any:
    """The constant with this name and sort."""
    return wrap(node.constant(_name(name), _sort(sort)))


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Any]:
    """Constants for names that are in a list, or separated by spaces."""
    return [Const(name, sort) for name in (names.split() if isinstance(names, str) else names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    """A constant that has not been used before."""
    # A forked process counts on from the same number as its parent.
    symbol = Symbol(f"{prefix}!{next(_fresh_numbers)}", (), _sort(sort), f"{_interpreter}-{os.getpid()}")
    return wrap(operators.call(symbol, []))


def Real(name: str | int, ctx: Context | None = None) -> ArithRef:
    """The real constant with this name."""
    return Const(name, RealSort())


def Reals(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """Several, as in `Reals("a b")`."""
    return Consts(names, RealSort())


def RealVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """Several, named `prefix__0` and so on."""
    return [Real(f"{prefix}__{index}") for index in range(sz)]


def FreshReal(prefix: str = "b", ctx: Context | None = None) -> ArithRef:
    """A real constant that has not been used before."""
    return FreshConst(RealSort(), prefix)


def Int(name: str | int, ctx: Context | None = None) -> ArithRef:
    """The integer constant with this name."""
    return Const(name, IntSort())


def Ints(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """Several, as in `Ints("a b")`."""
    return Consts(names, IntSort())


def IntVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """Several, named `prefix__0` and so on."""
    return [Int(f"{prefix}__{index}") for index in range(sz)]


def FreshInt(prefix: str = "x", ctx: Context | None = None) -> ArithRef:
    """An integer constant that has not been used before."""
    return FreshConst(IntSort(), prefix)


def Bool(name: str | int, ctx: Context | None = None) -> BoolRef:
    """The Boolean constant with this name."""
    return Const(name, BoolSort())


def Bools(names: str | Iterable[str], ctx: Context | None = None) -> list[BoolRef]:
    """Several, as in `Bools("a b")`."""
    return Consts(names, BoolSort())


def BoolVector(prefix: str, sz: int, ctx: Context | None = None) -> list[BoolRef]:
    """Several, named `prefix__0` and so on."""
    return [Bool(f"{prefix}__{index}") for index in range(sz)]


def FreshBool(prefix: str = "b", ctx: Context | None = None) -> BoolRef:
    """A Boolean constant that has not been used before."""
    return FreshConst(BoolSort(), prefix)


def Function(name: str, *sig: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """An unknown function. The sorts of its parameters come first, and that of its result last."""
    sorts = [_sort(sort) for part in sig for sort in (part if isinstance(part, (list, tuple)) else [part])]
    if not sorts:
        raise Z3Exception("a function needs the sort of its result")
    return FuncDeclRef(Symbol(_name(name), tuple(sorts[:-1]), sorts[-1]))


def BoolVal(val: object, ctx: Context | None = None) -> BoolRef:
    """`True` or `False` as a formula."""
    return BoolRef(operators.truth(bool(val)))


def IntVal(val: Operand, ctx: Context | None = None) -> IntNumRef:
    """An integer. As with `int`, a fraction is cut off."""
    return IntNumRef(node.number(int(_rational(val)), INT))


def RealVal(val: Operand, ctx: Context | None = None) -> RatNumRef:
    """A rational number, from any number or a text like `1/3`. A float means its shortest decimal."""
    return RatNumRef(node.number(_rational(val), REAL))


def RatVal(a: Operand, b: Operand, ctx: Context | None = None) -> RatNumRef:
    """The rational number a/b."""
    if _rational(b) == 0:
        raise Z3Exception("the denominator is zero")
    return RealVal(_rational(a) / _rational(b))


Q = RatVal


def And(*args: Operands) -> BoolRef:
    """That all hold."""
    return wrap(operate("and", *nodes_of(args)))


def Or(*args: Operands) -> BoolRef:
    """That at least one holds."""
    return wrap(operate("or", *nodes_of(args)))


def Not(a: Formula, ctx: Context | None = None) -> BoolRef:
    """That it does not hold."""
    return _apply("not", a)


def Implies(a: Formula, b: Formula, ctx: Context | None = None) -> BoolRef:
    """That `b` holds if `a` does."""
    return _apply("=>", a, b)


def Xor(a: Formula, b: Formula, ctx: Context | None = None) -> BoolRef:
    """That exactly one holds."""
    return _apply("xor", a, b)


def If(a: Formula, b: Operand, c: Operand, ctx: Context | None = None) -> Any:
    """`b` if `a` holds, and otherwise `c`."""
    return _apply("ite", a, b, c)


def Distinct(*args: Operands) -> BoolRef:
    """That no two are equal."""
    return wrap(operate("distinct", *nodes_of(args)))


def Sum(*args: Operands) -> Any:
    """The sum. That of Python's integers alone is one too."""
    return _fold("+", sum, args)


def Product(*args: Operands) -> Any:
    """The product. That of Python's integers alone is one too."""
    return _fold("*", math.prod, args)


def _fold(op: str, in_python: Callable[[list[Any]], int], args: Iterable[object]) -> Any:
    operands = flattened(args)
    if all(isinstance(operand, numbers.Integral) for operand in operands):
        return in_python([operator.index(operand) for operand in operands])
    return wrap(operate(op, *map(node_of, operands)))


def Abs(arg: Operand) -> ArithRef:
    """The absolute value."""
    return wrap(operators.absolute(node_of(arg)))


def Sqrt(a: Operand, ctx: Context | None = None) -> ArithRef:
    """The square root. That of a negative number is some unknown value."""
    return _apply("^", a, Fraction(1, 2))


def Cbrt(a: Operand, ctx: Context | None = None) -> ArithRef:
    """The real cube root."""
    return _apply("^", a, Fraction(1, 3))


def RootOf(polynomial: ArithRef, unknown: ArithRef, index: int) -> ArithRef:
    """A real root, counted from 1 and with multiplicity. A comparison with a root that does not exist is false."""
    if not isinstance(index, int) or index < 1:
        raise Z3Exception("roots are counted from 1")
    unknowns = constants_of([wrap(convert(node_of(unknown), REAL))])
    return wrap(node.bind("root-of", unknowns, convert(node_of(polynomial), REAL), index))


def ToReal(a: Operand) -> ArithRef:
    """An integer term as a real one."""
    return _apply("to_real", a)


def ToInt(a: Operand) -> ArithRef:
    """The greatest integer that is not above it."""
    return _apply("to_int", a)


def IsInt(a: Operand) -> BoolRef:
    """That it is whole."""
    return _apply("is_int", a)


def ForAll(vs: ExprRef | Iterable[ExprRef], body: Formula, *hints: object, **named_hints: object) -> QuantifierRef:
    """That the body holds for all values of some constants. z3py's patterns and weights are accepted, and ignored."""
    return _quantifier("forall", vs, body)


def Exists(vs: ExprRef | Iterable[ExprRef], body: Formula, *hints: object, **named_hints: object) -> QuantifierRef:
    """That the body holds for some values of some constants."""
    return _quantifier("exists", vs, body)


def MultiPattern(*args: ExprRef) -> tuple[ExprRef, ...]:
    """A hint for `ForAll`, which ignores it."""
    return args


def AtMost(*args: Operands) -> BoolRef:
    """That at most k formulas hold. The last argument is k."""
    return _count("pble", [(wrap(formula), 1) for formula in nodes_of(args[:-1])], args[-1] if args else None)


def AtLeast(*args: Operands) -> BoolRef:
    """That at least k formulas hold. The last argument is k."""
    return _count("pbge", [(wrap(formula), 1) for formula in nodes_of(args[:-1])], args[-1] if args else None)


def PbLe(args: Iterable[tuple[Formula, int]], k: int, ctx: Context | None = None) -> BoolRef:
    """That the weights of the true formulas add up to at most k."""
    return _count("pble", args, k)


def PbGe(args: Iterable[tuple[Formula, int]], k: int, ctx: Context | None = None) -> BoolRef:
    """That the weights of the true formulas add up to at least k."""
    return _count("pbge", args, k)


def PbEq(args: Iterable[tuple[Formula, int]], k: int, ctx: Context | None = None) -> BoolRef:
    """That the weights of the true formulas add up to k."""
    return _count("pbeq", args, k)


def substitute(t: ExprRef, *m: tuple[ExprRef, Operand] | Iterable[tuple[ExprRef, Operand]]) -> Any:
    """Replaces the first term of each pair by the second, all at once."""
    pairs: list[Any] = list(m)
    if len(pairs) == 1 and not (isinstance(pairs[0], tuple) and pairs[0] and isinstance(pairs[0][0], ExprRef)):
        pairs = list(pairs[0])
    if not all(isinstance(pair, (tuple, list)) and len(pair) == 2 for pair in pairs):
        raise Z3Exception("pairs of terms are expected")
    replacements = {node_of(old): convert(node_of(new), node_of(old).sort) for old, new in pairs}
    if replacements.keys() & _bound_in(node_of(t)):
        raise Z3Exception("a bound variable cannot be replaced")
    return wrap(node.replace(node_of(t), replacements))


def _bound_in(root: node.Node) -> set[node.Node]:
    return {variable for part in node.parts([root]) if part.op in node.BINDERS for variable in part.args[:-1]}


def _apply(op: str, *args: object) -> Any:
    return wrap(operate(op, *map(node_of, args)))


def _quantifier(op: str, variables: object, body: object) -> QuantifierRef:
    bound = constants_of([variables])
    if not bound:
        raise Z3Exception("a quantifier needs at least one variable")
    return QuantifierRef(node.bind(op, bound, formula_of(body)))


def _count(op: str, args: Iterable[tuple[Formula, int]], bound: object) -> BoolRef:
    pairs = list(args)
    weights = [_integer(weight) for _, weight in pairs]
    return BoolRef(operators.count(op, _integer(bound), weights, [formula_of(formula) for formula, _ in pairs]))


def _rational(value: object) -> Fraction:
    return value.as_fraction() if isinstance(value, (IntNumRef, RatNumRef)) else numerals.exact(value)


def _integer(value: object) -> int:
    return RealVal(_rational(value)).as_long()


def _name(name: object) -> str:
    if not isinstance(name, (str, int)):
        raise Z3Exception(f"a name is expected, not {type(name).__name__}")
    return name if isinstance(name, str) else f"k!{name}"


def _sort(sort: object) -> Sort:
    if not isinstance(sort, SortRef):
        raise Z3Exception(f"a sort is expected, not {type(sort).__name__}")
    return sort._sort
