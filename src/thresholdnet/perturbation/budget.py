"""A limit on the work of SymPy's `solve` and `simplify`, which have none and may never end."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from inspect import CO_GENERATOR
from types import FrameType
from typing import TypeVar

SYMPY_CALLS = 1_500_000  # of functions, for one question to SymPy: a few seconds

T = TypeVar("T")


class _Spent(BaseException):
    """Not an Exception, which SymPy would catch."""


def within(calls: int, work: Callable[[], T]) -> T | None:
    """The result, or None if it takes more function calls. Unlike a time, that count does not
    depend on the load. The work has its own thread, so the caller's profiler is untouched."""

    def count(frame: FrameType, event: str, _: object) -> None:
        nonlocal calls
        calls -= event == "call"
        # A generator that is being closed would swallow the exception.
        if calls < 0 and event == "call" and not frame.f_code.co_flags & CO_GENERATOR:
            raise _Spent

    def counted() -> T | None:
        sys.setprofile(count)
        try:
            return work()
        except _Spent:
            return None
        finally:
            sys.setprofile(None)

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(counted).result()
