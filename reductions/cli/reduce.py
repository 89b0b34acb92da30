"""`paretoexact reduce`: build a target instance, solve through it, or explain it."""

import warnings
from typing import TYPE_CHECKING, Any

import click

from paretoexact.cli.common import json_option, note, print_json, print_table
from paretoexact.errors import InputError, LimitReached

if TYPE_CHECKING:
    from reductions.reduction import Reduction


def _list_reductions(as_json: bool) -> None:
    from reductions.registry import all_reductions

    header = ["source", "target", "title"]
    rows = [[link.source.name, link.target.name, link.title] for link in all_reductions()]
    if as_json:
        listed = [dict(zip(header, row, strict=True)) for row in rows]
        print_json({"format": "paretoexact-reductions/1", "reductions": listed})
    else:
        print_table(["source", "target", "construction"], rows)


def _load(
    source: str, target: str, path: str, k: int | None, parts: int | None, total: int | None
) -> tuple["Reduction", Any]:
    """The reduction and its source instance. An option belongs to the one or to the other."""
    from reductions.registry import find_reduction

    reduction = find_reduction(source, target)
    assert reduction.source.files
    options = {"k": k, "parts": parts, "target": total}
    if source == "multiway-partition" and k is not None and parts is None:
        options["parts"] = k - 2
    name = reduction.source.files.option
    for_reader = {name: options.pop(name)} if name else {}
    if options.pop("target", None) is not None:
        raise InputError("--target goes only with the source subset-sum")
    if source not in ("multiway-partition", "3-partition"):
        reduction = find_reduction(source, target, **options)
        return reduction, reduction.source.read(path, **for_reader)
    instance = reduction.source.read(path, **for_reader)
    groups = instance.parts if name else len(instance) // 3
    if k not in (None, groups + 2) or parts not in (None, groups):
        raise InputError(f"this instance has {groups} parts, and so k = {groups + 2}")
    return reduction, instance


def _whole_option(ctx: click.Context, param: click.Parameter, text: str | None) -> int | None:
    from reductions.problems.values import whole

    return None if text is None else whole(text, "--target", 0)


@click.command("reduce")
@click.argument("source", required=False)
@click.argument("target", required=False)
@click.argument("path", metavar="INPUT", required=False)
@click.option("--list", "listing", is_flag=True, help="List the reductions, and do nothing else.")
@click.option(
    "-k",
    type=click.IntRange(0),
    metavar="K",
    help="The points of a Pareto cover (2 unless given), or the size of an independent set.",
)
@click.option(
    "--parts", type=click.IntRange(1), metavar="T", help="The groups of a multiway partition."
)
@click.option(
    "--target", "total", metavar="SUM", callback=_whole_option, help="The target of a subset sum."
)
@click.option("--solve", is_flag=True, help="Solve the target, and map its witness back.")
@click.option("--explain", is_flag=True, help="Work through the reduction on this instance.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["terminal", "markdown", "latex"]),
    help="How to write the explanation.",
)
@click.option(
    "--time-limit",
    default=60.0,
    metavar="SECONDS",
    type=click.FloatRange(0, min_open=True),
    show_default=True,
    help="For each search of --solve and --explain.",
)
@json_option
def command(
    source: str | None,
    target: str | None,
    path: str | None,
    listing: bool,
    k: int | None,
    parts: int | None,
    total: int | None,
    solve: bool,
    explain: bool,
    style: str | None,
    time_limit: float,
    as_json: bool,
) -> None:
    """Reduce an instance of one problem to another problem.

    Prints the TARGET instance as JSON, which every command reads again. INPUT is a list of
    numbers, a DIMACS formula, a graph or such JSON. Reductions are chained as needed.

    \b
    Examples:
      paretoexact reduce --list
      echo 2 3 5 | paretoexact reduce partition pareto-cover - -k 3 --solve
      paretoexact reduce 3-sat pareto-cover formula.cnf --explain --format latex
    """
    if listing:
        _list_reductions(as_json)
        return
    if source is None or target is None or path is None:
        raise click.UsageError("give SOURCE, TARGET and INPUT, or --list to see the problems")
    if style and not explain:
        raise click.UsageError("--format goes only with --explain")
    from gmpy2 import mpq

    import reductions
    from paretoexact.files.text import located

    with warnings.catch_warnings(record=True, action="always") as remarks:
        reduction, instance = _load(source, target, path, k, parts, total)
    for remark in remarks:
        if remark.category is UserWarning:
            note(str(remark.message))
    with located(path):
        built = reduction(instance)
    assert reduction.target.files
    document, text, settled = reduction.target.files.to_json(built), None, True
    answer = reductions.solve_through(reduction, instance, time_limit=time_limit) if solve else None
    if answer:
        document |= {"answer": answer.answer, "witness": answer.witness}
        if reduction.source.counting and answer.answer is not None:
            document |= {"answer": mpq(answer.answer), "witness": None}
        text, settled = str(answer), answer.answer is not None
    if explain:
        worked = reductions.explain(reduction, instance, answer=answer, time_limit=time_limit)
        write = {"markdown": worked.markdown, "latex": worked.latex}.get(
            style or "", worked.__str__
        )
        document["explanation"] = text = write()
        settled = worked.settled
    if as_json or text is None:
        print_json(document)
    else:
        click.echo(text)
    if not settled:
        raise LimitReached(
            "a limit ended the search before the answer; --time-limit gives it longer"
        )
