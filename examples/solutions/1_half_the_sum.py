"""Solution 1: PARTITION to SUBSET SUM.

`/` gives a float, which loses digits above 2^53. `//` is exact, but for an odd sum it asks for a
subset just below half, which may exist. Doubling the numbers makes their old sum the exact half.
"""

from reductions import PARTITION, SUBSET_SUM, Reduction


def instance(numbers):
    return [2 * a for a in numbers], sum(numbers)


REDUCTION = Reduction(
    source=PARTITION,
    target=SUBSET_SUM,
    instance=instance,
    forward=lambda numbers, half: half,
    backward=lambda numbers, chosen: chosen,
    size_bound=lambda s: 3 * s,
)
