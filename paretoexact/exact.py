"""Exact numbers: the one way in from text and from Python values."""

import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from gmpy2 import mpq, mpz

from paretoexact.errors import InputError

Number: TypeAlias = int | str | mpz | mpq | Fraction | Decimal
Point: TypeAlias = tuple[mpq, ...]
Cover: TypeAlias = tuple[Point, ...]

ZERO = mpq(0)
ONE = mpq(1)

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,6}))?")


def _parse(text: str) -> mpq:
    parts = []
    for part in text.split("/", 1):
        match = _DECIMAL.fullmatch(part.strip())
        if not match:
            raise InputError(f"{text!r} is not a number; write it like 3, 0.25, 1/4 or 2.5e-3")
        sign, whole, decimals, exponent = match.groups("")
        parts.append(mpz(sign + whole + decimals) * mpq(10) ** (int(exponent or 0) - len(decimals)))
    if parts[1:] == [0]:
        raise InputError(f"{text!r} divides by zero")
    return parts[0] / parts[1] if parts[1:] else parts[0]


def rational(value: object) -> mpq:
    """The exact value of an integer, a fraction, a decimal or a text. A float is refused.

    >>> rational("0.1")
    mpq(1,10)
    """
    if isinstance(value, mpq):
        return value
    if isinstance(value, str | Decimal):
        return _parse(str(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        raise InputError(f'the float {value} is not exact; write the string "{value}" instead')
    raise InputError(f"{value!r} is not a number")


def nonnegatives(values: Iterable[object], what: str) -> tuple[mpq, ...]:
    """Exact numbers ≥ 0. An error names the entry as `what[i]`."""
    if isinstance(values, str | bytes | dict) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list of numbers")
    result = []
    for i, value in enumerate(values):
        try:
            number = rational(value)
        except InputError as error:
            raise InputError(f"{what}[{i}]: {error}") from None
        if number < 0:
            raise InputError(f"{what}[{i}]: {number} is negative")
        result.append(number)
    return tuple(result)


def product(factors: Iterable[mpq]) -> mpq:
    """The product of many rationals, multiplied in a balanced tree and reduced once."""
    factors = list(factors)
    return mpq(_tree([q.numerator for q in factors]), _tree([q.denominator for q in factors]))


def _tree(factors: list[mpz]) -> mpz:
    while len(factors) > 1:
        odd = factors[-1:] if len(factors) % 2 else []
        factors = [a * b for a, b in zip(factors[::2], factors[1::2], strict=False)] + odd
    return factors[0] if factors else mpz(1)
