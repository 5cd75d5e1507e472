"""The search for the local maxima of a density. It only samples, and proposes.

Zeros of f' that crowd together are told apart by Rolle's theorem: the zeros of each derivative lie
one at most between neighbouring zeros of the next. A zero that both share is a multiple one.
"""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import factorial

from flint import arb, ctx

from thresholdnet.laws.balls import around
from thresholdnet.laws.law import Law
from thresholdnet.laws.stretches import HAIR
from thresholdnet.laws.survey import survey

MAX_FLATNESS = 8
DEEP_BITS = 4500  # a multiple zero is looked at again with so many more, past any number typed
_TERMS = 2 * MAX_FLATNESS + 7


@dataclass(frozen=True)
class Zero:
    """A point where the density's derivative of this order has a simple zero, and the lower ones
    that were asked about cannot be told from zero with `bits` bits."""

    z: arb
    order: int
    bits: int


def grid(law: Law) -> list[arb]:
    """Points that resolve every component."""
    return sorted(point.z for part in law.components for point in survey(part, law.bits))


def peaks(law: Law) -> Iterator[Zero]:
    """The zeros of f' at which it turns from positive to negative, from left to right."""
    with ctx.workprec(2 * law.bits):
        edges = law.edges()
        gap = arb(2) ** -law.bits
        points = sorted([*grid(law), *((z + side * gap).mid() for z in edges for side in (-1, 1))])
        jets = [(z, *_jet(law, z, 2)) for z in points]
        signed = [jet for jet in jets if jet[2] > 0 or jet[2] < 0]
        for (a, f, slope, bend), (b, next_f, next_slope, next_bend) in pairwise(signed):
            if f + next_f < HAIR:  # ripples so far out in a tail may have no end
                continue
            crosses = slope * next_slope < 0
            dips = slope * bend < 0 < next_slope * next_bend
            if (crosses or dips) and not any(a < edge < b for edge in edges):
                yield from _peaks_between(law, a, b, law.bits)


def _peaks_between(law: Law, a: arb, b: arb, halvings: int) -> list[Zero]:
    middle = (a + (b - a) * 0.499).mid()
    jet = _jet(law, middle, _TERMS)
    sizes = [abs(x) * (b - middle) ** k / factorial(k) for k, x in enumerate(jet)]
    noise, sizes = sum(x.rad() for x in sizes[1:]), [x.mid() for x in sizes]
    if noise * 10**9 > sizes[1] + sizes[2] and ctx.prec < DEEP_BITS and _turns(law, a, b):
        with ctx.workprec(2 * ctx.prec):
            return _peaks_between(law, a, b, halvings)
    if not sum(sizes[-2:]) * 1000 <= max(sizes[1:]):  # too wide for the series to speak for it
        if not (halvings and _turns(law, a, b)):
            return []
        a, b = (middle, b) if jet[1] > 0 else (a, middle)
        return _peaks_between(law, a, b, halvings - 1)
    # The first derivative whose series is ruled by its constant term has no zero here.
    ruled = (k for k in range(1, 2 * MAX_FLATNESS + 1) if _keeps_sign(jet[k:], b - middle))
    top = next(ruled, 2 * MAX_FLATNESS + 1)
    found = _maxima(law, a, b, top)
    if any(zero.order > 1 for zero in found):
        with ctx.workprec(ctx.prec + DEEP_BITS):
            return _maxima(law, a, b, top)
    return found


def _turns(law: Law, a: arb, b: arb) -> bool:
    return bool(_derivative(law, a, 1) > 0 > _derivative(law, b, 1))


def _keeps_sign(jet: list[arb], radius: arb) -> bool:
    rest = sum(abs(x) * radius**k / factorial(k) for k, x in enumerate(jet) if k)
    return bool(abs(jet[0]) > 1.1 * rest)


def _maxima(law: Law, a: arb, b: arb, top: int) -> list[Zero]:
    zeros: list[Zero] = []
    for order in reversed(range(1, top)):
        zeros = list(_zeros(law, order, [Zero(a, 0, 0), *zeros, Zero(b, 0, 0)]))
    bends = [(x, _derivative(law, x.z, x.order + 1)) for x in zeros if x.order % 2]
    if top > 2 * MAX_FLATNESS and _turns(law, a, b) and not any(bend < 0 for _, bend in bends):
        return [Zero(x.z, top, x.bits) for x, bend in bends if bend.is_finite()]  # too flat to tell
    return [x for x, bend in bends if bend < 0]


def _zeros(law: Law, order: int, knots: list[Zero]) -> Iterator[Zero]:
    """The zeros of a derivative that is monotone between the knots."""
    values = [_derivative(law, knot.z, order) for knot in knots]
    for (a, left), (b, right) in pairwise(zip(knots, values, strict=True)):
        if a.order and left.contains(0):
            yield a
        elif left * right < 0:
            low, high = a.z.mid(), b.z.mid()
            if a.order:
                low, high = _closer(law, order, low, high, left)
            elif b.order:
                high, low = _closer(law, order, high, low, right)
            yield Zero(_refine(law, order, low, high, left > 0), order, ctx.prec)


def _closer(law: Law, order: int, knot: arb, end: arb, value: arb) -> tuple[arb, arb]:
    """A bracket that fixes the zero's distance from a knot within a factor of 2. Newton's method
    would creep towards a zero that is very near one."""

    def point(k: int) -> arb:
        return (knot + (end - knot) * arb(2) ** -k).mid()

    k = bisect(range(ctx.prec), False, key=lambda k: _derivative(law, point(k), order) * value > 0)
    return point(k) if k < ctx.prec else knot, point(k - 1)


def _refine(law: Law, order: int, low: arb, high: arb, falls: bool) -> arb:
    """Newton's method, kept within a bracket. The ball is an estimate of the error."""
    z, unit = ((low + high) / 2).mid(), (abs(low) + abs(high)) * arb(2) ** (4 - ctx.prec)
    for _ in range(4 * ctx.prec):
        value, slope = _jet(law, z, order + 1)[-2:]
        step = value / slope.mid()
        if value.contains(0) or abs(step) < unit:
            break
        low, high = (z, high) if (value > 0) == falls else (low, z)
        z = (z - step).mid() if low < (z - step).mid() < high else ((low + high) / 2).mid()
    return around(z, 4 * abs(step) + unit) if step.is_finite() else z


def _derivative(law: Law, z: arb, order: int) -> arb:
    return _jet(law, z, order)[-1]


def _jet(law: Law, z: arb, order: int) -> list[arb]:
    """The density and its derivatives up to this order."""
    jets = [part.ball_jet(z, order + 1, with_cdf=False)[1:] for part in law.components]
    return [sum(column) for column in zip(*jets, strict=True)]
