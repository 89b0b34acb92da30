"""Observed requests as a measure."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul

from gmpy2 import mpq

from paretoexact.errors import InputError
from paretoexact.exact import ONE, ZERO, Number, Point, nonnegatives
from paretoexact.measures import dominates


@dataclass(frozen=True, init=False)
class Requests:
    """Finitely many requests, each as likely as its weight. Coordinates may be dependent.

    Repeated requests are merged, those of weight 0 dropped, and the rest kept in lexicographic
    order with weights that sum to 1. A cover must dominate each request, but need not hold a*.

    >>> Requests([(2, 8), (1, 16), (2, 8)]).weights
    (mpq(1,3), mpq(2,3))
    """

    points: tuple[Point, ...]
    weights: tuple[mpq, ...]

    def __init__(
        self, points: Iterable[Iterable[Number]], weights: Iterable[Number] | None = None
    ) -> None:
        if isinstance(points, str | bytes | dict) or not isinstance(points, Iterable):
            raise InputError("requests must be a list of points")
        rows = [nonnegatives(point, f"requests[{i}]") for i, point in enumerate(points)]
        masses = (ONE,) * len(rows) if weights is None else nonnegatives(weights, "weights")
        if len(masses) != len(rows):
            raise InputError(f"{len(rows)} requests but {len(masses)} weights")
        merged: dict[Point, mpq] = {}
        for i, (row, mass) in enumerate(zip(rows, masses, strict=True)):
            if len(row) != len(rows[0]):
                raise InputError(f"requests[{i}] has {len(row)} coordinates, not {len(rows[0])}")
            if mass:
                merged[row] = merged.get(row, ZERO) + mass
        if not merged:
            raise InputError("every request has weight 0" if rows else "there are no requests")
        total = sum(merged.values(), ZERO)
        object.__setattr__(self, "points", tuple(sorted(merged)))
        object.__setattr__(self, "weights", tuple(merged[row] / total for row in self.points))

    @cached_property
    def top(self) -> Point:
        return tuple(map(max, zip(*self.points, strict=True)))

    def uncovered(self, points: Sequence[Point]) -> Point | None:
        for request in self.points:
            if not any(dominates(point, request) for point in points):
                return request
        return None

    def shares(self, points: Sequence[Point]) -> Sequence[mpq]:
        shares = [ZERO] * len(points)
        for request, weight in self.atoms():
            for j, point in enumerate(points):
                if dominates(point, request):
                    shares[j] += weight
                    break
        return shares

    def expected_price(self, points: Sequence[Point], prices: Sequence[mpq]) -> mpq:
        order = sorted(range(len(points)), key=prices.__getitem__)
        shares = self.shares([points[j] for j in order])
        return sum(map(mul, shares, sorted(prices)), ZERO)

    def levels(self) -> Sequence[Sequence[mpq]]:
        return [sorted(set(column)) for column in zip(*self.points, strict=True)]

    def atoms(self) -> Iterator[tuple[Point, mpq]]:
        return zip(self.points, self.weights, strict=True)
