"""SCIP's models of a binary instance. Like `solve`, each is timed from instance to cover.

With w = −log(1 − p), a point that drops some coordinates saves their Σc, with probability e^(−Σw).
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from pyscipopt import Model, exp, log, quicksum

from benchmarks.harness import PEER_LIMIT
from paretoexact import Instance


class Answer(NamedTuple):
    solved: bool
    cover: list[list[int]]


def _columns(instance: Instance) -> tuple[list[float], list[float]]:
    """c as shares of Σc, which keeps the objective near 1, and w."""
    total = sum(instance.costs)
    weights = [-math.log(marginal.cumulative[0]) for marginal in instance.discrete_marginals()]
    return [float(cost / total) for cost in instance.costs], weights


def _dot(factors: Sequence[float], variables: Sequence[Any]) -> Any:
    return quicksum(f * v for f, v in zip(factors, variables, strict=True))


def _run(model: Any, objective: Any, drops: Sequence[Sequence[Any]]) -> Answer:
    model.setObjective(objective, "maximize")
    model.hideOutput()
    model.setParam("limits/time", PEER_LIMIT)
    model.optimize()
    cover = [[1 - round(model.getVal(z)) for z in point] for point in drops]
    return Answer(model.getStatus() == "optimal", [*cover, [1] * len(drops[0])])


def concave(instance: Instance) -> Answer:
    """k = 2: maximise log(Σc·z) − Σw·z."""
    model, (costs, weights) = Model(), _columns(instance)
    drops = [model.addVar(vtype="B") for _ in weights]
    saving, logarithm = model.addVar(lb=min(costs), ub=1), model.addVar(lb=None)
    model.addCons(saving <= _dot(costs, drops))  # as an equation, SCIP is several times slower
    model.addCons(logarithm <= log(saving))
    return _run(model, logarithm - _dot(weights, drops), [drops])


def classes(instance: Instance) -> Answer:
    """k = 3: a binary for each coordinate and each set of points that may drop it."""
    model, (costs, weights) = Model(), _columns(instance)
    first, second, either = [], [], []
    for _ in costs:
        only_first, only_second, both = (model.addVar(vtype="B") for _ in range(3))
        model.addCons(only_first + only_second + both <= 1)
        first.append(only_first + both)
        second.append(only_second + both)
        either.append(only_first + only_second + both)

    def total(factors: Sequence[float], drops: Sequence[Any]) -> Any:
        variable = model.addVar(ub=sum(factors))
        model.addCons(variable == _dot(factors, drops))
        return variable

    larger, smaller, saving = total(costs, first), total(costs, second), model.addVar(ub=1)
    a, b, both = (exp(-total(weights, drops)) for drops in (first, second, either))
    model.addCons(larger >= smaller)
    model.addCons(saving <= larger * a + smaller * (b - both))
    return _run(model, saving, [first, second])
