"""Recursion of any depth. A sum that is built with `+` is as deep as it is long, and Python allows 1,000 calls."""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")

# A function that writes `yield f(x)` for each recursive call `f(x)`, and gets back the result.
Recursive = Generator[Any, Any, T]


def run(call: Recursive[T]) -> T:
    """The result of such a function."""
    stack: list[Recursive[Any]] = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as end:
            stack.pop()
            result = end.value
    outcome: T = result
    return outcome
