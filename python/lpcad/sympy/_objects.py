"""What SymPy lacks: quantifiers, and the roots of polynomials with parameters."""

from __future__ import annotations

from typing import Any

import sympy
from sympy.logic.boolalg import Boolean, as_Boolean

from .._errors import Z3Exception


def symbol_list(symbols: Any) -> list[Any]:
    """One symbol, or several."""
    listed = list(symbols) if sympy.utilities.iterables.iterable(symbols) else [symbols]
    for symbol in listed:
        if not isinstance(symbol, sympy.Symbol):
            raise Z3Exception(f"a SymPy symbol is expected, not {symbol!r}")
    return listed


class Quantifier(Boolean):
    """A formula in which some symbols are bound. They range over the values that their assumptions allow."""

    def __new__(cls, symbols: Any, body: Any) -> Any:
        return Boolean.__new__(cls, sympy.Tuple(*symbol_list(symbols)), as_Boolean(body))

    @property
    def bound_symbols(self) -> list[Any]:
        """The symbols that it binds."""
        return list(self.args[0])

    @property
    def free_symbols(self) -> set[Any]:
        """The others."""
        return set(self.args[1].free_symbols) - set(self.bound_symbols)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        if old.free_symbols & set(self.bound_symbols):
            return self
        # A bound symbol that the new term has too makes way for it.
        clashes = new.free_symbols & set(self.bound_symbols)
        symbols, body = self.xreplace(
            {symbol: sympy.Dummy(symbol.name, **symbol.assumptions0) for symbol in clashes}
        ).args
        return self.func(symbols, body.subs(old, new))


class ForAll(Quantifier):
    """`ForAll(x, body)` or `ForAll([x, y], body)`."""


class Exists(Quantifier):
    """`Exists(x, body)` or `Exists([x, y], body)`."""


class RealRoot(sympy.Function):
    """`RealRoot(k, c0, c1, ...)` is the k-th real root of `c0 + c1*t + ...`, from 1 and counted with multiplicity.

    It turns into a number once its coefficients are rational, provided that the root exists.
    """

    @classmethod
    def eval(cls, index: Any, *coefficients: Any) -> Any:
        """SymPy calls this to make one."""
        if not all(coefficient.is_Rational for coefficient in coefficients):
            return None
        roots = sympy.Poly(coefficients[::-1], sympy.Symbol("t")).real_roots()
        return roots[index - 1] if 1 <= index <= len(roots) else None
