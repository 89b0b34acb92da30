"""What arithmetic on long rationals costs, for code that announces its work beforehand."""

from math import isqrt

from gmpy2 import mpq


def length(*numbers: mpq) -> int:
    """The bits in all their numerators and denominators."""
    return sum(q.numerator.bit_length() + q.denominator.bit_length() for q in numbers)


def weight(bits: int) -> int:
    """How many operations on short numbers one on this many bits is worth, with its gcd.

    >>> weight(100), weight(10**6)
    (1, 179677)
    """
    words = bits // 128
    return 1 + words + words * isqrt(words) // 4
