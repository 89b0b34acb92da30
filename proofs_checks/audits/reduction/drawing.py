"""Random instances from a Hypothesis strategy: fixed by the seed, and shrunk on failure."""

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from tempfile import TemporaryDirectory
from typing import Any
from unittest import mock

import hypothesis
from hypothesis.strategies import SearchStrategy


def _without_local_constants() -> AbstractContextManager[object]:
    """Hypothesis also draws the numbers that it finds in the source of loaded modules.

    The instances would then change with the caller's imports and with each repair of the audited
    file. It has no setting against that, so a release without these names is left as it is.
    """
    providers = sys.modules.get("hypothesis.internal.conjecture.providers")
    names = vars(providers) if providers else {}
    if not {"Constants", "_get_local_constants", "CONSTANTS_CACHE"} <= names.keys():
        return nullcontext()
    return mock.patch.multiple(
        providers, _get_local_constants=names["Constants"], CONSTANTS_CACHE={}
    )


def for_random_cases(
    strategy: SearchStrategy[Any], case: Callable[[Any], None], count: int, seed: int
) -> None:
    """Call `case` on this many instances. Once it raises, it is called on ever smaller ones."""
    settings = hypothesis.settings(
        max_examples=count,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    with TemporaryDirectory() as home, _without_local_constants():
        hypothesis.configuration.set_hypothesis_home_dir(home)
        hypothesis.seed(seed)(settings(hypothesis.given(strategy)(case)))()
