"""A program to audit, in plain Python: an evaluator if its input has a cover, else a solver."""

import json
import sys
from fractions import Fraction
from itertools import combinations, product
from math import prod
from operator import le, mul


def requests(instance):
    """Each request that can occur, with its probability."""
    marginals = instance.get("marginals") or [
        {"values": [0, 1], "probabilities": [1 - Fraction(p), p]} for p in instance["p"]
    ]
    atoms = [
        zip(map(Fraction, m["values"]), map(Fraction, m["probabilities"]), strict=True)
        for m in marginals
    ]
    masses = {tuple(x for x, _ in row): prod(p for _, p in row) for row in product(*atoms)}
    return {request: mass for request, mass in masses.items() if mass}


def expected_cost(masses, costs, cover):
    offers = [(b, sum(map(mul, costs, b))) for b in cover]
    return sum(
        mass * min(price for b, price in offers if all(map(le, x, b))) for x, mass in masses.items()
    )


def answer(instance):
    masses, costs = requests(instance), [Fraction(c) for c in instance["costs"]]
    if "cover" in instance:
        cover = [[Fraction(x) for x in point] for point in instance["cover"]]
        return {"cost": expected_cost(masses, costs, cover)}
    *points, top = sorted(masses)
    covers = ([*free, top] for free in combinations(points, min(instance["k"] - 1, len(points))))
    return {"cover": min(covers, key=lambda cover: expected_cost(masses, costs, cover))}


if __name__ == "__main__":
    print(json.dumps(answer(json.load(sys.stdin)), default=str))
