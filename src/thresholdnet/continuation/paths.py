"""A whole branch, as arrays."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from thresholdnet.continuation.events import Singularity
from thresholdnet.continuation.family import SweptEquation
from thresholdnet.continuation.points import Lost, Pattern, Point, axis, correct
from thresholdnet.continuation.steps import Stuck, same, walk
from thresholdnet.continuation.symmetry import equal_fields
from thresholdnet.model.equation import Vector
from thresholdnet.model.length_scales import ROUNDING

MOST_STEPS = 3000  # each way
UNSTABLE_STEPS = 120  # in a row, where the matrices are sparse

Cuts = tuple[tuple[float, str], ...]
Taken = Callable[[Vector], bool]  # whether a step, given by its two ends, repeats a known one


@dataclass(frozen=True, eq=False)
class Path:
    """A branch. `x` has a position in each row, and the parameter is monotone between two rows. A
    loop ends with its first row. `cut` has the parameter and the reason at each abandoned end."""

    pattern: Pattern
    x: Vector
    stable: Vector
    events: tuple[Singularity, ...]
    cut: Cuts

    @cached_property
    def closed(self) -> bool:
        return len(self.x) > 1 and bool((self.x[0] == self.x[-1]).all())

    def chords(self, level: float) -> Vector:
        """Return the two ends of each step that passes this value of the parameter."""
        p = self.x[:, -1]
        on = np.flatnonzero(p[: len(p) - self.closed] == level)
        over = np.flatnonzero(np.sign(p[:-1] - level) * np.sign(p[1:] - level) < 0)
        return self.pattern.lift(
            self.x[np.column_stack([[*on, *over], [*on, *(over + 1)]]).astype(int)]
        )


def begin(family: SweptEquation, fields: Vector, level: float, way: int = 1) -> Point:
    """Return a branch's first point, facing up or down in the parameter. Raise Lost if singular."""
    pattern = Pattern(family, equal_fields(family, fields))
    x = np.append(fields[pattern.first], level)
    return correct(pattern, x, way * axis(len(x), -1))


def follow(
    family: SweptEquation, fields: Vector, level: float, taken: Taken = lambda _: False
) -> Path:
    """Follow the branch through an equilibrium, in both directions."""
    start = begin(family, fields, level)
    onward, cut = _run(start, taken)
    back: list[Point | Singularity] = []
    if not (onward and onward[-1] is start):
        back, other = _run(replace(start, tangent=-start.tangent), taken)
        cut = other + cut
    return _path(start.pattern, [*back[::-1], start, *onward], cut)


def _run(start: Point, taken: Taken) -> tuple[list[Point | Singularity], Cuts]:
    """Follow a branch one way. If it runs onto a known branch, cut it at its last event."""
    items: list[Point | Singularity] = []
    family, last, unstable, kept = start.pattern.own, start, 0, 0
    try:
        for item in walk(start):
            point = item if isinstance(item, Point) else item.point
            if point is not start and taken(start.pattern.lift(np.array([last.x, point.x]))):
                end = items[kept - 1] if kept else last
                last = end.point if isinstance(end, Singularity) else end
                del items[kept or len(items) :]
                reason = "it ran on to a branch that was known"
                break
            items.append(item)
            last, kept = point, kept if item is point else len(items)
            unstable = 0 if family.dense or point.stable else unstable + 1
            if len(items) > MOST_STEPS:
                reason = f"it reached the limit of {MOST_STEPS:,} points"
                break
            if unstable > UNSTABLE_STEPS:
                reason = f"it was unstable for {UNSTABLE_STEPS} points in a row"
                break
        else:
            return items, ()
    except Stuck:  # as where the span ends on a fold
        if any(same(np.append(last.x[:-1], end), last.x, last) for end in family.span):
            return items, ()
        reason = "no step could be taken, as at a degenerate point"
    return items, ((float(last.x[-1]), reason),)


def _path(pattern: Pattern, items: list[Point | Singularity], cut: Cuts) -> Path:
    """Assemble a Path. Each event becomes one of its points, and counts as not stable."""
    rows: list[tuple[Point, bool]] = []  # each with whether it is an event
    for item in items:
        point, event = (item.point, True) if isinstance(item, Singularity) else (item, False)
        if rows and same(point.x, rows[-1][0].x, point) and (event or rows[-1][1]):
            ends = (*pattern.own.span, rows[0][0].x[-1])
            rows[-1] = point if point.x[-1] in ends else rows[-1][0], True
            continue
        rows.append((point, event))
    rows = [row for pair in pairwise(rows) for row in _parted(*pair)] + rows[-1:]
    x, marked = np.array([p.x for p, _ in rows]), np.array([event for _, event in rows])
    for end in pattern.own.span:  # a corner of F may lie just on it
        rounding = 1e3 * ROUNDING * (1 if pattern.own.vary == "eps" else pattern.own.scales.beta)
        x[marked & (abs(x[:, -1] - end) < rounding), -1] = end
    found = tuple(item for item in items if isinstance(item, Singularity))
    return Path(pattern, x, np.array([p.stable for p, _ in rows]) & ~marked, found, cut)


def _parted(row: tuple[Point, bool], following: tuple[Point, bool]) -> list[tuple[Point, bool]]:
    """Return the row, and a midpoint that shows the stability if it and the next are events."""
    a, chord = row[0], following[0].x - row[0].x
    if row[1] and following[1]:
        with suppress(Lost):
            return [row, (correct(a.pattern, a.x + chord / 2, chord / a.units / a.units), False)]
    return [row]
