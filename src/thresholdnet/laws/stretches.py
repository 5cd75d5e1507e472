"""The ranges of one component's F and f over a stretch [a, b]. Part of the trusted core.

The ends a and b are exact, the weight is left out, and what cannot be bounded is EVERYTHING.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from flint import arb, ctx

from thresholdnet.laws.balls import BALLS, taylor
from thresholdnet.laws.component import Component, bind
from thresholdnet.laws.germs import Beside
from thresholdnet.laws.intervals import (
    EVERYTHING,
    INTERVALS,
    NOTHING,
    ONE,
    POSITIVE,
    UNIT,
    Interval,
    Undefined,
)

CDF, DENSITY = 0, 1
HAIR = arb(2) ** -100_000  # a distance from an edge at which any law has its limiting behaviour


def _attempt(compute: Callable[[], Interval]) -> Interval:
    try:
        return compute()
    except Undefined:
        return EVERYTHING


def _plain(part: Component, order: int, a: arb, b: arb) -> Interval:
    """The formula in interval arithmetic."""

    def compute() -> Interval:
        bound = bind(part, INTERVALS, ctx.prec)
        return (bound.density if order else bound.cdf)(Interval(a, b))  # type: ignore[no-any-return]

    return _attempt(compute)


def value(part: Component, order: int, at: arb) -> Interval:
    """F or f on a narrow ball within the support. Intervals step in where balls overflow."""
    bound = bind(part, BALLS, ctx.prec)
    ball = (bound.density if order else bound.cdf)(at)
    return Interval(ball) if ball.is_finite() else _plain(part, order, at, at)


def cdf_range(part: Component, a: arb, b: arb, density: Interval) -> Interval:
    """F on [a, b], given the range of f. F is taken not to decrease on a stretch with an edge."""
    low, high = part.support()
    if b <= low or a >= high:
        return NOTHING if b <= low else Interval(ONE)
    inside = a > low and b < high
    if inside and not density.low >= 0:
        middle = ((a + b) / 2).mid()
        centred = value(part, CDF, middle) + density * Interval(a - middle, b - middle)
        return centred & _plain(part, CDF, a, b)
    if inside and a == b:
        found = value(part, CDF, a)
    else:  # an end that cannot be told from an edge is moved outward
        below, above = min(a, _within(high, -1)), max(b, _within(low, 1))
        least = value(part, CDF, below).low if below > low else UNIT.low
        most = value(part, CDF, above).high if above < high else UNIT.high
        found = _attempt(lambda: Interval(least, most))
    return found if part.typed and inside else _attempt(lambda: found & UNIT)


def _within(edge: arb, side: int) -> arb:
    """An exact point on this side of an edge, so near that rounding alone parts them."""
    if not edge.is_finite():
        return edge
    return (edge + side * (4 * edge.rad() + abs(edge) * arb(2) ** (8 - ctx.prec) + HAIR)).mid()


def density_range(part: Component, a: arb, b: arb) -> Interval:
    """f on that part of [a, b] which lies strictly inside the support."""
    low, high = part.support()
    if b < low or a > high:
        return NOTHING
    if a > low and b < high:
        found = _inside(part, a, b)
    elif a > low or b < high:
        found = _from_edge(part, -1, a) if a > low else _from_edge(part, 1, b)
    else:
        middle = ((low + high) / 2).mid()
        found = _from_edge(part, 1, middle) | _from_edge(part, -1, middle)
    return found if part.typed else found & POSITIVE


def _inside(part: Component, a: arb, b: arb) -> Interval:
    """If this is finite, F is C1 on [a, b]."""
    ends = value(part, DENSITY, a)
    ends = ends if a == b else ends | value(part, DENSITY, b)
    mode = part.mode()
    if mode is not None:
        return ends if b < mode or a > mode else ends | value(part, DENSITY, mode)
    bound, ball = bind(part, BALLS, ctx.prec), a.union(b)
    if part.typed and not (bound.cdf(ball).is_finite() or _plain(part, CDF, a, b).finite()):
        return EVERYTHING  # a typed formula can jump where its derivative looks smooth
    if a == b:
        return ends
    slope = taylor(bound.density, ball, 2)[1]
    if slope > 0 or slope < 0:
        return ends
    centred = _attempt(lambda: Interval(bound.density(ball.mid()) + slope * (ball - ball.mid())))
    return centred & _plain(part, DENSITY, a, b)


def _from_edge(part: Component, side: int, end: arb) -> Interval:
    """f from the lower edge up to `end` (side = 1), or from the upper edge down to it."""
    edge, mode = part.support()[side < 0], part.mode()
    end = max(end, _within(edge, 1)) if side > 0 else min(end, _within(edge, -1))
    found = EVERYTHING
    if mode is not None:
        found = NOTHING | value(part, DENSITY, end if side * (mode - end) > 0 else mode)
        if vanishes(part, side):
            return found
    return found & at_edge(part, DENSITY, side, abs(end - edge).upper())


def _beside(part: Component, side: int, width: arb) -> Beside:
    return Beside(part.family.support[side < 0], side, width, part.parameters)


def at_edge(part: Component, order: int, side: int, width: arb) -> Interval:
    """The formula for F or f, within `width` of the edge that has the support on this side."""
    near = _beside(part, side, width)

    def compute() -> Interval:
        if part.typed:
            near.germ(part.formulas[CDF])  # which shows that F does not jump
        return near.range(near.germ(part.formulas[order]))

    return _attempt(compute)


@lru_cache(maxsize=256)
def vanishes(part: Component, side: int) -> bool:
    """Whether f is shown to tend to 0 at the edge that has the support on this side."""
    with suppress(Undefined), ctx.workprec(1024):
        germ = _beside(part, side, HAIR).germ(part.formulas[DENSITY])
        return germ.trend < 0 and germ.factor.finite()
    return False
