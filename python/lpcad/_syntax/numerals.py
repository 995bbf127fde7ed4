"""Rational numbers from Python's numbers, and as text.

Digits pass through `Decimal`, since `int` and `str` refuse more than 4,300 of them.
"""

import numbers
from decimal import Decimal, InvalidOperation
from fractions import Fraction

from .._errors import Z3Exception

# The solver's own limit. It keeps a text like 1e999999999 from filling the memory.
MOST_DIGITS = 1_000_000


def digits(number: int) -> str:
    """An integer in decimal."""
    return format(Decimal(number), "f")


def as_quotient(number: Fraction) -> str:
    """Such as `-1/3` or `2`."""
    if number.denominator == 1:
        return digits(number.numerator)
    return f"{digits(number.numerator)}/{digits(number.denominator)}"


def as_decimal(number: Fraction, places: int) -> str:
    """The decimal, cut off after some places. As in z3, a `?` at the end says that digits are missing."""
    if places < 0:
        raise Z3Exception("the number of places cannot be negative")
    scaled = abs(number) * 10**places
    text = digits(int(scaled)).rjust(places + 1, "0")
    whole = text[: len(text) - places]
    fraction = text[len(text) - places :]
    sign = "-" if number < 0 else ""
    if scaled.denominator == 1:
        return sign + f"{whole}.{fraction.rstrip('0')}".rstrip(".")
    return sign + f"{whole}.{fraction}".rstrip(".") + "?"


def exact(value: object) -> Fraction:
    """The number that a Python value means. A float means its shortest decimal, so that 0.1 is 1/10."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float):
        return _decimal(float.__repr__(value))
    if isinstance(value, (Decimal, numbers.Real)):
        return _decimal(str(value))
    if not isinstance(value, str):
        raise Z3Exception(f"a term or a number is expected, not {type(value).__name__}")
    numerator, slash, denominator = value.partition("/")
    if not slash:
        return _decimal(value)
    if _decimal(denominator) == 0:
        raise Z3Exception(f"{value!r} is no number")
    return _decimal(numerator) / _decimal(denominator)


def _decimal(text: str) -> Fraction:
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise Z3Exception(f"{text!r} is no number") from None
    if not number.is_finite():
        raise Z3Exception(f"{text!r} is no real number")
    if abs(number.adjusted()) > MOST_DIGITS:
        raise Z3Exception(f"a number may have at most {MOST_DIGITS} digits")
    return Fraction(number)
