"""Theorem 1: weakly NP-complete for each fixed k ≥ 2, and strongly NP-hard for k = (n + 5)/3."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from paretoexact.errors import InputError
from paretoexact.evaluation.signatures import Masses, coordinate_masses, extend, members
from paretoexact.exact import ONE, ZERO, Cover
from paretoexact.files.instances import instance_to_json
from paretoexact.files.text import located
from paretoexact.instance import Instance
from paretoexact.limits import check_limit
from paretoexact.measures import dominates
from paretoexact.solvers.api import solve
from proofs_checks import definitions
from proofs_checks.claim import Broken, Claim, Comparison, Outcome, Scope, UserInput
from proofs_checks.claims.theorem_1_algebra import STEPS
from proofs_checks.identities import SYMBOLIC, ProofStep
from proofs_checks.instances import BINARY, every_instance
from reductions.problems.multiway import Multiway
from reductions.problems.pareto import PARETO_COVER, cost
from reductions.problems.subsets import PARTITION, Numbers, multisets
from reductions.problems.values import exact_list
from reductions.reduction import Reduction
from reductions.registry import find_reduction
from reductions.sizes import bits

MAX_NUMBERS = {2: 14, 3: 12, 4: 9, 5: 8, 6: 7}  # of a user's instance, for each k


class Hardness(NamedTuple):
    """A source instance whose target is searched in full. The solver may confirm a no."""

    reduction: Reduction
    source: Any
    solve: bool = False


class Membership(NamedTuple):
    """Numbers whose second half repeats the first: too many to search, but easy to verify."""

    numbers: Numbers
    k: int


Case: TypeAlias = Instance | Hardness | Membership | ProofStep


def _settings(scope: Scope) -> dict[int, tuple[int, int]]:
    """For each k, the most numbers of a PARTITION instance, and the largest."""
    return scope.pick(
        {2: (3, 4), 3: (4, 4), 4: (3, 3), 5: (3, 2), 6: (2, 2)},
        {2: (5, 5), 3: (5, 6), 4: (5, 5), 5: (4, 5), 6: (4, 3)},
        {2: (7, 7), 3: (7, 7), 4: (6, 6), 5: (5, 5), 6: (5, 4)},
    )


def enumerated(scope: Scope) -> str:
    (most, _), *_, (fewest, _) = _settings(scope).values()
    return f"k = 1 to 6, from all small multisets of ≤ {most} numbers (≤ {fewest} at k = 6)"


def cases(scope: Scope) -> Iterator[Case]:
    for n in range(1, scope.pick(3, 4, 6)):
        yield from every_instance(BINARY, n, k=1)
    for k, (count, largest) in _settings(scope).items():
        reduction = find_reduction("partition", "pareto-cover", k=k)
        yield from (Hardness(reduction, a, solve=len(a) <= 3) for a in multisets(count, largest))
    reduction = find_reduction("multiway-partition", "pareto-cover")
    for parts, numbers in product((3, 4), multisets(*scope.pick((4, 2), (5, 3), (6, 4)))):
        if not sum(numbers) % parts:
            yield Hardness(reduction, Multiway(numbers, parts))
    reduction = find_reduction("3-partition", "pareto-cover")
    for count, largest in scope.pick([(6, 2)], [(6, 4)], [(6, 6), (9, 2)]):
        yield from (Hardness(reduction, numbers) for numbers in multisets(count, largest, count))
    random = scope.random("theorem-1")
    for k, half in product(range(2, 7), scope.pick([10], [10, 20, 40], [10, 40, 160])):
        yield Membership(2 * tuple(random.randint(1, 10**9) for _ in range(half)), k)
    yield from STEPS


def _one_point(instance: Instance) -> Outcome:
    """Section 3.1: for k = 1, the point that is 1 wherever p_i > 0 is optimal."""
    easy = tuple(ONE if m.cdf(ZERO) < 1 else ZERO for m in instance.discrete_marginals())
    requests = [x for x, _ in instance.measure.atoms()]
    covering = [
        b for b in product((ZERO, ONE), repeat=instance.n) if all(dominates(b, x) for x in requests)
    ]
    best = min(map(instance.price, covering))
    yes, no = (
        solve(Instance(instance.measure, instance.costs, 1, gamma=gamma)).decision
        for gamma in (best, best - mpq(1, 10**30))
    )
    return Outcome(
        [
            Comparison("the price of that point = the least", instance.price(easy), "=", best),
            Comparison("yes at that γ, and no just below", (yes is True, no is False), "=", (1, 1)),
        ],
        kinds={"yes at k = 1": yes is True, "no at k = 1": no is False},
    )


def _hardness(case: Hardness, spoil: Callable[[Instance], Instance]) -> Outcome:
    reduction, source, _ = case
    assert reduction.forward
    target = spoil(reduction(source))
    gamma, problem = target.gamma, reduction.source
    witnesses, covers = list(problem.witnesses(source)), list(PARETO_COVER.witnesses(target))
    images = [reduction.forward(source, witness) for witness in witnesses]
    returned = sum(_maps_back(reduction, source, cover) for cover in covers)
    size_bound = reduction.size_bound(problem.size(source))
    comparisons = [
        Comparison("a split exists = a cover within γ exists", bool(witnesses), "=", bool(covers)),
        Comparison(
            "splits = those whose cover is within γ", len(images), "=", _found(images, covers)
        ),
        Comparison("covers within γ = those that map back", len(covers), "=", returned),
        Comparison("the target's size ≤ its bound", bits(target), "≤", size_bound),
    ]
    slack = None
    if images:
        direct = definitions.cost(target.measure, images[0], list(map(target.price, images[0])))
        comparisons.append(Comparison("a split's cover costs at most γ", direct, "≤", gamma))
        slack = 1 - direct / gamma
    elif case.solve:
        proved = solve(target, time_limit=None).lower_bound
        comparisons.append(Comparison("γ < the solver's lower bound", gamma, "<", proved))
    answer = "yes" if witnesses else "no"
    kinds = {f"{answer} at k = {target.k}": 1, "covers mapped back": returned}
    if problem.name == "3-partition":
        comparisons += _strong(source, target)
        kinds[f"{answer} of 3-partition"] = 1
    return Outcome(comparisons, kinds=kinds, slack=slack)


def _found(images: list[Cover], covers: list[Cover]) -> int:
    return sum(tuple(sorted(set(image))) in covers for image in images)


def _maps_back(reduction: Reduction, source: Any, cover: Cover) -> bool:
    try:
        return reduction.source.verify(source, reduction.backward(source, cover))
    except StopIteration:  # the cover lacks the point that the map looks for
        return False


def _strong(numbers: Numbers, target: Instance) -> list[Comparison]:
    """The shift and the scaling take the sum S to at most 7t²S, and p_n has the longest number."""
    p = [marginal.probabilities[-1] for marginal in target.discrete_marginals()]
    rationals = map(mpq, [*p, *target.costs, target.gamma])
    largest = max(max(q.numerator, q.denominator) for q in rationals)
    bound = 32 * (7 * (len(numbers) // 3) ** 2 * sum(numbers)) ** 6
    return [
        Comparison("3k = n + 5", 3 * target.k, "=", target.n + 5),
        Comparison("the largest integer ≤ 32(7t²S)⁶", largest, "≤", bound),
    ]


def _membership(case: Membership, spoil: Callable[[Instance], Instance]) -> Outcome:
    """Verify a cover by Lemma 11, and count the products of masses that it takes."""
    numbers, k = case
    reduction = find_reduction("partition", "pareto-cover", k=k)
    assert reduction.forward
    target, cover = spoil(reduction(numbers)), reduction.forward(numbers, range(len(numbers) // 2))
    masses: Masses = {(1 << k) - 1: ONE}
    products = longest = 0
    for marginal, column in zip(target.discrete_marginals(), zip(*cover, strict=True), strict=True):
        factors = coordinate_masses(marginal, column)
        products += len(masses) * len(factors)
        masses = extend(masses, factors)
        longest = max(longest, *map(bits, masses.values()))
    prices = list(map(target.price, cover))
    total = sum(mass * min(prices[j] for j in members(J)) for J, mass in masses.items())
    return Outcome(
        [
            Comparison("the verified cost = the evaluator's", total, "=", cost(target, cover)),
            Comparison("the verified cost ≤ γ", total, "≤", target.gamma),
            Comparison("products of masses ≤ n·2^(k+1)", products, "≤", target.n << (k + 1)),
            Comparison("the bits of a mass ≤ those of the instance", longest, "≤", bits(target)),
        ],
        kinds={"covers verified in polynomial work": 1},
    )


def check(case: Case, spoil: Callable[[Instance], Instance] = lambda target: target) -> Outcome:
    match case:
        case Hardness():
            return _hardness(case, spoil)
        case Membership():
            return _membership(case, spoil)
        case ProofStep():
            return case.check()
    return _one_point(case)


def _one_more_point(target: Instance) -> Instance:
    return target.with_k(target.k + 1)


def _no_room_for_pairs(target: Instance) -> Instance:
    """For k = 3, γ = η·3S²/4: what the single requests of an equal split cost to first order."""
    if target.k != 3:
        return target
    return Instance(target.measure, target.costs, 3, gamma=3 / (16 * sum(target.costs)))


def describe(case: Case) -> object:
    match case:
        case Hardness(reduction, source):
            assert reduction.source.files
            return reduction.source.files.to_json(source) | {"k": reduction(source).k}
        case Membership(numbers, k):
            return {"numbers": exact_list(numbers), "k": k}
        case ProofStep(name):
            return {"step": name}
    return instance_to_json(case)


def read(given: UserInput) -> list[Case]:
    """PARTITION numbers, for the given k or else for every k that their count allows."""
    numbers = PARTITION.read(given.path)
    if given.k is not None and given.k not in MAX_NUMBERS:
        raise InputError("-k must be from 2 to 6 here; `reduce --solve` takes any larger k")
    with located(given.path):
        what = "numbers to try every cover (use `reduce --solve`)"
        check_limit(len(numbers), MAX_NUMBERS[given.k or 2], what)
    ks = [given.k] if given.k else [k for k, most in MAX_NUMBERS.items() if len(numbers) <= most]
    return [Hardness(find_reduction("partition", "pareto-cover", k=k), numbers, True) for k in ks]


CLAIM: Claim[Case] = Claim(
    id="theorem-1",
    title="NP-complete for every fixed k ≥ 2",
    statement=(
        r"For each fixed $k \geq 2$, it is weakly NP-complete to decide whether a binary product "
        r"measure has a Pareto cover $B$ of $k$ points with $\mathrm{E}[c_B] \leq \gamma$. "
        r"For $k = (n+5)/3$ it is strongly NP-hard, and for $k = 1$ it is easy."
    ),
    method=(
        "Small instances of PARTITION, multiway partition and 3-PARTITION are reduced. A search "
        "lists every cover within γ, and each must map back to a split. "
        "Larger covers are verified by Lemma 11 while its work is counted. Sympy establishes the "
        "proofs' inequalities for all S. The reductions for k ≥ 3 are ours, not the paper's."
    ),
    enumerated=enumerated,
    cases=cases,
    check=check,
    describe=describe,
    read=read,
    needed=[
        *(f"{answer} at k = {k}" for k in range(1, 7) for answer in ("yes", "no")),
        "yes of 3-partition",
        "no of 3-partition",
        "covers mapped back",
        "covers verified in polynomial work",
        SYMBOLIC,
    ],
    broken=[
        Broken(
            "one-more-point",
            "the cover may have k + 1 points",
            partial(check, spoil=_one_more_point),
        ),
        Broken(
            "tight-gamma",
            "for k = 3, γ leaves no room for requests of two features",
            partial(check, spoil=_no_room_for_pairs),
        ),
    ],
    slack="how far an equal split's cover lies below γ, as a share of γ",
)
