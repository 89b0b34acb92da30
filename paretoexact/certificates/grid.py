"""The rule `grid`: smaller requests cannot cost more.

The step replaces marginals x_i by discrete ones y_i ≤ a*_i, and bounds the new instance by a nested
proof. If P(y_i ≤ t) ≥ P(x_i ≤ t) − δ_i for all t, the two can be drawn together so that y_i ≤ x_i
but for a chance of δ_i. Every cover of x covers y too, and its cost under y is higher by at most
Σδ_i · price(a*).
"""

from gmpy2 import mpq

from paretoexact.certificates.steps import Context, InvalidStep, Step, items
from paretoexact.display import short
from paretoexact.enclosures import Interval
from paretoexact.errors import InputError
from paretoexact.exact import ZERO
from paretoexact.instance import Instance
from paretoexact.marginals import Discrete, Marginal
from paretoexact.measures import Product

_CDF_WORK = 300  # the dearest kind of marginal, on short numbers


def excess(marginal: Marginal, grid: Discrete) -> mpq:
    """The least δ that the enclosures show. It is reached just before a value of the grid."""
    below = zip(grid.values, (ZERO, *grid.cumulative), strict=False)
    return max([ZERO, *(Interval.of(marginal.cdf(t)).hi - mass for t, mass in below if t)])


def _read_grid(entry: object, top: mpq, context: Context) -> Discrete:
    values, probabilities = map(items, items(entry, 2))
    context.spend(len(values) + len(probabilities))
    try:
        grid = Discrete(values, probabilities)
    except InputError as error:
        raise InvalidStep(str(error)) from None
    if grid.top > top:
        raise InvalidStep(f"a grid reaches {short(grid.top)}, above its marginal's {short(top)}")
    context.spend(sum(_CDF_WORK * (1 + t.denominator.bit_length() // 64) for t in grid.values))
    return grid


def check_grid(step: Step, context: Context) -> None:
    grids, proof = step.fields("grids", "proof")
    instance = context.instance
    if not isinstance(instance.measure, Product):
        raise InvalidStep("this rule needs a product measure")
    marginals, chance = list(instance.measure.marginals), ZERO
    for i, entry in enumerate(items(grids, instance.n)):
        if items(entry):
            grid = _read_grid(entry, marginals[i].top, context)
            chance += excess(marginals[i], grid)
            marginals[i] = grid
    proved = context.check(Instance(Product(marginals), instance.costs, step.k), proof)
    step.require(proved.bound - chance * instance.price(instance.measure.top))
