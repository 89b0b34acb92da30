"""The map of reductions, with an arrow for each link in the registry."""

from paretoexact.plots.drawing import INK, MUTED, TINTS, canvas
from proofs_checks.report.pictures.panels import Panel, Picture
from reductions.registry import find_reduction, reduction_graph

# (column, row). A problem that is not listed gets a place in a further column.
_PLACES = {
    "3-sat": (1, 0),
    "subset-sum": (1, 1),
    "independent-set": (2, 1),
    "3-partition": (0, 2),
    "partition": (1, 2),
    "vertex-cover": (2, 2),
    "multiway-partition": (0, 3),
    "vertex-cover-count": (2, 3),
    "pareto-cover": (1, 4),
    "pareto-cost": (2, 4),
}


def _sizes_by_last_link() -> dict[tuple[str, str], list[int]]:
    """For each link into Pareto cover, the first few k that PARTITION reaches through it."""
    sizes: dict[tuple[str, str], list[int]] = {}
    for k in range(2, 7):
        link = find_reduction("partition", "pareto-cover", k=k).steps[-1]
        sizes.setdefault((link.source.name, link.target.name), []).append(k)
    return sizes


def map_of_reductions() -> Picture:
    graph = reduction_graph()
    others = [name for name in graph if name not in _PLACES]
    places = _PLACES | {name: (3 + i // 5, i % 5) for i, name in enumerate(others)}
    columns = 1 + max(x for x, _ in places.values())
    with canvas(1.53 * columns, 3.3) as figure:
        axes = figure.subplots()
        boxes = {}
        for name in graph:
            fill = TINTS[0] if name.startswith("pareto") else TINTS[2]
            box = {"boxstyle": "round,pad=0.5", "facecolor": fill, "linewidth": 0}
            column, row = places[name]
            boxes[name] = axes.text(column, row, name, ha="center", va="center", bbox=box)
        for source, target in graph.edges:
            ends = {
                "patchA": boxes[source].get_bbox_patch(),
                "patchB": boxes[target].get_bbox_patch(),
            }
            arrow = {"arrowstyle": "-|>", "color": MUTED, **ends}
            axes.annotate("", places[target], places[source], arrowprops=arrow, zorder=4)
        for (source, target), sizes in _sizes_by_last_link().items():
            x, y = ((a + b) / 2 for a, b in zip(places[source], places[target], strict=True))
            label = f"k = {', '.join(map(str, sizes))}" + ", …" * (6 in sizes)
            axes.text(x - 0.06, y + 0.05, label, ha="right", va="top", size=8, color=INK)
        axes.set(xlim=(-0.5, columns - 0.5), ylim=(4.35, -0.35))
        axes.set_axis_off()
        links = "; ".join(f"{source} to {target}" for source, target in graph.edges)
        panel = Panel.of(figure, f"Reductions from {links}")
    return Picture(
        [panel],
        "The reductions that the package builds. Each arrow maps instances forwards and answers "
        "back, and arrows compose. The paper proves $k = 2$ and leaves larger $k$ to its full "
        "version; the constructions for those are ours, and may differ from the authors’.",
    )
