"""Exercise 6: PARTITION to Pareto cover with k = 2, as in Lemma 6.

The probabilities 1 − e^(−α·a_i) are irrational, so this rounds them to two decimals. How many are
enough? Try five before you decide.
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
    p = [1 - exp(-alpha * a, 2) for a in costs]
    peak = exp(Fraction(-1), len(str(beta.denominator)) + 1) / alpha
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
