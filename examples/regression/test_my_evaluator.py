"""Regression tests for an evaluator of your own. Run them with pytest."""

from operator import le

from hypothesis import given

from proofs_checks.testing import assert_evaluator, instances_with_covers


def my_evaluator(instance, cover):
    return sum(
        mass * min(instance.price(b) for b in cover if all(map(le, x, b)))
        for x, mass in instance.measure.atoms()
    )


def test_it_gives_the_exact_cost():
    assert_evaluator(my_evaluator)


@given(instances_with_covers())
def test_the_order_of_the_points_does_not_matter(case):
    instance, cover = case
    assert my_evaluator(instance, cover) == my_evaluator(instance, cover[::-1])
