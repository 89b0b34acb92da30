"""The derivation over all faces, and the proof on simplices."""

from dataclasses import replace
from random import Random

import pytest
from gmpy2 import mpq
from sympy import Poly, Rational, symbols

from paretoexact import Beta, Instance, LimitReached, Product, Uniform, evaluate, solve, verify
from paretoexact.certificates.simplices import Simplices
from paretoexact.solvers.algebraic import Algebraic, T, real_solutions
from paretoexact.solvers.faces import derive

X, Y = symbols("x y")


def cube(costs, k):
    return Instance(Product([Uniform()] * len(costs)), costs, k)


def test_algebraic_numbers_are_compared_exactly():
    root = Algebraic.roots(Poly(T**2 - 2))[1]
    near = Algebraic.roots(Poly(T**2 - 2 - Rational(1, 10**60)))[1]
    total = Algebraic.roots(Poly(T**4 - 10 * T**2 + 1))[3]  # √2 + √3
    assert root < near
    assert not near < root
    assert total.image(Poly((T**3 - 9 * T) / 2)) == root


@pytest.mark.parametrize(
    ("equations", "nonzero", "solutions"),
    [
        ([X**2, Y**2], [], {(0, 0)}),
        ([X**2 - X, Y**2 - Y], [], {(0, 0), (0, 1), (1, 0), (1, 1)}),
        ([(X**2 + 1) * (X - 2), Y - X], [], {(2, 2)}),
        ([X * (X - 1), X * (Y - 2)], [X], {(1, 2)}),
        ([X, X - 1], [], set()),
    ],
)
def test_real_solutions_are_listed_once_each(equations, nonzero, solutions):
    roots = real_solutions(equations, [X, Y], nonzero)
    assert sorted((r.value(X).exact, r.value(Y).exact) for r in roots) == sorted(solutions)


def test_a_curve_of_solutions_is_not_passed_over():
    with pytest.raises(LimitReached):
        list(real_solutions([X * (X - 1), X * (Y - 2)], [X, Y]))


def test_an_irrational_optimum_is_derived_with_its_ties():
    derivation = derive([mpq(1), mpq(2)], 3)
    assert derivation.cost == Algebraic.roots(Poly(4 * T**2 - 108 * T + 229))[0]
    assert len(derivation.covers) == 2
    optimum = derivation.cost.enclose(200)
    for cover in derivation.rational_covers():
        assert optimum.hi < evaluate(cube([1, 2], 3), cover) < optimum.lo + mpq(1, 10**30)


@pytest.mark.parametrize(("n", "free"), [(1, 3), (2, 1), (2, 2), (2, 3), (3, 2)])
def test_coefficients_give_the_saving_of_any_cover_in_price_order(n, free):
    random = Random(n * free)
    costs = tuple(mpq(random.randint(0, 5)) for _ in range(n))
    instance, simplices = cube(costs, free + 1), Simplices(costs, free)
    rankings = set(simplices.rankings())
    for _ in range(20):
        points = [tuple(mpq(random.randint(0, 5), 5) for _ in range(n)) for _ in range(free)]
        points.sort(key=lambda point: (instance.price(point), sum(point)))
        flat = sum(points, ())
        order = sorted(range(len(flat)), key=flat.__getitem__)
        ranking = tuple(tuple(order.index(j * n + i) for i in range(n)) for j in range(free))
        assert ranking in rankings
        # Vertex 0 moves to the cover, taking in one further vertex at a time.
        part, ends = simplices.coefficients(ranking), [*sorted(flat), mpq(1)]
        for v in range(1, len(ends)):
            part = simplices.split(part, 0, v, 1 - ends[v - 1] / ends[v] if ends[v] else 1)[1]
        assert part[0] == sum(costs) - evaluate(instance, [*points, [1] * n])


@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (cube([1, 1], 3), "842/529"),
        (cube([1, 1], 4), "3/2"),
        (cube([0, 1], 3), "2/3"),
        (cube([1], 6), "7/12"),
        (cube([1, 1, 1], 2), "687/256"),
        (Instance(Product([Uniform(8, 72), Uniform(1, 3)]), [1, 32], 2), 40 + 64 * mpq(46, 27)),
    ],
)
def test_a_rational_optimum_is_proved_exactly(instance, optimum):
    solution = solve(instance, time_limit=None)
    assert solution.cost == solution.lower_bound == mpq(optimum)
    assert verify(solution.certificate())


def test_an_irrational_optimum_is_bracketed_to_any_epsilon():
    solution = solve(cube([1, 2], 3), epsilon="1e-30", time_limit=None)
    assert 0 < solution.gap <= mpq(1, 10**30)
    below, above = (4 * t * t - 108 * t + 229 for t in (solution.lower_bound, solution.cost))
    assert below > 0 > above
    assert verify(solution.certificate())


@pytest.fixture(scope="module")
def certificate():
    return solve(cube([1, 1], 2)).certificate()


def test_the_bound_cannot_be_raised(certificate):
    bound = certificate.lower_bound + mpq(1, 10**40)
    proof = [{**certificate.proof[0], "bound": bound}]
    assert "less" in verify(replace(certificate, lower_bound=bound, proof=proof)).reason


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda trees: trees[1:], "a list of 2"),
        (lambda trees: [[[]], trees[1]], "less"),
        (lambda trees: [[], trees[1]], "ends before"),
        (lambda trees: [trees[0][:-1], trees[1]], "ends before"),
        (lambda trees: [[*trees[0], []], trees[1]], "goes on after"),
        (lambda trees: [[[0, 1, 2], [], []], trees[1]], "0 < t < 1"),
        (lambda trees: [[[1, 1, "1/2"], [], []], trees[1]], "i < j"),
        (lambda trees: [[[0, 3, "1/2"], [], []], trees[1]], "from 0 to 2"),
        (lambda trees: [[[0, 1], [], []], trees[1]], "a list of 3"),
    ],
)
def test_a_changed_tree_is_refused(certificate, change, reason):
    [step] = certificate.proof
    proof = [{**step, "trees": change(step["trees"])}]
    assert reason in verify(replace(certificate, proof=proof)).reason


def test_the_rule_holds_only_for_small_uniform_boxes(certificate):
    other = Instance(Product([Uniform(), Beta(1, 1)]), [1, 1], 2)
    assert "uniform" in verify(replace(certificate, instance=other)).reason
    proof = [{**certificate.proof[0], "k": 10**9}]
    assert "from 1 to 8" in verify(replace(certificate, proof=proof)).reason
