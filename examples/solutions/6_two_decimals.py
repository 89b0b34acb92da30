"""Solution 6: PARTITION to Pareto cover with k = 2, as in Lemma 6.

No fixed number of decimals is enough: a near miss differs from an equal split by only about 1/S²
of the saving. Lemma 5 asks for a relative error below β, so the decimals must grow with log S.
"""

from decimal import Decimal, localcontext
from fractions import Fraction

from paretoexact import Instance, Product
from reductions import PARETO_COVER, PARTITION, Reduction


def exp(x, decimals):
    """e^x for a fraction x ≤ 0, rounded to this many decimals."""
    with localcontext(prec=decimals + 10):
        return round(Fraction((Decimal(x.numerator) / x.denominator).exp()), decimals)


def instance(numbers):
    costs = [2 * a for a in numbers] if sum(numbers) % 2 else numbers
    n, total = len(costs), sum(costs)
    alpha = Fraction(2, total)
    beta = alpha**2 / (48 * (n + 1))
    decimals = len(str(beta.denominator)) + 1
    p = [1 - exp(-alpha * a, decimals) for a in costs]
    peak = exp(Fraction(-1), decimals) / alpha
    return Instance(Product.binary(p), costs, 2, gamma=total - (1 - (n + 1) * beta) * peak)


def forward(numbers, half):
    return [int(i not in half) for i in range(len(numbers))], [1] * len(numbers)


def backward(numbers, cover):
    return [i for i, b in enumerate(min(cover)) if b == 0]


REDUCTION = Reduction(
    source=PARTITION,
    target=PARETO_COVER,
    instance=instance,
    forward=forward,
    backward=backward,
    size_bound=lambda s: 30 * s**2,
)
