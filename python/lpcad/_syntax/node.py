"""The shared graph of all terms. Equal terms are the same object."""

from __future__ import annotations

import itertools
import os
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple


class Sort(NamedTuple):
    """A sort. A declared one is different from a built-in one of the same name."""

    name: str
    is_declared: bool = False


BOOL = Sort("Bool")
INT = Sort("Int")
REAL = Sort("Real")


class Symbol(NamedTuple):
    """A declared function, or with no parameters a constant."""

    name: str
    parameters: tuple[Sort, ...]
    result: Sort
    origin: str = ""
    """For a fresh constant, a mark of the process that made it. Another may use the same name."""


class Variable(NamedTuple):
    """A bound variable. Its height is that of its binder, which is above all binders in the body.

    So a term that is put into a body is never captured, and equal quantifiers are the same node.
    """

    name: str
    height: int


class Algebraic(NamedTuple):
    """An irrational number: its minimal polynomial from the constant up, and its place among the roots, from 1."""

    coefficients: tuple[int, ...]
    place: int


# The arguments of these are their variables, and then the body.
BINDERS = frozenset({"forall", "exists", "root-of"})
VALUES = frozenset({"number", "algebraic", "element", "true", "false"})


class Node:
    """A term. Operators have their names in SMT-LIB, and these have a `detail`:

    - `number`, `algebraic`, `apply` and `variable`: a Fraction, Algebraic, Symbol and Variable;
    - `element`: the name of a value of a declared sort;
    - `root-of`: the root's place, from 1;
    - `pble`, `pbge` and `pbeq`: the bound, and then the weights.
    """

    __slots__ = ("__weakref__", "args", "detail", "height", "is_ground", "op", "serial", "sort")

    def __init__(self, op: str, sort: Sort, args: tuple[Node, ...], detail: object) -> None:
        self.op = op
        self.sort = sort
        self.args = args
        self.detail: Any = detail
        self.serial = next(_serials)
        # How deeply binders are nested, and whether there is no symbol or variable.
        self.height = 0
        self.is_ground = op not in ("apply", "variable")
        for arg in args:
            self.height = max(self.height, arg.height)
            self.is_ground &= arg.is_ground
        if op in BINDERS:
            self.height = max(self.height, args[0].detail.height)

    @property
    def is_constant(self) -> bool:
        """Whether this is a declared constant."""
        return self.op == "apply" and not self.args

    @property
    def is_value(self) -> bool:
        """Whether this is a number, a truth value or an element of a declared sort."""
        return self.op in VALUES

    def with_args(self, args: Iterable[Node]) -> Node:
        """The same operator on other arguments of the same sorts."""
        return make(self.op, self.sort, tuple(args), self.detail)

    def __reduce__(self) -> tuple[Any, ...]:
        # A flat list, since pickle recurses.
        places = {node: place for place, node in enumerate(parts([self]))}
        return _unflatten, ([(node.op, node.sort, [places[arg] for arg in node.args], node.detail) for node in places],)


_serials = itertools.count()
_nodes: weakref.WeakValueDictionary[tuple[object, ...], Node] = weakref.WeakValueDictionary()
_lock = threading.RLock()
os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def make(op: str, sort: Sort, args: tuple[Node, ...] = (), detail: object = None) -> Node:
    """The one node with these fields. Sorts are not checked."""
    key = (op, sort, detail, *[arg.serial for arg in args])
    with _lock:
        node = _nodes.get(key)
        if node is None:
            node = _nodes[key] = Node(op, sort, args, detail)
        return node


TRUE = make("true", BOOL)
FALSE = make("false", BOOL)


def number(value: Fraction | int, sort: Sort) -> Node:
    """A rational number."""
    return make("number", sort, (), Fraction(value))


def constant(name: str, sort: Sort) -> Node:
    """A declared constant."""
    return make("apply", sort, (), Symbol(name, (), sort))


def parts(roots: Iterable[Node], enters: Callable[[Node], bool] = lambda _: True) -> Iterator[Node]:
    """Each part of some terms once, after its own parts. Those of a node that is not entered are left out."""
    seen: set[Node] = set()
    stack: list[tuple[Node | None, Iterator[Node]]] = [(None, iter(roots))]
    while stack:
        parent, rest = stack[-1]
        for node in rest:
            if node not in seen:
                seen.add(node)
                stack.append((node, iter(node.args if enters(node) else ())))
                break
        else:
            stack.pop()
            if parent is not None:
                yield parent


def constants(roots: Iterable[Node]) -> list[Node]:
    """The free constants of some terms, from left to right."""
    return [node for node in parts(roots) if node.is_constant]


def symbols(roots: Iterable[Node]) -> list[Symbol]:
    """The constants and functions in some terms."""
    return list(dict.fromkeys(node.detail for node in parts(roots) if node.op == "apply"))


def rewrite(root: Node, change: Callable[[Node], Node]) -> Node:
    """Applies `change` to each part, after its own parts have been changed."""
    done: dict[Node, Node] = {}
    for node in parts([root]):
        done[node] = change(node.with_args(done[arg] for arg in node.args) if node.args else node)
    return done[root]


def replace(root: Node, replacements: dict[Node, Node]) -> Node:
    """Replaces some parts, all at once."""
    done = dict(replacements)
    for node in parts([root], lambda part: part not in replacements):
        if node not in done:
            done[node] = node.with_args(done[arg] for arg in node.args) if node.args else node
    return done[root]


def bind(op: str, bound: list[Node], body: Node, detail: object = None) -> Node:
    """A binder over some constants."""
    variables = {old: make("variable", old.sort, (), Variable(old.detail.name, body.height + 1)) for old in bound}
    return make(op, body.sort, (*variables.values(), replace(body, variables)), detail)


def _unflatten(rows: list[tuple[str, Sort, list[int], object]]) -> Node:
    nodes: list[Node] = []
    for op, sort, places, detail in rows:
        nodes.append(make(op, sort, tuple(nodes[place] for place in places), detail))
    return nodes[-1]
