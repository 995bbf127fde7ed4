"""Applying operators: the checks of sorts, and z3py's conversions between them."""

import itertools
from collections.abc import Sequence

from .._errors import Z3Exception
from .node import BOOL, FALSE, INT, REAL, TRUE, Node, Sort, Symbol, make, number

CONNECTIVES = frozenset({"and", "or", "not", "=>", "xor"})
ORDERS = frozenset({"<", "<=", ">", ">="})
COUNTS = frozenset({"pble", "pbge", "pbeq"})
# The sorts of the arguments and of the result.
SIGNATURES = {
    "/": (REAL, REAL),
    "div": (INT, INT),
    "mod": (INT, INT),
    "to_real": (INT, REAL),
    "to_int": (REAL, INT),
    "is_int": (REAL, BOOL),
}
# The number of arguments, where it is fixed.
ARITIES = {"not": 1, "to_real": 1, "to_int": 1, "is_int": 1, "ite": 3}
ARITIES |= dict.fromkeys(["=>", "xor", "=", "/", "div", "mod", "^", *ORDERS], 2)
OPERATORS = frozenset({*CONNECTIVES, *ARITIES, "+", "-", "*", "distinct"})


def convert(node: Node, sort: Sort) -> Node:
    """A term as one of this sort. A Boolean can be 1 or 0, and an integer can be real."""
    if node.sort == sort:
        return node
    if node.sort == BOOL and sort in (INT, REAL):
        return make("ite", sort, (node, number(1, sort), number(0, sort)))
    if node.sort in (INT, REAL) and node.op == "number" and sort in (INT, REAL) and node.detail.denominator == 1:
        return number(node.detail, sort)
    if node.sort == INT and sort == REAL:
        return make("to_real", REAL, (node,))
    raise Z3Exception(f"a term of sort {sort.name} is expected, not one of sort {node.sort.name}")


def numeric_sort(args: Sequence[Node]) -> Sort:
    """The sort in which arithmetic on these terms takes place."""
    return REAL if any(arg.sort == REAL for arg in args) else INT


def operate(op: str, *args: Node) -> Node:
    """Applies one of `OPERATORS`."""
    if len(args) != ARITIES.get(op, len(args)) or (not args and op not in ("and", "or")):
        raise Z3Exception(f"'{op}' cannot take {len(args)} arguments")
    if op in CONNECTIVES:
        return make(op, BOOL, _converted(args, BOOL))
    if op in SIGNATURES:
        parameter, result = SIGNATURES[op]
        return make(op, result, _converted(args, parameter))
    if op in ("=", "distinct"):
        return make(op, BOOL, _alike(args))
    if op == "ite":
        branches = _alike(args[1:])
        return make(op, branches[0].sort, (convert(args[0], BOOL), *branches))
    sort = numeric_sort(args)
    if op == "^" and not (args[1].op == "number" and args[1].detail >= 0):
        sort = REAL
    return make(op, BOOL if op in ORDERS else sort, _converted(args, sort))


def call(symbol: Symbol, args: Sequence[Node]) -> Node:
    """Applies a declared function."""
    if len(args) != len(symbol.parameters):
        raise Z3Exception(f"'{symbol.name}' takes {len(symbol.parameters)} arguments, not {len(args)}")
    return make("apply", symbol.result, tuple(map(convert, args, symbol.parameters)), symbol)


def count(op: str, bound: int, weights: Sequence[int], args: Sequence[Node]) -> Node:
    """Compares the sum of the weights of the true formulas with a bound."""
    if len(weights) != len(args) or not args:
        raise Z3Exception("at least one formula is expected, and a weight for each")
    return make(op, BOOL, _converted(args, BOOL), (bound, *weights))


def conjunction(args: Sequence[Node]) -> Node:
    """That all hold, without a needless `and`."""
    needed = [convert(arg, BOOL) for arg in args if arg is not TRUE]
    if not needed:
        return TRUE
    return needed[0] if len(needed) == 1 else operate("and", *needed)


def chain(op: str, args: Sequence[Node]) -> Node:
    """That each term is in a relation with the next."""
    return conjunction([operate(op, left, right) for left, right in itertools.pairwise(args)])


def absolute(arg: Node) -> Node:
    """The absolute value."""
    return operate("ite", operate(">", arg, number(0, INT)), arg, operate("-", arg))


def choice(order: str, left: Node, right: Node) -> Node:
    """The greater of two terms for `>`, and the lesser for `<`."""
    return operate("ite", operate(order, left, right), left, right)


def truth(value: bool) -> Node:
    """`true` or `false`."""
    return TRUE if value else FALSE


def _converted(args: Sequence[Node], sort: Sort) -> tuple[Node, ...]:
    return tuple([convert(arg, sort) for arg in args])


def _alike(args: Sequence[Node]) -> tuple[Node, ...]:
    sort = args[0].sort
    if not sort.is_declared and any(arg.sort != sort for arg in args):
        sort = numeric_sort(args)
    return _converted(args, sort)
