"""Exercise 2: SUBSET SUM to PARTITION.

A subset of sum T and the rest differ by |S − 2T|. One more number of that size evens them out.
"""

from reductions import PARTITION, SUBSET_SUM, Reduction


def instance(source):
    numbers, target = source
    return [*numbers, abs(sum(numbers) - 2 * target)]


def forward(source, chosen):
    numbers, target = source
    return [*chosen, len(numbers)] if 2 * target <= sum(numbers) else chosen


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
