"""Progress of long work, on standard error. Short work stays silent."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic

Report = Callable[[str], None]

QUIET = 3.0  # seconds before the first line, and between lines


def reporter(progress: bool | Report, task: str) -> Report:
    """Return the function to call with the name of each step: `progress` itself, if callable."""
    start = last = monotonic()

    def report(step: str) -> None:
        nonlocal last
        if progress and monotonic() - last >= QUIET:
            last = monotonic()
            print(f"{task}: {step} ({last - start:.0f} s)", file=sys.stderr, flush=True)

    return progress if callable(progress) else report


@contextmanager
def announcing(progress: bool | Report, task: str) -> Iterator[Report]:
    """Yield a `reporter` that repeats the name of a long step, so that no work runs in silence."""
    report, current, done = reporter(progress, task), ["starting"], Event()

    def step(name: str) -> None:
        current[0] = name
        report(name)

    def repeat() -> None:
        while not done.wait(max(QUIET / 4, 0.1)):
            report(current[0])

    if progress is True:
        Thread(target=repeat, daemon=True).start()
    try:
        yield step
    finally:
        done.set()
