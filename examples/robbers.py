"""The robbers of the paper's introduction.

The boss picks a set S of paintings. Theft i succeeds with chance p_i, and the gang gets v(S) only
if all of them succeed. Let x_i = 1 mean that theft i would fail, and let

    f(x) = v(all paintings) − v({i : x_i = 0}).

If b is 0 exactly on S, the cover {b, 1} costs v(all paintings) less the expected return of S.
"""

from collections.abc import Callable, Sequence
from itertools import product

from gmpy2 import mpq

from paretoexact import Instance, Product, evaluate, rational, solve

Value = Callable[[set[int]], int]


def plan(point: Sequence[mpq]) -> set[int]:
    return {i for i, x in enumerate(point) if x == 0}


def heist(value: Value, chances: Sequence[str]) -> Instance:
    everything = value(set(range(len(chances))))
    failures = Product.binary(1 - rational(chance) for chance in chances)
    return Instance(failures, lambda x: everything - value(plan(x)), k=2)


def expected_return(instance: Instance, point: Sequence[mpq]) -> mpq:
    caught = (1,) * instance.n
    return instance.price(caught) - evaluate(instance, [point, caught])


def best_plan(instance: Instance) -> tuple[set[int], mpq]:
    """The best cover among those that hold the all-ones point, which stands for being caught.

    An optimal cover holds that point only if every theft can fail, so it is put in by force.
    """
    best = max(product((0, 1), repeat=instance.n), key=lambda b: expected_return(instance, b))
    return plan(best), expected_return(instance, best)


def gallery(paintings: set[int]) -> int:
    """Paintings 1 and 2 are a diptych, worth far more together."""
    return sum((10, 3, 3, 8)[i] for i in paintings) + 12 * ({1, 2} <= paintings)


if __name__ == "__main__":
    paintings, worth = best_plan(heist(gallery, ["0.9", "0.8", "0.75", "0.5"]))
    print(f"steal {sorted(paintings)}, for an expected {worth}")

    sure = heist(lambda paintings: sum((10, 1)[i] for i in paintings), ["1", "1/2"])
    unforced = solve(sure, method="enumerate").cover[0]
    print(f"with a sure theft, the optimal cover's plan gives {expected_return(sure, unforced)}")
    print(f"and the best plan gives {best_plan(sure)[1]}")
