"""mpmath and FLINT each keep one precision for the whole process, so calls must take turns."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

_TURN = RLock()


@contextmanager
def serial() -> Iterator[None]:
    """Wait for other threads' calls, start from the default precision, and put the caller's back.

    Every public function and method that uses SymPy, mpmath or Arb runs under `@serial()`.
    """
    from flint import ctx
    from mpmath import mp

    with _TURN:
        before = mp.prec, ctx.prec, ctx.cap
        mp.prec, ctx.prec, ctx.cap = 53, 53, 10
        try:
            yield
        finally:
            mp.prec, ctx.prec, ctx.cap = before
