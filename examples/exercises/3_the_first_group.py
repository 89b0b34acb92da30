"""Exercise 3: PARTITION to multiway partition with three parts.

Double the numbers, and add their old sum. It fills one group, and the two halves fill the others.
"""

from reductions import MULTIWAY_PARTITION, PARTITION, Reduction


def instance(numbers):
    return [*(2 * a for a in numbers), sum(numbers)], 3


def forward(numbers, half):
    return half, [i for i in range(len(numbers)) if i not in half], [len(numbers)]


def backward(numbers, groups):
    return groups[0]


REDUCTION = Reduction(
    source=PARTITION,
    target=MULTIWAY_PARTITION,
    instance=instance,
    forward=forward,
    backward=backward,
    size_bound=lambda s: 3 * s + 2,
)
