"""Exercise 4: 3-SAT to INDEPENDENT SET.

Each literal of each clause is a vertex, and opposite literals are joined. An independent set is
then free of contradictions, so ask for one with as many vertices as there are clauses.
"""

from itertools import combinations

import networkx as nx

from reductions import INDEPENDENT_SET, THREE_SAT, Reduction


def instance(formula):
    graph = nx.Graph()
    graph.add_nodes_from((j, x) for j, clause in enumerate(formula.clauses) for x in clause)
    for u, v in combinations(list(graph), 2):
        if u[1] == -v[1]:
            graph.add_edge(u, v)
    return graph, len(formula.clauses)


def forward(formula, assignment):
    return [
        next((j, x) for x in clause if assignment[abs(x) - 1] == (x > 0))
        for j, clause in enumerate(formula.clauses)
    ]


def backward(formula, chosen):
    true = {x for _, x in chosen}
    return [v in true for v in range(1, formula.variables + 1)]


REDUCTION = Reduction(
    source=THREE_SAT,
    target=INDEPENDENT_SET,
    instance=instance,
    forward=forward,
    backward=backward,
    size_bound=lambda s: s**3 + 5,
)
