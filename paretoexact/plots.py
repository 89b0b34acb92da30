"""Pictures of covers and of costs, as PNG, SVG or PDF. They need the `plot` extra.

Every quantity is computed exactly, and becomes a float only to be placed on the page.
"""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from paretoexact.display import approximate, percent, printable
from paretoexact.drawing import BLUE, INK, KINDS, MUTED, ORANGE, TINTS, canvas, render
from paretoexact.enclosures import Interval
from paretoexact.errors import InputError, import_extra
from paretoexact.evaluation.cost import evaluate
from paretoexact.exact import ONE, ZERO, Number, Point
from paretoexact.files.destinations import check_writable
from paretoexact.files.writing import write_atomic
from paretoexact.instance import Instance
from paretoexact.measures import Product

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_ROWS, _MAX_BUNDLES, _MAX_DOTS = 40, 12, 20_000  # with a label each, or drawn each


def check_plot_path(path: str | os.PathLike[str]) -> str:
    """The picture format that the suffix names. Fails now where plotting would fail later."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise InputError(f"cannot plot to {path}: the name must end in .png, .svg or .pdf")
    check_writable(path)
    import_extra("matplotlib", "plot")
    return kind


@dataclass(frozen=True)
class _Bundle:
    point: Point
    price: mpq
    share: str  # of the requests for which it is the cheapest


def _bundles(instance: Instance, cover: Iterable[Iterable[Number]]) -> list[_Bundle]:
    points = sorted(instance.points(cover), key=lambda point: (instance.price(point), point))
    shares = map(Interval.of, instance.measure.shares(points))
    return [
        _Bundle(point, instance.price(point), percent((share.lo + share.hi) / 2))
        for point, share in zip(points, shares, strict=True)
    ]


def _brief(value: mpq | Interval, width: int = 9) -> str:
    if isinstance(value, Interval):
        return f"≈ {approximate(value.hi, 5)}"
    decimal = approximate(value, 5)
    if len(str(value)) <= width:
        return str(value)
    return decimal if mpq(decimal) == value else f"≈ {decimal}"


def _names(instance: Instance) -> list[str]:
    names = map(printable, instance.names or (f"x{i + 1}" for i in range(instance.n)))
    return [name if len(name) <= 32 else f"{name[:31]}…" for name in names]


def _unit(largest: mpq) -> tuple[mpq, str]:
    """What to divide by so that floats can hold the values, and how an axis says so."""
    if not largest or 1e-100 < largest < 1e100:
        return ONE, ""
    return largest, f" (in units of {_brief(largest)})"


def draw_regions(axes: "Axes", instance: Instance, points: Sequence[Point]) -> list[Any]:
    """Colour the plane by the first of the points that dominates it. Returns their patches."""
    from matplotlib.patches import Rectangle

    measure = instance.measure
    is_product = isinstance(measure, Product)
    finite = not isinstance(measure, Product) or measure.is_discrete
    largest = [max(column) or ONE for column in zip(*points, strict=True)]
    units, remarks = zip(*map(_unit, largest), strict=True)

    def place(point: Sequence[mpq]) -> tuple[float, float]:
        return float(point[0] / units[0]), float(point[1] / units[1])

    width, height = place(largest)
    left, bottom = (-0.05 * width, -0.05 * height) if finite else (0, 0)  # so that 0 has a region
    patches = []
    for j, (x, y) in enumerate(map(place, points)):
        region = Rectangle((left, bottom), x - left, y - bottom, zorder=1 / (j + 2))
        region.set(facecolor=TINTS[j % len(TINTS)], edgecolor=MUTED, linewidth=0.7)
        patches.append(axes.add_patch(region))
    if finite and (not is_product or prod(map(len, measure.levels())) <= _MAX_DOTS):
        requests, masses = zip(*measure.atoms(), strict=True)
        heaviest, area = max(masses), max(12, min(220, 5000 / len(masses)))
        sizes = [2 + area * float(mass / heaviest) for mass in masses]
        xs, ys = zip(*map(place, requests), strict=True)
        axes.scatter(xs, ys, sizes, BLUE, alpha=0.5, linewidths=0, rasterized=len(sizes) > 2000)
    axes.plot(*zip(*map(place, points), strict=True), "o", color=INK, markersize=4)
    names = [name + remark for name, remark in zip(_names(instance), remarks, strict=True)]
    axes.set(xlim=(left, 1.07 * width), ylim=(bottom, 1.07 * height), box_aspect=1)
    axes.set(xlabel=names[0], ylabel=names[1])
    return patches


def _regions_chart(figure: "Figure", instance: Instance, bundles: Sequence[_Bundle]) -> None:
    axes = figure.subplots()
    patches = draw_regions(axes, instance, [bundle.point for bundle in bundles])
    if len(bundles) > _MAX_BUNDLES:
        return
    for j, patch in enumerate(patches):
        axes.annotate(str(j + 1), patch.get_bbox().max, (4, 4), textcoords="offset points")
    labels = [
        f"{j + 1}:  ({', '.join(map(_brief, bundle.point))})\n"
        f"price {_brief(bundle.price)}, serves {bundle.share}"
        for j, bundle in enumerate(bundles)
    ]
    figure.legend(patches, labels, loc="outside right center", labelspacing=0.7, fontsize=8)


def _rows(instance: Instance, bundles: Sequence[_Bundle]) -> list[tuple[str, Point]]:
    """A name and an amount per bundle. Many features are sorted, and grouped if that leaves few."""
    amounts = zip(*(bundle.point for bundle in bundles), strict=True)
    rows = list(zip(_names(instance), amounts, strict=True))
    if len(rows) <= _MAX_ROWS:
        return rows
    rows.sort(key=lambda row: _shades(row[1]), reverse=True)
    groups: dict[Point, list[str]] = {}
    for name, row in rows:
        groups.setdefault(row, []).append(name)
    if len(groups) > _MAX_ROWS:
        return rows
    return [
        (f"{names[0]} and {len(names) - 1:,} more" if names[1:] else names[0], row)
        for row, names in groups.items()
    ]


def _shades(amounts: Point) -> list[float]:
    largest = max(amounts) or ONE
    return [float(amount / largest) for amount in amounts]


def _features_chart(figure: "Figure", instance: Instance, bundles: Sequence[_Bundle]) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    names, rows = zip(*_rows(instance, bundles), strict=True)
    named, priced = len(rows) <= _MAX_ROWS, len(bundles) <= _MAX_BUNDLES
    width = 2.8 + max(3.2, 1.1 * min(len(bundles), _MAX_BUNDLES))
    figure.set_size_inches(width, 1.4 + 0.26 * min(len(rows), _MAX_ROWS) if named else 7)
    axes = figure.subplots()
    axes.pcolormesh(
        [j + 0.5 for j in range(len(bundles) + 1)],
        [i + 0.5 for i in range(len(rows) + 1)],
        [_shades(row) for row in rows],
        cmap=LinearSegmentedColormap.from_list("amount", ["#f1f3f5", BLUE]),
        clim=(0, 1),
        edgecolors="white" if named and priced else "none",
        rasterized=not (named and priced),
    )
    axes.invert_yaxis()
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0, labeltop=priced, labelbottom=not priced)
    axes.set_xlabel("bundles by price; the darker a cell, the more of the feature", color=MUTED)
    if named:
        axes.set_yticks(range(1, len(rows) + 1), names)
    else:
        axes.set(yticks=[], ylabel=f"{instance.n:,} features, like ones together")
    if priced:
        headings = [f"price {_brief(bundle.price, 7)}\n{bundle.share}" for bundle in bundles]
        axes.set_xticks(range(1, len(bundles) + 1), headings, fontsize=8)
    if named and priced and not {ZERO, ONE}.issuperset(x for row in rows for x in row):
        for i, row in enumerate(rows):
            for j, shade in enumerate(_shades(row)):
                colour = "white" if shade > 0.6 else INK
                axes.text(j + 1, i + 1, _brief(row[j]), color=colour, ha="center", va="center")


def plot_cover(
    instance: Instance, cover: Iterable[Iterable[Number]], path: str | os.PathLike[str]
) -> None:
    """Draw a cover: its regions in two dimensions, and otherwise its bundles by features.

    Each bundle shows its price and the share of requests that it serves.
    """
    kind = check_plot_path(path)
    points = instance.points(cover)
    cost = evaluate(instance, points)
    with canvas(7.6, 5) as figure:
        chart = _regions_chart if instance.n == 2 else _features_chart
        chart(figure, instance, _bundles(instance, points))
        count = f"{len(points):,} bundle{'s' * (len(points) > 1)}"
        figure.suptitle(f"{count}, expected cost {_brief(cost, 15)}")
        write_atomic(path, render(figure, kind))


def plot_costs(
    rows: Iterable[tuple[int, mpq | Interval, mpq]], path: str | os.PathLike[str]
) -> None:
    """Draw cost against k from rows (k, cost, lower bound). The optimum lies between the two."""
    kind = check_plot_path(path)
    table = sorted((k, Interval.of(cost).hi, bound) for k, cost, bound in rows)
    if not table:
        raise InputError("there are no costs to plot")
    unit, remark = _unit(max(cost for _, cost, _ in table))
    ks, costs, bounds = zip(
        *((k, float(c / unit), float(b / unit)) for k, c, b in table), strict=True
    )
    with canvas(6.4, 4) as figure:
        axes = figure.subplots()
        optimal = all(cost == bound for _, cost, bound in table)
        axes.plot(ks, costs, "o-", color=BLUE, label="optimum" if optimal else "best cover found")
        if not optimal:
            axes.plot(ks, bounds, "^--", color=ORANGE, markersize=4, label="proved lower bound")
            axes.fill_between(ks, bounds, costs, color=TINTS[1], alpha=0.5, linewidth=0)
        axes.set(xlabel="number of bundles k", ylabel=f"expected cost{remark}")
        axes.locator_params(axis="x", integer=True, min_n_ticks=1)
        axes.grid(axis="y", color=TINTS[2])
        axes.legend()
        write_atomic(path, render(figure, kind))
