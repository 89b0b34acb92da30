"""`paretoexact count`."""

import click

from paretoexact.cli.common import json_option, note, print_json, progress
from reductions.files import GRAPH_FORMATS


@click.command("count", short_help="Count a graph's vertex covers, through Proposition 2.")
@click.argument("files", nargs=-1, required=True, metavar="GRAPH...")
@click.option(
    "--format",
    "graph_format",
    type=click.Choice(GRAPH_FORMATS),
    help="The files' format. By default their content or suffix decides.",
)
@json_option
def command(files: tuple[str, ...], graph_format: str | None, as_json: bool) -> None:
    """Count vertex covers, or equally independent sets, as the cost of one Pareto cover.

    Prints one line for each graph. Repeated edges count once, directions are ignored, and a vertex
    with a loop is in every cover. A graph that is too hard ends at the evaluator's limits, with
    exit code 3.

    \b
    Examples:
      paretoexact count myciel4.col
      geng -c 6 | paretoexact count - --json
    """
    from gmpy2 import mpq

    from paretoexact.evaluation.effort import showing
    from reductions.files.graphs import read_graphs
    from reductions.vertex_cover_count import count_vertex_covers

    for path in files:
        for graph, notes in read_graphs(path, format=graph_format):
            for remark in notes:
                note(remark)
            with progress() as status, showing(status):
                count = mpq(count_vertex_covers(graph))
            vertices, edges = graph.number_of_nodes(), graph.number_of_edges()
            if as_json:
                print_json({"vertex_covers": count, "vertices": vertices, "edges": edges})
            else:
                click.echo(f"vertex covers: {count} (vertices: {vertices}, edges: {edges})")
