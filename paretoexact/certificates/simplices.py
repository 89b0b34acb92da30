"""The rule `simplices`: the uniform measure on a box, by Bernstein coefficients.

Scale the box to the unit cube. The k − 1 points besides the top have N = n·(k − 1) coordinates in
all, and each *ranking* of those is a simplex. With the points listed by price, what a cover saves
against the top's price is there a polynomial of degree n + 1:

    Σ over sets J ≠ ∅ of points: (−1)^(|J|+1) · (saving of J's last) · (volume below all of J).

A polynomial on a simplex is a weighted mean of its Bernstein coefficients, so it is at most the
largest. A proof splits each simplex along edges until that bound is good enough.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product
from math import comb, factorial
from typing import TypeAlias

from gmpy2 import mpq

from paretoexact.certificates.steps import Context, InvalidStep, Step, index, items, number
from paretoexact.distributions import Uniform
from paretoexact.exact import ZERO, Point
from paretoexact.instance import Instance
from paretoexact.measures import Product

MAX_VARIABLES = 8

Ranking: TypeAlias = tuple[tuple[int, ...], ...]
"""For each point, the ranks of its coordinates among all N, from 0 for the least."""


def uniform_sides(instance: Instance) -> list[Uniform] | None:
    """The marginals, if the measure is uniform on a box."""
    marginals = instance.measure.marginals if isinstance(instance.measure, Product) else ()
    sides = [marginal for marginal in marginals if isinstance(marginal, Uniform)]
    return sides if len(sides) == instance.n else None


def cube_costs(sides: Sequence[Uniform], costs: Point) -> Point:
    """The costs per unit once the box is scaled to the unit cube, which keeps every saving."""
    return tuple(c * (side.high - side.low) for c, side in zip(costs, sides, strict=True))


class Simplices:
    """The saving of `free` points in the unit cube, as lists of Bernstein coefficients.

    A coefficient belongs to a multiset of n + 1 vertices. At vertex v of a ranking's simplex, the
    coordinates of rank v and above are 1 and the others 0.
    """

    def __init__(self, costs: Point, free: int) -> None:
        self.costs, self.n, self.free = costs, len(costs), free
        self.vertices = range(self.n * free + 1)
        self.multisets = list(combinations_with_replacement(self.vertices, self.n + 1))
        self._positions = {multiset: p for p, multiset in enumerate(self.multisets)}
        self._lines = {edge: self._lines_along(*edge) for edge in combinations(self.vertices, 2)}

    def position(self, *vertices: int) -> int:
        """Where these vertices' coefficient stands in a list."""
        return self._positions[tuple(sorted(vertices))]

    def rankings(self) -> Iterator[Ranking]:
        """In lexicographic order, all but those with a point wholly below an earlier one."""
        for ranks in permutations(range(self.n * self.free)):
            ranking = tuple(ranks[j * self.n : (j + 1) * self.n] for j in range(self.free))
            if not any(all(map(int.__gt__, a, b)) for a, b in combinations(ranking, 2)):
                yield ranking

    def coefficients(self, ranking: Ranking) -> list[mpq]:
        """A product of linear factors has the mean, over all matchings of factors to vertices."""
        sums = [ZERO] * len(self.multisets)
        for size in range(1, self.free + 1):
            for points in combinations(ranking, size):
                ones = [range(min(ranks) + 1) for ranks in zip(*points, strict=True)]
                for v in self.vertices:
                    saving = sum(c for c, r in zip(self.costs, points[-1], strict=True) if r < v)
                    for others in product(*ones) if saving else ():
                        sums[self.position(v, *others)] += saving if size % 2 else -saving
        return [mpq(s) / _orderings(m) for s, m in zip(sums, self.multisets, strict=True)]

    def split(self, whole: list[mpq], i: int, j: int, t: mpq) -> tuple[list[mpq], list[mpq]]:
        """De Casteljau: the parts where (1 − t)·v_i + t·v_j replaces v_j, and v_i. Needs i < j."""
        first, second = whole.copy(), whole.copy()
        for line in self._lines[i, j]:
            row = [whole[p] for p in line]
            for s in range(1, len(line)):
                row = [a + t * (b - a) for a, b in pairwise(row)]
                first[line[s]], second[line[-1 - s]] = row[0], row[-1]
        return first, second

    def _lines_along(self, i: int, j: int) -> list[list[int]]:
        """From each multiset with i but not j, the positions met as its i turn into j."""
        lines = []
        for multiset in self.multisets:
            if i in multiset and j not in multiset:
                rest, copies = [v for v in multiset if v != i], multiset.count(i)
                steps = ([i] * (copies - s) + [j] * s for s in range(copies + 1))
                lines.append([self.position(*rest, *step) for step in steps])
        return lines


def _orderings(multiset: tuple[int, ...]) -> int:
    count = factorial(len(multiset))
    for v in set(multiset):
        count //= factorial(multiset.count(v))
    return count


def _largest_leaf(simplices: Simplices, root: list[mpq], tree: object, context: Context) -> mpq:
    """The largest coefficient on any part. The tree lists [i, j, t] or [] for each, in preorder."""
    largest, pending = ZERO, [root]
    for node in map(items, items(tree)):
        if not pending:
            raise InvalidStep("a tree goes on after its last leaf")
        part = pending.pop()
        if not node:
            largest = max(largest, *part)
            continue
        i, j = (index(v, len(simplices.vertices)) for v in items(node, 3)[:2])
        t = number(node[2])
        if i >= j or not 0 < t < 1:
            raise InvalidStep("a split [i, j, t] needs i < j and 0 < t < 1")
        context.spend(3 * len(part) * (1 + _bits(t, *part) // 256))
        pending += reversed(simplices.split(part, i, j, t))
    if pending:
        raise InvalidStep("a tree ends before its last leaf")
    return largest


def _bits(*numbers: mpq) -> int:
    return max(q.denominator for q in numbers).bit_length()


def check_simplices(step: Step, context: Context) -> None:
    trees = items(step.fields("trees")[0])
    instance, sides = context.instance, uniform_sides(context.instance)
    if sides is None:
        raise InvalidStep("this rule needs every marginal to be uniform")
    variables = instance.n * (step.k - 1)
    if not 1 <= variables <= MAX_VARIABLES:
        raise InvalidStep(f"this rule needs n·(k − 1) to be from 1 to {MAX_VARIABLES}")
    context.spend(factorial(variables) + variables**2 * comb(variables + instance.n + 1, variables))
    simplices = Simplices(cube_costs(sides, instance.costs), step.k - 1)
    rankings = list(simplices.rankings())
    for ranking, tree in zip(rankings, items(trees, len(rankings)), strict=True):
        context.spend(2 ** (step.k - 1) * (variables + 1) ** (instance.n + 1))
        saving = _largest_leaf(simplices, simplices.coefficients(ranking), tree, context)
        step.require(instance.price(instance.measure.top) - saving)
