"""The rule `add-point`: what one more point can save.

Let no cover of k − 1 points save more than U, and let b be the cheapest point of a cover of k. What
the other points save falls as the request grows, while missing b becomes more likely. By Harris's
inequality the cover saves at most U + gain(b), where

    gain(b) = (saving(b) − U) · P(x ≤ b).

For k = 2 and U = 0 that is an equality. The largest gain is a knapsack problem: for any λ > 0,
t ≤ λ·e^(t/λ − 1) bounds log gain(b) by a sum with one term per axis. The sum's maximum is the
*ceiling*, and a level's *loss* is how far its term falls short of the best one on its axis. Only
points whose losses add up to less than ceiling − log G can gain more than G, and those are
searched exactly.
"""

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from paretoexact.certificates.axes import BITS, Axis, log_bounds, paid_axes
from paretoexact.certificates.frontier import Option, best_options
from paretoexact.certificates.steps import Context, InvalidStep, Step, number
from paretoexact.exact import ZERO, product
from paretoexact.memory import TABLE_BYTES


class Knapsack:
    """The gains over `shift` = U, bounded with the tangent at `scale` = λ."""

    def __init__(self, axes: Sequence[Axis], shift: mpq, scale: mpq) -> None:
        self.axes, self.shift = axes, shift
        rate = (1 << BITS) / scale
        self.ceiling = log_bounds(scale)[1] - (1 << BITS) - int(shift * rate)
        self.losses: list[list[int]] = []
        self.runner_up: list[int] = []
        for _, _, savings, _, logs in axes:
            terms = [0]
            for level in range(1, len(savings)):
                terms.append(int(savings[level] * rate) + 1 + logs[level][1])
            second, best = sorted(terms)[-2:]
            self.ceiling += best
            self.losses.append([best - term for term in terms])
            self.runner_up.append(best - second)

    def slack(self, gain: mpq) -> int:
        """A point whose losses add up to this much gains at most `gain`, which is positive."""
        return self.ceiling - log_bounds(gain)[0]

    def movable(self, slack: int) -> list[int]:
        """The axes with a second level of loss below the slack, least loss first."""
        axes = [i for i, loss in enumerate(self.runner_up) if loss < slack]
        return sorted(axes, key=self.runner_up.__getitem__)

    def best(
        self,
        movable: Sequence[int],
        slack: int,
        spend: Callable[[int], None],
        max_bytes: int = TABLE_BYTES,
        others: Sequence[int] = (),
    ) -> tuple[mpq, list[int]]:
        """The largest gain within the slack, and its levels.

        The axes that are not movable keep their level in `others`, or else one of loss 0.
        """
        levels = list(others) or [losses.index(0) for losses in self.losses]
        bundles = self._bundles(movable)
        for i in movable:
            levels[i] = 0
        fixed = [(axis, level) for axis, level in zip(self.axes, levels, strict=True) if level]
        base = sum((axis.savings[level] for axis, level in fixed), -self.shift)
        items, menus = [], []
        for bundle in bundles:
            axis, losses, copies = self.axes[bundle[0]], self.losses[bundle[0]], len(bundle)
            menu = [level for level, loss in enumerate(losses) if copies * loss < slack]
            menus.append(menu)
            items.append(
                [
                    Option(copies * axis.savings[j], axis.masses[j] ** copies, copies * losses[j])
                    for j in menu
                ]
            )
        value, taken = best_options(items, base, slack, spend, max_bytes)
        for bundle, menu, choice in zip(bundles, menus, taken, strict=True):
            for i in bundle:
                levels[i] = menu[choice]
        return value * product(axis.masses[level] for axis, level in fixed), levels

    def _bundles(self, movable: Sequence[int]) -> list[list[int]]:
        """Equal two-valued axes move in bundles of 1, 2, 4, …, which reach every count."""
        twins: dict[object, list[int]] = {}
        for i in movable:
            axis = self.axes[i]
            key = (axis.savings, axis.masses) if len(axis.values) == 2 else i
            twins.setdefault(key, []).append(i)
        return [
            group[(1 << j) - 1 : (2 << j) - 1]
            for group in twins.values()
            for j in range(len(group).bit_length())
        ]


def check_add_point(step: Step, context: Context) -> None:
    scale = number(step.fields("scale")[0])
    if scale <= 0:
        raise InvalidStep("the scale must be positive")
    previous = context.previous
    if previous is None or previous.k != step.k - 1:
        raise InvalidStep(f"the step before it must be about k = {step.k - 1}")
    axes = paid_axes(context, scale)
    shift = context.instance.price(context.instance.measure.top) - previous.bound
    gain = previous.bound - step.bound
    if gain <= 0:
        step.require(previous.bound - max(ZERO, sum((a.savings[-1] for a in axes), -shift)))
        return
    knapsack = Knapsack(axes, shift, scale)
    if (slack := knapsack.slack(gain)) > 0:
        best, _ = knapsack.best(knapsack.movable(slack), slack, context.spend)
        step.require(previous.bound - best)
