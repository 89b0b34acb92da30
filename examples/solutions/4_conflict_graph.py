"""Solution 4: 3-SAT to INDEPENDENT SET.

As many vertices as clauses need not be one from each: a long clause can make up for a false one.
Join the vertices of a clause too. Only "no" instances show this fault.
"""

from itertools import combinations

import networkx as nx

from reductions import INDEPENDENT_SET, THREE_SAT, Reduction


def instance(formula):
    graph = nx.Graph()
    graph.add_nodes_from((j, x) for j, clause in enumerate(formula.clauses) for x in clause)
    for u, v in combinations(list(graph), 2):
        if u[1] == -v[1] or u[0] == v[0]:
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
