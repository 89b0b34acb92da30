"""How much memory this process holds, so that long work can stop before the system stops it."""

import sys
from pathlib import Path

MEMORY_LIMIT = 1800  # megabytes


def resident_megabytes() -> int:
    """The resident size now on Linux, its peak on other Unix systems, and 0 on Windows."""
    if sys.platform == "win32":
        return 0
    import resource

    if sys.platform == "linux":
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * resource.getpagesize() >> 20
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)
