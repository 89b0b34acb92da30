"""Exercise 1: PARTITION to SUBSET SUM.

An equal split is a subset with half of the sum. Audit your first repair too.
"""

from reductions import PARTITION, SUBSET_SUM, Reduction


def instance(numbers):
    return numbers, sum(numbers) / 2


REDUCTION = Reduction(
    source=PARTITION,
    target=SUBSET_SUM,
    instance=instance,
    forward=lambda numbers, half: half,
    backward=lambda numbers, chosen: chosen,
    size_bound=lambda s: 3 * s,
)
