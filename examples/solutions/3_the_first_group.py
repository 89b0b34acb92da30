"""Solution 3: PARTITION to multiway partition with three parts.

The backward map must work for every witness, and not only for those that the forward map makes.
The groups come in any order, so look for one that does not hold the added number.
"""

from reductions import MULTIWAY_PARTITION, PARTITION, Reduction


def instance(numbers):
    return [*(2 * a for a in numbers), sum(numbers)], 3


def forward(numbers, half):
    return half, [i for i in range(len(numbers)) if i not in half], [len(numbers)]


def backward(numbers, groups):
    return next(group for group in groups if len(numbers) not in group)


REDUCTION = Reduction(
    source=PARTITION,
    target=MULTIWAY_PARTITION,
    instance=instance,
    forward=forward,
    backward=backward,
    size_bound=lambda s: 3 * s + 2,
)
