"""The search for the local maxima of a density, by a cover of the whole line.

On each cell of the cover, some derivative of the density is shown to keep its sign. The zeros of
the lower ones then follow by Rolle's theorem: those of each derivative lie one at most between
neighbouring zeros of the next. A zero that both share is a multiple one.
"""

import heapq
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise

from flint import arb, ctx

from thresholdnet.laws.bounds.cells import TERMS, Cell, cover
from thresholdnet.laws.evaluation.balls import around
from thresholdnet.laws.evaluation.intervals import Interval
from thresholdnet.laws.law import Law

MAX_FLATNESS = 8
DEEP_BITS = 4500  # a multiple zero is looked at again with so many more, past any number typed
BUDGET = 1500  # cells
LOW_BUDGET = 500  # after so many, only a mode that could be the highest is looked for
NEGLIGIBLE = arb(10) ** -300  # no mode is looked for below this share of the highest one


@dataclass(frozen=True)
class CriticalPoint:
    """A point where the density's derivative of this order has a simple zero, and the lower ones
    that were asked about cannot be told from zero with `bits` bits."""

    z: arb
    order: int
    bits: int


@dataclass(frozen=True)
class Peaks:
    """The zeros of f' at which it turns from positive to negative, from left to right.

    Any other lies in one of the `undecided` cells, or is lower than one that was found.
    """

    found: list[CriticalPoint]
    undecided: list[Cell]


def peaks(law: Law) -> Peaks:
    """Search for the density's maxima: first in cells where the slope turns, then in the widest."""
    found: list[CriticalPoint] = []
    undecided: list[Cell] = []
    waiting: list[tuple[bool, int, int, Cell]] = []
    order, highest = count(), arb(0)

    def add(cells: list[Cell]) -> None:
        for cell in cells:
            heapq.heappush(waiting, (not _turns(cell), cell.depth, next(order), cell))

    with ctx.workprec(2 * law.bits):
        add(cover(law))
        for spent in range(BUDGET):
            if not waiting:
                break
            cell = heapq.heappop(waiting)[-1]
            if cell.density.high < highest * (NEGLIGIBLE if spent < LOW_BUDGET else 1):
                continue
            if (inside := _peaks_in(cell)) is not None:
                found += inside
                highest = max([highest, *(_derivative(law, x.z.mid(), 0).mid() for x in inside)])
            elif halves := cell.halves(lambda z: _clear(law, z)):
                add(halves)
            else:
                undecided.append(cell)
        undecided += [entry[-1] for entry in waiting]
        undecided += _on_edges(law)
    return Peaks(sorted(found, key=lambda zero: zero.z.mid()), undecided)


def _peaks_in(cell: Cell) -> list[CriticalPoint] | None:
    """Return the maxima in a cell, or None if it must be cut to decide them."""
    if _monotone(cell.slope) or _monotone(cell.refined(1, cell.slope)):
        return []
    top = cell.signed_derivative()
    if top is None:
        return None
    found = _maxima(cell.law, cell.low, cell.high, top)
    if any(zero.order > 1 for zero in found) or (not found and _turns(cell)):
        with ctx.workprec(ctx.prec + DEEP_BITS):
            found = _maxima(cell.law, cell.low, cell.high, top)
    return found if found or not _turns(cell) else None


def _monotone(slopes: Interval) -> bool:
    return bool(slopes.low >= 0 or slopes.high <= 0)


def _clear(law: Law, z: arb) -> bool:
    """Return whether a cell may be cut at z. A maximum at z would be lost in the cut."""
    slope = _derivative(law, z, 1)
    if slope.is_zero():  # as it is where the density is constant
        return all(x.is_zero() for x in _jet(law, z, TERMS)[1:])
    return bool(not slope.is_finite() or not slope.contains(0))


def _on_edges(law: Law) -> Iterator[Cell]:
    """Yield thin cells beside each edge at which the density may have a smooth maximum. The search
    misses such a point, since it is inside no cell."""
    for edge in law.edges():
        width = (1 + abs(edge)) * arb(2) ** (-3 * law.bits // 2)
        left, *others = cover(law, edge - width, edge + width)
        for right in others[-1:]:
            joins = (
                left.density.low <= right.density.high and right.density.low <= left.density.high
            )
            level = (
                left.slope.low <= 0 < left.slope.high and right.slope.low < 0 <= right.slope.high
            )
            if joins and level and left.density.low > 0:
                yield from (left, right)


def _turns(cell: Cell) -> bool:
    ends = (cell.low, cell.high)
    left, right = (_derivative(cell.law, z, 1) if z.is_finite() else arb(0) for z in ends)
    return bool(left > 0 > right)


def _maxima(law: Law, a: arb, b: arb, top: int) -> list[CriticalPoint]:
    zeros: list[CriticalPoint] = []
    for order in reversed(range(1, top)):
        zeros = list(_zeros(law, order, [CriticalPoint(a, 0, 0), *zeros, CriticalPoint(b, 0, 0)]))
    return [x for x in zeros if x.order % 2 and _derivative(law, x.z, x.order + 1) < 0]


def _zeros(law: Law, order: int, knots: list[CriticalPoint]) -> Iterator[CriticalPoint]:
    """Yield the zeros of a derivative that is monotone between the knots."""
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
            yield CriticalPoint(_refine(law, order, low, high, left > 0), order, ctx.prec)


def _closer(law: Law, order: int, knot: arb, end: arb, value: arb) -> tuple[arb, arb]:
    """Return a bracket that fixes a zero's distance from a knot within a factor of 2. Newton's
    method would creep towards a zero that is very near a knot."""

    def point(k: int) -> arb:
        return (knot + (end - knot) * arb(2) ** -k).mid()

    k = bisect(range(ctx.prec), False, key=lambda k: _derivative(law, point(k), order) * value > 0)
    return point(k) if k < ctx.prec else knot, point(k - 1)


def _refine(law: Law, order: int, low: arb, high: arb, falls: bool) -> arb:
    """Refine a zero by Newton's method within a bracket. The radius only estimates the error."""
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
    """Return the density and its derivatives up to this order."""
    jets = [part.ball_jet(z, order + 1, with_cdf=False)[1:] for part in law.components]
    return [sum(column, arb(0)) for column in zip(*jets, strict=True)]
