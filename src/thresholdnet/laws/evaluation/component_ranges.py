"""The ranges of one component's F, f and f' over a stretch [a, b]. Part of the trusted core.

The ends a and b are exact or infinite, the weight is left out, and what cannot be bounded is
EVERYTHING.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import sympy as sp
from flint import arb, ctx

from thresholdnet.laws.evaluation.balls import BALLS, taylor
from thresholdnet.laws.evaluation.component import Component, bind
from thresholdnet.laws.evaluation.edge_asymptotics import HAIR, Beside
from thresholdnet.laws.evaluation.intervals import (
    EVERYTHING,
    INTERVALS,
    NOTHING,
    ONE,
    POSITIVE,
    UNIT,
    Interval,
    OutsideDomain,
)
from thresholdnet.laws.evaluation.stable_rewrite import collected, stable_form
from thresholdnet.laws.families.special import z

CDF, DENSITY, SLOPE = 0, 1, 2


def _attempt(compute: Callable[[], Interval]) -> Interval:
    try:
        return compute()
    except OutsideDomain:
        return EVERYTHING


def _plain(part: Component, order: int, a: arb, b: arb) -> Interval:
    """Return the range of F, f or f' on [a, b], by plain interval arithmetic on its formula."""

    def compute() -> Interval:
        return _in_intervals(part, order, ctx.prec)(Interval(a, b))

    return _attempt(compute)


@lru_cache(maxsize=512)
def _in_intervals(part: Component, order: int, precision: int) -> Callable[[Interval], Interval]:
    return INTERVALS.function(_formula(part, order), z, part.parameters, part.shift)


@lru_cache(maxsize=512)
def _formula(part: Component, order: int) -> sp.Expr:
    if order != SLOPE:
        return part.formulas[order]
    slope = part.formulas[DENSITY].diff(z)
    return stable_form(collected(slope) if part.typed else slope)


def value(part: Component, order: int, at: arb) -> Interval:
    """Enclose F or f on a narrow ball within the support, by intervals if balls overflow."""
    bound = bind(part, BALLS, ctx.prec)
    ball = (bound.density if order else bound.cdf)(at)
    return Interval(ball) if ball.is_finite() else _plain(part, order, at, at)


def cdf_range(part: Component, a: arb, b: arb, density: Interval) -> Interval:
    """Enclose F on [a, b], given the range of f. F is taken not to decrease if an edge is there."""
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
    """Return an exact point on this side of an edge, just beyond the edge's rounding error."""
    if not edge.is_finite():
        return edge
    return (edge + side * (4 * edge.rad() + abs(edge) * arb(2) ** (8 - ctx.prec) + HAIR)).mid()


def density_range(part: Component, a: arb, b: arb) -> Interval:
    """Enclose f on that part of [a, b] which lies strictly inside the support."""
    low, high = part.support()
    if b < low or a > high:
        return NOTHING
    if a > low and b < high:
        found = _inside(part, a, b)
    elif a > low or b < high:
        found = _from_edge(part, -1, a) if a > low else _from_edge(part, 1, b)
    else:
        middle = _inner_point(low, high)
        found = _from_edge(part, 1, middle) | _from_edge(part, -1, middle)
    return found if part.typed else found & POSITIVE


def _inner_point(low: arb, high: arb) -> arb:
    if low.is_finite() and high.is_finite():
        return ((low + high) / 2).mid()
    if low.is_finite() or high.is_finite():
        return (low + 1 + abs(low) if low.is_finite() else high - 1 - abs(high)).mid()
    return arb(0)


def slope_range(part: Component, a: arb, b: arb) -> Interval:
    """Enclose f' on that part of [a, b] which lies strictly inside the support."""
    low, high = part.support()
    found = EVERYTHING
    if a > low and b < high:
        slope = part.ball_jet(a.union(b), SLOPE, with_cdf=False)[SLOPE] / BALLS.constant(
            part.weight
        )
        found = _attempt(lambda: Interval(slope))
        if not part.typed or _plain(part, CDF, a, b).finite():
            found &= _plain(part, SLOPE, a, b)
    elif a > low or b < high:
        found = _up_to(part, SLOPE, -1, a) if a > low else _up_to(part, SLOPE, 1, b)
    return found & _stated_slopes(part, a, b)


def _stated_slopes(part: Component, a: arb, b: arb) -> Interval:
    """Return the range of f' on [a, b] that follows from the family's stated shape. A density
    without a smooth maximum can only fall towards an infinite end."""
    if (mode := part.mode()) is not None:
        return POSITIVE if b < mode else -POSITIVE if a > mode else EVERYTHING
    if not part.peakless or all(end.is_finite() for end in part.support()):
        return EVERYTHING
    return -POSITIVE if part.support()[0].is_finite() else POSITIVE


def _inside(part: Component, a: arb, b: arb) -> Interval:
    """Enclose f on [a, b], inside the support. If the result is finite, F is C1 on [a, b]."""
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
    """Enclose f from the lower edge up to `end` (side = 1), or from the upper edge down to it."""
    edge, mode = part.support()[side < 0], part.mode()
    if edge.is_finite():
        end = max(end, _within(edge, 1)) if side > 0 else min(end, _within(edge, -1))
    found = EVERYTHING
    if mode is not None:
        found = NOTHING | value(part, DENSITY, end if side * (mode - end) > 0 else mode)
        if not edge.is_finite() or vanishes(part, side):
            return found
    elif part.peakless and not edge.is_finite():
        return NOTHING | value(part, DENSITY, end)
    return found & _up_to(part, DENSITY, side, end)


def _up_to(part: Component, order: int, side: int, end: arb) -> Interval:
    """Enclose F, f or f' from the support's lower (side = 1) or upper end to the point `end`."""
    edge = part.support()[side < 0]
    if edge.is_finite():
        return at_edge(part, order, side, max(abs(end - edge).upper(), HAIR))
    distance = -side * (end - BALLS.constant(part.shift))
    found = at_edge(part, order, side, (1 / distance).upper()) if distance > 0 else EVERYTHING
    tail = (edge, end) if side > 0 else (end, edge)
    if part.typed and not _plain(part, CDF, *tail).finite():
        return found
    return found & _plain(part, order, *tail)


def near_end(part: Component, side: int, width: arb) -> Beside:
    return Beside(part.family.support[side < 0], side, width, part.parameters)


def at_edge(part: Component, order: int, side: int, width: arb) -> Interval:
    """Enclose F, f or f' within `width` of the edge that has the support on this side."""
    near = near_end(part, side, width)

    def compute() -> Interval:
        if part.typed:
            near.leading_order(part.formulas[CDF])  # which shows that F does not jump
        return near.range(near.leading_order(_formula(part, order)))

    return _attempt(compute)


@lru_cache(maxsize=256)
def vanishes(part: Component, side: int) -> bool:
    """Return whether f is shown to tend to 0 at the edge that has the support on this side."""
    with suppress(OutsideDomain), ctx.workprec(1024):
        leading = near_end(part, side, HAIR).leading_order(part.formulas[DENSITY])
        return leading.trend < 0 and leading.factor.finite()
    return False
