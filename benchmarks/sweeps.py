"""Two jobs against one, on a deep sweep."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.harness import Row, duration, timed

# One claim with many light cases, and one with fewer heavy ones.
CLAIMS = "lemma-10", "theorem-16"
SPEED_UP = 1.7


def _sweep(jobs: int) -> bytes:
    """The whole command, so that starting the workers counts too."""
    arguments = "check", *CLAIMS, "--level", "deep", "--jobs", str(jobs), "--json"
    return subprocess.check_output([sys.executable, "-m", "paretoexact", *arguments])


def rows(data: Path | None) -> Iterator[Row]:
    one, two = (timed(partial(_sweep, jobs)) for jobs in (1, 2))
    ratio, same = one.seconds / two.seconds, one.value == two.value
    yield Row(
        f"deep sweep of {' and '.join(CLAIMS)}",
        f"two jobs: {duration(two.seconds)}, {ratio:.2f} times as fast"
        + ("" if same else ", with other bytes"),
        f"one job: {duration(one.seconds)}",
        f"{SPEED_UP} times, same bytes",
        same and ratio >= SPEED_UP,
    )
