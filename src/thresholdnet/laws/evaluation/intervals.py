"""Interval arithmetic by end points, which may be infinite. Part of the trusted core.

A wide ball around a positive quantity soon reaches below zero, and an interval does not. A result
holds the value at every point of the operands, and the operation is continuous there: if it might
not be, `OutsideDomain` is raised. The values themselves are always finite.
"""

from collections.abc import Callable

from flint import arb, fmpq

from thresholdnet.laws.evaluation.balls import BALLS, NAN
from thresholdnet.laws.evaluation.tree_walk import Arithmetic

ZERO, ONE, INFINITY = arb(0), arb(1), arb("inf")
_FAR = arb(2**60)  # Arb gives up on exp and erfc of numbers far past this


class OutsideDomain(ArithmeticError):
    """The operand may leave the domain on which the operation is continuous."""


class Interval:
    """The interval from the lower end of one ball to the upper end of another."""

    __slots__ = ("high", "low")

    def __init__(self, low: arb, high: arb | None = None) -> None:
        self.low, self.high = low.lower(), (low if high is None else high).upper()
        if not self.low <= self.high:
            raise OutsideDomain

    def ball(self) -> arb:
        return self.low.union(self.high) if self.finite() else NAN

    def finite(self) -> bool:
        return bool(self.low.is_finite() and self.high.is_finite())

    def __or__(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def __and__(self, other: "Interval") -> "Interval":
        return Interval(max(self.low, other.low), min(self.high, other.high))

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __add__(self, other: "Interval") -> "Interval":
        """Add so that rounding never moves an end against the addend's sign: 1 + [0, x] >= 1."""
        total = Interval(self.low + other.low, self.high + other.high)
        for x, y in ((self, other), (other, self)):
            total.low = max(total.low, x.low) if y.low >= 0 else total.low
            total.high = min(total.high, x.high) if y.high <= 0 else total.high
        return total

    def __mul__(self, other: "Interval") -> "Interval":
        if self.low >= 0 and other.low >= 0:
            return Interval(_times(self.low, other.low), _times(self.high, other.high))
        ends = [_times(x, y) for x in (self.low, self.high) for y in (other.low, other.high)]
        low, high = min(x.lower() for x in ends), max(x.upper() for x in ends)
        return Interval(max(low, ZERO) if other is self else low, high)  # a square


NOTHING, UNIT = Interval(ZERO), Interval(ZERO, ONE)
POSITIVE, EVERYTHING = Interval(ZERO, INFINITY), Interval(-INFINITY, INFINITY)


def _times(x: arb, y: arb) -> arb:
    return ZERO if x.is_zero() or y.is_zero() else x * y


def reciprocal(x: Interval) -> Interval:
    if not (x.low > 0 or x.high < 0):
        raise OutsideDomain
    return Interval(*(1 / end if end.is_finite() else ZERO for end in (x.high, x.low)))


def _rising(
    function: Callable[[arb], arb], least: arb, most: arb, far: arb = _FAR
) -> Callable[[Interval], Interval]:
    """Extend to intervals a function that rises from `least` to `most` on the whole line."""

    def extended(x: Interval) -> Interval:
        low = least if x.low < -far else max(function(min(x.low, far)).lower(), least)
        high = most if x.high > far else min(function(max(x.high, -far)).upper(), most)
        return Interval(low, high)

    return extended


exp = _rising(arb.exp, ZERO, INFINITY)
_lower_tail = _rising(lambda x: (-x).erfc(), ZERO, arb(2), far=arb(2**30))
_asinh = _rising(arb.asinh, -INFINITY, INFINITY, far=arb(2) ** 2**20)


def log(x: Interval) -> Interval:
    if not x.low > 0:
        raise OutsideDomain
    return Interval(x.low.log(), x.high.log() if x.high.is_finite() else INFINITY)


def power(x: Interval, y: Interval) -> Interval:
    if x.low.is_zero() and y.low > 0:
        return (
            NOTHING if x.high.is_zero() else NOTHING | power(Interval(min(x.high, ONE), x.high), y)
        )
    return exp(log(x) * y)


def _wave(function: Callable[[arb], arb]) -> Callable[[Interval], Interval]:
    def extended(x: Interval) -> Interval:
        swing = Interval(-ONE, ONE)  # never shared: an interval times itself is taken as a square
        return Interval(function(x.ball())) & swing if x.finite() else swing

    return extended


def _on_balls(name: str) -> Callable[..., Interval]:
    return lambda *xs: Interval(BALLS.functions[name](*(x.ball() for x in xs)))


INTERVALS = Arithmetic(
    rational=lambda p, q: Interval(arb(fmpq(p, q))),
    pi=lambda: Interval(arb.pi()),
    functions={
        **{name: _on_balls(name) for name in BALLS.functions},
        "reciprocal": reciprocal,
        "power": power,
        "exp": exp,
        "expm1": _rising(arb.expm1, -ONE, INFINITY),
        "log": log,
        "erf": _rising(arb.erf, -ONE, ONE),
        "erfc": lambda x: _lower_tail(-x),
        "atan": lambda x: Interval(x.low.atan(), x.high.atan()),
        "asin": lambda x: Interval(x.low.asin(), x.high.asin()),
        "asinh": _asinh,
        "sin": _wave(arb.sin),
        "cos": _wave(arb.cos),
    },
)
