"""A limit on the work of SymPy's `solve` and `simplify`, which have none and may never end."""

import sys
from collections.abc import Callable
from inspect import CO_GENERATOR
from types import FrameType
from typing import TypeVar

SYMPY_CALLS = 1_500_000  # of functions, for one question to SymPy: a few seconds

T = TypeVar("T")


class _Spent(BaseException):
    """The budget is spent. This is not an Exception, which SymPy would catch."""


def within(calls: int, work: Callable[[], T]) -> T | None:
    """Return work(), or None if it takes more than `calls` function calls.

    Unlike a time, that count does not depend on the load. The work runs in the caller's thread, so
    it never waits for the caller.
    """

    def count(frame: FrameType, _event: str, _argument: object) -> None:
        nonlocal calls
        calls -= 1
        if calls < 0 and _can_be_stopped(frame):
            raise _Spent

    tracer = sys.gettrace()  # that of a debugger, or of a tool that measures coverage
    sys.settrace(count)
    try:
        return work()
    except _Spent:
        return None
    finally:
        sys.settrace(tracer)


def _can_be_stopped(frame: FrameType) -> bool:
    """Return whether it is safe to raise in this frame. Code outside SymPy may be about to restore
    a precision or release a lock, and a generator that is being closed would swallow the
    exception."""
    in_sympy = frame.f_globals.get("__name__", "").startswith("sympy.")
    return in_sympy and not frame.f_code.co_flags & CO_GENERATOR
