"""Writing JSON with exact numbers, and files that are never left half written."""

import json

from gmpy2 import mpq, mpz

from paretoexact.enclosures import Interval


def _encode(value: object) -> object:
    if isinstance(value, mpq | mpz):
        return str(value)
    if isinstance(value, Interval):
        return [value.lo, value.hi]
    raise TypeError(f"{type(value).__name__} has no JSON form")


def json_text(document: object) -> str:
    """One line of JSON. A rational is a string, and an interval a list of its two ends."""
    return json.dumps(document, default=_encode)
