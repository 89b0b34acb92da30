"""Readers for the source problems: graphs, formulas and lists of numbers."""

GRAPH_FORMATS = (
    "dimacs",
    "pace",
    "edgelist",
    "gml",
    "graphml",
    "graph6",
    "sparse6",
    "pajek",
    "metis",
    "mtx",
)
