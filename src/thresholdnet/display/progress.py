"""Progress of long work, on standard error. Short work stays silent."""

import sys
from collections.abc import Callable
from time import monotonic

Report = Callable[[str], None]

QUIET = 3.0  # seconds before the first line, and between lines


def reporter(progress: bool | Report, task: str) -> Report:
    """What to call with the name of each step: the caller's own function, if it is one."""
    start = last = monotonic()

    def report(step: str) -> None:
        nonlocal last
        if progress and monotonic() - last >= QUIET:
            last = monotonic()
            print(f"{task}: {step} ({last - start:.0f} s)", file=sys.stderr, flush=True)

    return progress if callable(progress) else report
