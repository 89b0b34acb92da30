"""Solution 2: SUBSET SUM to PARTITION.

For S = 2T the difference is 0, and PARTITION takes only positive numbers. Leaving it out fails on
the empty list. So give each side a weight, too heavy for both to lie on the same side.
"""

from reductions import PARTITION, SUBSET_SUM, Reduction


def instance(source):
    numbers, target = source
    weight = sum(numbers) + 1
    return [*numbers, weight + abs(sum(numbers) - 2 * target), weight]


def forward(source, chosen):
    numbers, target = source
    return [*chosen, len(numbers)] if 2 * target <= sum(numbers) else [*chosen, len(numbers) + 1]


def backward(source, half):
    numbers, target = source
    side = [i for i in range(len(numbers)) if i in half]
    other = [i for i in range(len(numbers)) if i not in half]
    return side if sum(numbers[i] for i in side) == target else other


REDUCTION = Reduction(
    source=SUBSET_SUM,
    target=PARTITION,
    instance=instance,
    forward=forward,
    backward=backward,
    size_bound=lambda s: 4 * s,
)
