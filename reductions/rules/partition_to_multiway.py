"""PARTITION to multiway partition with t ≥ 2 parts: t − 2 more numbers equal to S/2."""

from paretoexact.errors import InputError
from reductions.document import Block, Fact, Paragraph, equals, number
from reductions.problems.multiway import MAX_PARTS, MULTIWAY_PARTITION, Groups, Multiway
from reductions.problems.subsets import PARTITION, Numbers, Subset
from reductions.reduction import Reduction
from reductions.rules import points


def reduction(parts: int) -> Reduction:
    if not 2 <= parts <= MAX_PARTS:
        raise InputError(f"partition reduces to between 2 and {MAX_PARTS:,} parts, not {parts}")

    def instance(numbers: Numbers) -> Multiway:
        a = points.scaled(numbers, 2)
        return Multiway((*a, *[sum(a) // 2] * (parts - 2)), parts)

    def forward(numbers: Numbers, half: Subset) -> Groups:
        n = len(numbers)
        rest = set(range(n)).difference(half)
        return tuple(sorted(half)), tuple(sorted(rest)), *((n + j,) for j in range(parts - 2))

    def backward(_: Numbers, groups: Groups) -> Subset:
        return tuple(sorted(next(group for group in groups if 0 in group)))

    def explain(numbers: Numbers) -> list[Block]:
        half = sum(points.scaled(numbers, 2)) // 2
        return [
            Paragraph(
                f"To ask for $t = {parts}$ groups, add $t − 2$ numbers equal to "
                f"$S/2 {equals(half)}$. Each of them fills a group alone, which leaves two groups "
                "for the given numbers."
            ),
            *points.scaling_note(numbers, 2),
            Fact("Numbers", ", ".join(map(number, instance(numbers).numbers))),
        ]

    return Reduction(
        title="add t − 2 numbers equal to S/2",
        source=PARTITION,
        target=MULTIWAY_PARTITION,
        instance=instance,
        forward=forward,
        backward=backward,
        size_bound=lambda s: (parts + 1) * (s + 1),
        explain=explain,
    )
