"""Questions about one term: its simplest form, its digits, and a form without quantifiers."""

import itertools
from collections.abc import Mapping
from fractions import Fraction

from .._errors import Z3Exception
from .._syntax import numerals
from .._syntax.infix import infix
from .._syntax.node import BOOL, INT, REAL, Node, constant, constants, number, parts, replace, rewrite
from .._syntax.operators import convert, operate
from .._syntax.sexpr import Sexpr
from .connection import Connection
from .options import Display, connect

# A double has 17 significant digits. With 40, the rounding could differ from that of the exact value once in 10**23.
_FLOAT_DIGITS = 40


def read_reply(connection: Connection, reply: Sexpr) -> Node:
    """A term that the solver has made, with powers and differences where SMT-LIB has products and sums."""
    return rewrite(connection.reader().term(reply), _tidy)


def simplified(node: Node) -> Node:
    """An equivalent term, which is a value if there is one."""
    if node.op in ("number", "true", "false", "element") or node.is_constant:
        return node
    connection = connect({})
    result = read_reply(connection, connection.ask(f"(simplify {connection.writer.term(node)})"))
    # An integer term can come back with fractions in it, as x/2 + x/2 would.
    return node if result.sort == REAL and node.sort == INT and result.op != "number" else convert(result, node.sort)


def eliminated(formula: Node, options: Mapping[str, str]) -> Node:
    """An equivalent formula without quantifiers."""
    # What is equivalent for all real values of a constant is so for the whole ones. The solver takes only reals.
    divides = any(node.op in ("div", "mod") for node in parts([formula]))
    integers = [] if divides else [node for node in constants([formula]) if node.sort == INT]
    reals = {node: constant(f"integer!{node.serial}", REAL) for node in integers}
    connection = connect(options)
    result = read_reply(connection, connection.ask(f"(get-qe {connection.writer.term(replace(formula, reals))})"))
    return replace(convert(result, BOOL), {real: convert(integer, REAL) for integer, real in reals.items()})


def decimal(node: Node, places: int) -> str:
    """A rational or algebraic number, cut off after some places."""
    if node.op == "number":
        return numerals.as_decimal(node.detail, places)
    connection = Connection({"pp.decimal": "true", "pp.decimal_precision": str(places)})
    match connection.ask(f"(simplify {connection.writer.term(node)})"):
        case str(text):
            return text
        case ["-", str(text)]:
            return "-" + text
    raise Z3Exception("this root does not exist")


def approximation(node: Node, places: int) -> Fraction:
    """A number that is within 10**-places of an algebraic one."""
    return numerals.exact(decimal(node, places).rstrip("?"))


def nearest_float(node: Node) -> float:
    """The float for an algebraic number."""
    # The smallest float has 323 zeros after its point.
    for zeros in (10, 330):
        value = approximation(node, zeros + _FLOAT_DIGITS)
        if abs(value) * 10**zeros >= 1:
            break
    return float(value)


def text(node: Node) -> str:
    """A term as z3py prints it, under the options for printing."""
    return infix(node, _number_text)


def _number_text(node: Node) -> str:
    if node.op == "algebraic" or Display.shows_decimals:
        return decimal(node, Display.precision)
    return numerals.as_quotient(node.detail)


def _tidy(node: Node) -> Node:
    if node.op == "*":
        factors = []
        for factor, run in itertools.groupby(node.args):
            exponent = len(list(run))
            factors.append(factor if exponent == 1 else operate("^", factor, number(exponent, INT)))
        return factors[0] if len(factors) == 1 else node.with_args(factors)
    if node.op == "+" and any(map(_negated, node.args[1:])):
        total = node.args[0]
        for summand in node.args[1:]:
            opposite = _negated(summand)
            total = operate("+", total, summand) if opposite is None else operate("-", total, opposite)
        return total
    if node.op == "and":
        return node.with_args(part for arg in node.args for part in (arg.args if arg.op == "and" else [arg]))
    # Where a root does not exist, `distinct` is false, as every comparison is.
    if node.op == "not" and node.args[0].op == "=" and all(part.op != "root-of" for part in parts([node])):
        return operate("distinct", *node.args[0].args)
    return node


def _negated(node: Node) -> Node | None:
    """The opposite of a term that starts with a minus."""
    if node.op == "-" and len(node.args) == 1:
        return node.args[0]
    if node.op == "number" and node.detail < 0:
        return number(-node.detail, node.sort)
    if node.op == "*" and node.args[0].op == "number" and node.args[0].detail < 0:
        return node.with_args([number(-node.args[0].detail, node.sort), *node.args[1:]])
    return None
