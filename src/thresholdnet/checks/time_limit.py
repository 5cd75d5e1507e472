"""A time limit that a check cannot outlast.

pytest-timeout raises an exception that Hypothesis takes for a failing case, and replays.
"""

import faulthandler
import signal
import threading
from collections.abc import Callable

AGAIN = 0.2  # seconds between alarms, for code that catches everything
GRACE = 10  # seconds after which the process ends, for a hang that no signal can reach

running = threading.Event()  # set while a check or its fixtures run, so that pytest is left alone


class OutOfTime(BaseException):
    """A check ran out of time. This is no Exception, so Hypothesis and others let it through."""


def start(seconds: float, *, own_process: bool) -> Callable[[], None] | None:
    """Set the alarm, and return a function that cancels it, or None where there are no alarms."""
    if not hasattr(signal, "SIGALRM") or threading.current_thread() is not threading.main_thread():
        return None

    def ring(*_: object) -> None:
        if running.is_set():
            raise OutOfTime(f"the check ran past its limit of {seconds:g} s")

    def cancel() -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
        if own_process:
            faulthandler.cancel_dump_traceback_later()

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds, AGAIN)
    if own_process:
        faulthandler.dump_traceback_later(seconds + GRACE, exit=True, file=2)
    return cancel
