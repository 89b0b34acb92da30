"""Every cover that costs at most γ: all the witnesses of a decision instance.

The points are filled in one coordinate at a time, the dearest first. What a request pays for the
coordinates so far is at least the price of the cheapest partial point that dominates it there, and
for each later coordinate at least c_i·x_i. A branch ends once the mean of that exceeds γ.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, combinations_with_replacement, groupby, product
from math import prod
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from paretoexact.evaluation.signatures import Masses, coordinate_masses, extend
from paretoexact.exact import ONE, ZERO, Cover, Point
from paretoexact.instance import Instance


class _Partial(NamedTuple):
    """The points so far, in increasing order and with a* last, and their signatures' masses."""

    points: Cover
    prices: Sequence[mpq]
    masses: Masses

    def cost(self) -> mpq:
        offers = sorted((price, 1 << j) for j, price in enumerate(self.prices))
        total = ZERO
        for signature, mass in self.masses.items():
            for price, bit in offers:
                if signature & bit:
                    total += mass * price
                    break
        return total


def _columns(points: Cover, values: Sequence[mpq]) -> Iterator[Point]:
    """The next coordinates that keep the points in order, so that each set is met once."""
    ties = [len(list(equal)) for _, equal in groupby(points[:-1])]
    for blocks in product(*(combinations_with_replacement(values, tie) for tie in ties)):
        yield (*chain.from_iterable(blocks), values[-1])


def covers_within(instance: Instance, gamma: mpq) -> Iterator[Cover | None]:
    """Each set of at most k points on the support's grid that holds a* and costs at most γ.

    The points of a cover come in increasing order. The search yields None for each other branch
    that it looks at, so that its caller can stop it at any time.

    >>> from paretoexact import Product
    >>> instance = Instance(Product.binary(["1/2", "1/3"]), [3, 1], k=2)
    >>> sorted(tuple(map(int, cover[0])) for cover in covers_within(instance, mpq(3)) if cover)
    [(0, 0), (0, 1)]
    """
    marginals, costs = instance.discrete_marginals(), instance.costs
    order = sorted(range(instance.n), key=lambda i: -costs[i])
    place = sorted(range(instance.n), key=order.__getitem__)
    means = [
        c * sum(map(mul, m.values, m.probabilities)) for c, m in zip(costs, marginals, strict=True)
    ]
    allowance = [gamma - sum(means)]
    for i in order:
        allowance.append(allowance[-1] + means[i])
    masses_of = cache(lambda i, column: coordinate_masses(marginals[i], column))

    def children(partial: _Partial) -> Iterator[_Partial]:
        i = order[len(partial.points[0])]
        for column in _columns(partial.points, marginals[i].values):
            yield _Partial(
                tuple((*point, b) for point, b in zip(partial.points, column, strict=True)),
                [price + costs[i] * b for price, b in zip(partial.prices, column, strict=True)],
                extend(partial.masses, masses_of(i, column)),
            )

    k = min(instance.k, prod(len(marginal.values) for marginal in marginals))
    stack = [children(_Partial(((),) * k, [ZERO] * k, {(1 << k) - 1: ONE}))]
    while stack:
        partial, cover = next(stack[-1], None), None
        if partial is None:
            stack.pop()
        elif partial.cost() <= allowance[len(stack)]:
            # A cover of fewer than k points is met once, with a* as the only repeated point.
            free = [point for point in partial.points if point != partial.points[-1]]
            if len(stack) < instance.n:
                stack.append(children(partial))
            elif len(set(free)) == len(free):
                points = (*free, partial.points[-1])
                cover = tuple(sorted(tuple(point[at] for at in place) for point in points))
        yield cover
