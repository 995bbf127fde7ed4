"""SMT-LIB text as nested lists."""

import re
from typing import TypeAlias

from .._errors import Z3Exception

Sexpr: TypeAlias = "str | list[Sexpr]"

# A comment, a parenthesis, a quoted symbol, a string, a word, or an opening quote that is never closed.
_TOKEN = re.compile(r';[^\n\r]*|[()]|\|[^|]*\||"[^"]*"(?:"[^"]*")*|[^\s()|";]+|[|"]')


def parse(text: str) -> list[Sexpr]:
    """The expressions in a text. Symbols keep their bars, and strings their quotes."""
    stack: list[list[Sexpr]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            finished = stack.pop()
            stack[-1].append(finished)
        elif token in (")", "|", '"'):
            raise Z3Exception(f"a {token} has no partner")
        elif token[0] != ";":
            stack[-1].append(token)
    if len(stack) > 1:
        raise Z3Exception("a ( has no partner")
    return stack[0]


def word(item: Sexpr) -> str:
    """A symbol or a string, without its bars or quotes."""
    if not isinstance(item, str):
        raise Z3Exception(f"a name is expected, not {outline(item)}")
    if item[0] == '"':
        return item[1:-1].replace('""', '"')
    return item.strip("|")


def items(item: Sexpr) -> list[Sexpr]:
    """The items of a list."""
    if isinstance(item, str):
        raise Z3Exception(f"a list is expected, not {item}")
    return item


def outline(item: Sexpr) -> str:
    """The top of an expression, for messages."""
    if isinstance(item, str):
        return item
    return "(" + " ".join(part if isinstance(part, str) else "(...)" for part in item) + ")"
