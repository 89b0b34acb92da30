"""The grid reduction, as a solver and as a proof rule."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from gmpy2 import mpq

from paretoexact import (
    Beta,
    Discrete,
    Histogram,
    InputError,
    Instance,
    Interval,
    LimitReached,
    Oracle,
    Product,
    Triangular,
    TruncatedExponential,
    Uniform,
    evaluate,
    read_certificate,
    read_instance,
    solve,
    verify,
    write_certificate,
)
from paretoexact.evaluation.effort import watched
from paretoexact.solvers import grid
from paretoexact.solvers.search import Budget, Search

ROOT = Path(__file__).parents[2]
MIXED = [
    Uniform(8, 64),
    Histogram([0, 1, 2, 8, 9], ["1/2", 0, "1/2", 0]),
    Triangular(2, high=10),
    Beta(2, 5),
    TruncatedExponential(3, high=2),
    Discrete([0, 1], ["9/10", "1/10"]),
]
FLAT = Beta(1, 1)  # uniform, but of a kind that goes to the grid


def solved(marginals, costs, k, epsilon="1/100", **options):
    instance = Instance(Product(marginals), costs, k, **options)
    solution = solve(instance, epsilon=epsilon, time_limit=None)
    assert solution.cost == evaluate(instance, solution.cover)
    assert verify(solution.certificate())
    return solution


@pytest.mark.parametrize(
    ("n", "k", "epsilon", "optimum"),
    [
        (1, 2, "1e-6", "3/4"),
        (1, 8, "1/100", "9/16"),
        (2, 2, "1e-4", "46/27"),
        (2, 3, "1/30", "842/529"),
        (2, 4, "1/10", "3/2"),
        (9, 2, "1/1000", 9 - mpq(9, 10) ** 10),
    ],
)
def test_the_grid_brackets_known_optima(n, k, epsilon, optimum):
    solution = solved([FLAT] * n, [1] * n, k, epsilon)
    assert solution.lower_bound <= mpq(optimum) <= solution.cost
    assert solution.gap <= mpq(epsilon)


@pytest.mark.parametrize("seed", range(12))
def test_no_cover_beats_the_bound_for_mixed_kinds(seed):
    random = Random(seed)
    marginals = [*random.choices(MIXED, k=random.randint(0, 2)), random.choice(MIXED[:5])]
    costs, k = random.choices([0, 1, 7, 40], k=len(marginals)), random.randint(1, 3)
    solution = solved(marginals, costs, k, "1/25")
    top = solution.instance.measure.top
    assert solution.gap <= mpq(1, 25)
    for _ in range(30):
        near = [[x * random.randint(90, 110) / 100 for x in b] for b in solution.cover[: k - 1]]
        assert solution.lower_bound <= Interval.of(evaluate(solution.instance, [*near, top])).lo


def test_five_continuous_kinds_reach_one_percent_by_default(cli, tmp_path):
    example, path = ROOT / "examples/servers.json", tmp_path / "certificate.json"
    assert cli("solve", example, "--certificate", path).exit_code == 0
    assert cli("verify", path).exit_code == 0
    certificate = read_certificate(path)
    assert certificate.instance == read_instance(example)
    assert certificate.cost.hi <= certificate.lower_bound * mpq(101, 100)


def test_a_tail_below_every_precision_still_forces_the_top():
    # The cost of {b, 1} is b + (1 − b)·e^(−rate·b), least near b = log(rate)/rate.
    solution = solved([TruncatedExponential(10**9)], [1], 2)
    assert mpq("21.5e-9") < solution.lower_bound < mpq("21.73e-9")


@pytest.mark.parametrize(("gamma", "decision"), [("1.7037", False), ("1.7038", True)])
def test_gamma_is_decided(gamma, decision):
    assert solved([FLAT] * 2, [1, 1], 2, None, gamma=gamma).decision is decision


def test_an_oracle_may_have_atoms_and_is_verified_in_python_only(tmp_path):
    jump = Oracle(lambda t: t / 2 + mpq(t >= mpq(1, 3), 2))
    solution = solved([jump], [1], 2, "1/1000")
    assert solution.lower_bound <= mpq(5, 9) <= solution.cost <= mpq(5, 9) * mpq(1001, 1000)
    with pytest.raises(InputError, match="in Python only"):
        write_certificate(tmp_path / "certificate.json", solution.certificate())
    assert not list(tmp_path.iterdir())


def test_an_oracle_too_blurred_for_epsilon_ends_with_what_it_proves():
    solution = solved([Oracle(lambda t: (t - mpq(1, 10), t + mpq(1, 10)))], [1], 2)
    assert solution.stopped
    assert mpq(2, 3) < solution.lower_bound <= mpq(3, 4) <= solution.cost.hi


@pytest.mark.parametrize("stop", [LimitReached, KeyboardInterrupt])
def test_a_round_that_is_cut_short_hands_over_what_it_found(monkeypatch, stop):
    over = []

    def run_then_stop(inner, run=grid.solve_discrete):
        run(inner)
        over.append(True)
        raise stop

    def refuse_more_work(operations):
        assert not over

    monkeypatch.setattr(grid, "solve_discrete", run_then_stop)
    search = Search(Instance(Product([FLAT] * 2), [1, 1], 2), Budget())
    with pytest.raises(stop), watched(refuse_more_work):
        grid.solve_on_grid(search)
    assert 1 < search.lower_bound < mpq(46, 27) <= search.cost < 2


def halves(bound, *grids):
    """A certificate for one uniform coordinate, whose nested proof is the grid's mean."""
    certificate = solve(Instance(Product([FLAT]), [1], 2)).certificate()
    values, masses = grids[0] or ([], [])
    mean = sum(mpq(v) * mpq(p) for v, p in zip(values, masses, strict=False))
    nested = [{"rule": "perfect-fit", "k": 2, "bound": mean}]
    step = {"rule": "grid", "k": 2, "bound": bound, "grids": list(grids), "proof": nested}
    return replace(certificate, lower_bound=mpq(bound), proof=[step])


@pytest.mark.parametrize(
    ("grid", "follows"),
    [
        ([[0, "1/2"], ["1/2", "1/2"]], "1/4"),
        ([[0, "1/2"], ["2/5", "3/5"]], "1/5"),
        ([["1/2", 1], ["1/2", "1/2"]], "1/4"),
        ([[1], [1]], 0),
    ],
)
def test_the_rule_charges_for_mass_that_moves_up(grid, follows):
    assert verify(halves(follows, grid))
    assert "less" in verify(halves(mpq(follows) + mpq(1, 10**30), grid)).reason


@pytest.mark.parametrize(
    ("grids", "reason"),
    [
        ([[[0, 9], ["1/2", "1/2"]]], "above its marginal"),
        ([[[0, 1], [1, 1]]], "sum to 2"),
        ([[[0, 1], [1]]], "2 values but 1"),
        ([[[0], [1]]] * 2, "a list of 1"),
        ([[]], "continuous"),
    ],
)
def test_the_rule_refuses_a_malformed_grid(grids, reason):
    assert reason in verify(halves(0, *grids)).reason


@pytest.mark.parametrize("rule", ["grid", "simplices"])
def test_released_certificates_stay_valid(rule):
    certificate = read_certificate(ROOT / f"tests/released/certificate-1-{rule}.json")
    assert certificate.proof[-1]["rule"] == rule
    assert verify(certificate)
