"""The problems that the reductions join."""

from typing import TYPE_CHECKING

import lazy_loader

if TYPE_CHECKING:
    from reductions.problems import strategies as strategies
else:
    # Hypothesis takes long to import, and only an audit draws random instances.
    strategies = lazy_loader.load(f"{__name__}.strategies", suppress_warning=True)
