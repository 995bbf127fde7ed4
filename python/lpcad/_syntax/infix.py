"""Terms as z3py prints them."""

from collections.abc import Callable, Iterable

from .node import BINDERS, Node
from .operators import COUNTS
from .recursion import Recursive, run

# The sign of each operator, and how tightly it binds.
INFIX = {
    "^": ("**", 5),
    "*": ("*", 3),
    "/": ("/", 3),
    "div": ("/", 3),
    "mod": ("%", 3),
    "+": (" + ", 2),
    "-": (" - ", 2),
    "=": (" == ", 1),
    "distinct": (" != ", 1),
    "<": (" < ", 1),
    "<=": (" <= ", 1),
    ">": (" > ", 1),
    ">=": (" >= ", 1),
}
NEGATION_POWER = 4
ATOM_POWER = 6
FUNCTIONS = {
    "true": "True",
    "false": "False",
    "and": "And",
    "or": "Or",
    "not": "Not",
    "=>": "Implies",
    "xor": "Xor",
    "ite": "If",
    "distinct": "Distinct",
    "to_real": "ToReal",
    "to_int": "ToInt",
    "is_int": "IsInt",
    "forall": "ForAll",
    "exists": "Exists",
    "root-of": "RootOf",
    "pble": "PbLe",
    "pbge": "PbGe",
    "pbeq": "PbEq",
}
# A term with shared parts can be exponentially long, so `...` stands for what comes after this many pieces.
MOST_PIECES = 1_000_000


def infix(node: Node, write_number: Callable[[Node], str]) -> str:
    """The text of a term."""
    printer = _Printer(write_number)
    run(printer.write(node))
    return "".join(printer.out)


def _power(node: Node) -> int:
    if node.op == "-" and len(node.args) == 1:
        return NEGATION_POWER
    if node.op not in INFIX or (node.op == "distinct" and len(node.args) != 2):
        return ATOM_POWER
    return INFIX[node.op][1]


def _needs_parentheses(parent: Node, place: int) -> bool:
    child = parent.args[place]
    if child.op == "number":
        is_quotient = child.detail.denominator != 1
        is_negative_base = parent.op == "^" and place == 0 and child.detail < 0
        return is_negative_base or (is_quotient and parent.op in ("^", "/"))
    if _power(child) != _power(parent):
        return _power(child) < _power(parent)
    if _power(parent) == INFIX["+"][1]:
        return parent.op == "-" and place > 0
    return not (parent.op == child.op == "*")


class _Printer:
    def __init__(self, write_number: Callable[[Node], str]) -> None:
        self.write_number = write_number
        self.out: list[str] = []

    def write(self, node: Node) -> Recursive[None]:
        if len(self.out) > MOST_PIECES:
            self.out.append("...")
        elif node.op in ("number", "algebraic"):
            self.out.append(self.write_number(node))
        elif node.op == "element":
            self.out.append(node.detail)
        elif _power(node) < ATOM_POWER:
            yield self.operator(node)
        elif node.op in BINDERS:
            yield self.binder(node)
        elif node.op in COUNTS:
            yield self.count(node)
        else:
            self.out.append(FUNCTIONS.get(node.op) or node.detail.name)
            if node.args:
                yield self.sequence("(", node.args, ")")

    def operator(self, node: Node) -> Recursive[None]:
        if _power(node) == NEGATION_POWER:
            self.out.append("-")
        for place, arg in enumerate(node.args):
            if place > 0:
                self.out.append(INFIX[node.op][0])
            yield self.sequence("(", [arg], ")") if _needs_parentheses(node, place) else self.write(arg)

    def binder(self, node: Node) -> Recursive[None]:
        *variables, body = node.args
        self.out.append(FUNCTIONS[node.op])
        if node.op == "root-of":
            yield self.sequence("(", [body, *variables], f", {node.detail})")
        elif len(variables) == 1:
            yield self.sequence("(", node.args, ")")
        else:
            yield self.sequence("([", variables, "], ")
            yield self.sequence("", [body], ")")

    def count(self, node: Node) -> Recursive[None]:
        bound, *weights = node.detail
        self.out.append(FUNCTIONS[node.op] + "((")
        for place, (arg, weight) in enumerate(zip(node.args, weights, strict=True)):
            yield self.sequence(", (" if place else "(", [arg], f", {weight})")
        self.out.append(f"), {bound})")

    def sequence(self, opening: str, nodes: Iterable[Node], closing: str) -> Recursive[None]:
        self.out.append(opening)
        for place, node in enumerate(nodes):
            if place > 0:
                self.out.append(", ")
            yield self.write(node)
        self.out.append(closing)
