"""Solution 5: VERTEX COVER to DOMINATING SET, a problem that this file defines.

An isolated vertex is in no small vertex cover, but in every dominating set. Leave such vertices
out of the target, and out of the witness on its way there.
"""

from itertools import combinations

import networkx as nx

from reductions import VERTEX_COVER, Problem, Reduction


def dominates(instance, chosen):
    graph, k = instance
    reached = {w for v in chosen for w in (v, *graph[v])}
    return len(chosen) <= k and len(reached) == len(graph)


def small_sets(instance):
    graph, k = instance
    return (chosen for size in range(k + 1) for chosen in combinations(graph, size))


DOMINATING_SET = Problem(
    name="dominating-set",
    verify=dominates,
    candidates=small_sets,
    small_instances=VERTEX_COVER.small_instances,
)


def instance(source):
    graph = nx.Graph(source.graph.edges)
    for edge in source.graph.edges:
        graph.add_edges_from((edge, end) for end in edge)
    return graph, source.k


def forward(source, cover):
    return [v for v in cover if source.graph.degree(v)]


def backward(source, chosen):
    """The vertex of an edge gives way to one of its ends."""
    return {v if v in source.graph else v[0] for v in chosen}


REDUCTION = Reduction(
    source=VERTEX_COVER,
    target=DOMINATING_SET,
    instance=instance,
    forward=forward,
    backward=backward,
    size_bound=lambda s: s**2,
)
