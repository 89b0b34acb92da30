"""PARTITION to Pareto cover with k = 2 (Lemmas 5 and 6)."""

from collections.abc import Sequence

from paretoexact.instance import Instance
from paretoexact.measures import Product
from reductions import rounding


def instance(numbers: Sequence[int]) -> Instance:
    a = [2 * a for a in numbers] if sum(numbers) % 2 else numbers
    return Instance(Product.binary(rounding.probabilities(a)), a, 2, gamma=rounding.threshold(a))
