"""Algorithm 1 against its bounds: one mark for each case that the checks ran."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from math import log10
from typing import TypeAlias

from gmpy2 import mpq
from matplotlib.ticker import MaxNLocator

from paretoexact.display import approximate
from paretoexact.drawing import BLUE, INK, MUTED, ORANGE, canvas
from proofs_checks.report.pictures.panels import Panel, Picture

Observations: TypeAlias = Sequence[Mapping[str, mpq]]

_SIZE = 4.6, 3.3
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _marks(points: Iterable[tuple[float, float]]) -> tuple[Sequence[float], Sequence[float]]:
    """The two coordinates of the points that the eye can tell apart, to keep the page small."""
    xs, ys = zip(*sorted({(round(x, 3), round(y, 3)) for x, y in points}), strict=True)
    return xs, ys


def ratios(observations: Observations) -> Picture:
    """Lemma 17."""
    epsilons = sorted({seen["epsilon"] for seen in observations})
    sharper = [
        max(seen["sharp_bound"] for seen in observations if seen["epsilon"] == epsilon)
        for epsilon in epsilons
    ]
    worst = max(observations, key=lambda seen: (seen["ratio"] - 1) / seen["epsilon"])
    sizes = sorted({seen["n"] for seen in observations})
    with canvas(*_SIZE) as figure:
        axes = figure.subplots()
        axes.plot([0, 1], [1, 2], color=ORANGE, label="the lemma’s bound, 1 + ε")
        axes.plot(
            [0, *map(float, epsilons)],
            [1, *map(float, sharper)],
            "--",
            color=MUTED,
            label="its proof’s bound, (1 + δ)²ⁿ",
        )
        marks = _marks(
            (
                float(seen["epsilon"]) + 0.07 * ((sizes.index(seen["n"]) + 0.5) / len(sizes) - 0.5),
                float(seen["ratio"]),
            )
            for seen in observations
        )
        axes.plot(*marks, ".", color=BLUE, alpha=0.45, markersize=4, label="worst ratio of a case")
        axes.set_xticks(list(map(float, epsilons)), list(map(str, epsilons)))
        axes.set(xlabel="ε", ylabel="true cost ÷ rounded cost", xlim=(0, 1.05), ylim=(0.98, 2))
        axes.legend()
        panel = Panel.of(figure, "Observed ratios of true to rounded cost, and two bounds, by ε")
    return Picture(
        [panel],
        f"The {len(observations):,} cases, spread from left to right by $n$ at each "
        rf"$\varepsilon$. The ratio that uses most of its allowance is "
        rf"≈ {approximate(worst['ratio'], 5)}, at $\varepsilon = {worst['epsilon']}$.",
    )


def _power_of_ten(exponent: float, _: float) -> str:
    return "10" + f"{exponent:g}".translate(_SUPERSCRIPTS)


def table_sizes(observations: Observations) -> Picture:
    """Lemma 14. The axes hold logarithms, since a bound may be past the range of floats."""
    nearest = max(seen["size"] / seen["bound"] for seen in observations)
    top = log10(int(max(seen["size"] for seen in observations))) + 0.5
    with canvas(*_SIZE) as figure:
        axes = figure.subplots()
        axes.plot([0, top], [0, top], color=ORANGE, label="size = bound")
        ks = sorted({seen["k"] for seen in observations})
        for k, marker, colour in zip(ks, cycle("so^"), cycle((MUTED, BLUE, INK))):
            marks = _marks(
                (round(log10(int(seen["bound"])), 1), log10(int(seen["size"])))
                for seen in observations
                if seen["k"] == k
            )
            axes.plot(*marks, marker, color=colour, alpha=0.5, ms=4, mew=0, label=f"k = {k}")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, integer=True))
            axis.set_major_formatter(_power_of_ten)
        axes.set(xlabel="the lemma’s bound", ylabel="entries in the table")
        figure.legend(loc="outside upper center", ncols=5, handletextpad=0.3, columnspacing=1.2)
        panel = Panel.of(figure, "Table sizes against their bounds, on logarithmic axes")
    return Picture(
        [panel],
        f"The final table in each of the {len(observations):,} cases. A mark left of the line "
        f"would refute the lemma. The fullest reaches ≈ {approximate(nearest, 2)} of its bound.",
    )
