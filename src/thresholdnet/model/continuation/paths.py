"""A whole branch, as arrays."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from thresholdnet.model.continuation.events import Event
from thresholdnet.model.continuation.family import Family
from thresholdnet.model.continuation.points import Pattern, Point, axis, correct
from thresholdnet.model.continuation.steps import Stuck, same, walk
from thresholdnet.model.continuation.symmetry import equal_fields
from thresholdnet.model.equation import Vector

MOST_STEPS = 3000  # each way
UNSTABLE_STEPS = 120  # in a row, where the matrices are sparse


@dataclass(frozen=True, eq=False)
class Path:
    """`x` has a position in each row, and the parameter is monotone between two rows. A loop ends
    with its first row. `cut` has the parameter at each end that was not followed further."""

    pattern: Pattern
    x: Vector
    stable: Vector
    events: tuple[Event, ...]
    cut: tuple[float, ...]

    @cached_property
    def closed(self) -> bool:
        return len(self.x) > 1 and bool((self.x[0] == self.x[-1]).all())

    def chords(self, level: float) -> Vector:
        """The two ends of each step that passes this value of the parameter."""
        p = self.x[:, -1]
        on = np.flatnonzero(p[: len(p) - self.closed] == level)
        over = np.flatnonzero(np.sign(p[:-1] - level) * np.sign(p[1:] - level) < 0)
        return self.pattern.lift(
            self.x[np.column_stack([[*on, *over], [*on, *(over + 1)]]).astype(int)]
        )


def begin(family: Family, fields: Vector, level: float, way: int = 1) -> Point:
    """An equilibrium, facing up or down in the parameter. Raises Lost if it is singular."""
    pattern = Pattern(family, equal_fields(family, fields))
    x = np.append(fields[pattern.first], level)
    return correct(pattern, x, way * axis(len(x), -1))


def follow(family: Family, fields: Vector, level: float) -> Path:
    """The branch through an equilibrium, both ways."""
    start = begin(family, fields, level)
    onward, cut = _run(start)
    back: list[Point | Event] = []
    if not (onward and onward[-1] is start):
        back, other = _run(replace(start, tangent=-start.tangent))
        cut = other + cut
    return _path(start.pattern, [*back[::-1], start, *onward], cut)


def _run(start: Point) -> tuple[list[Point | Event], tuple[float, ...]]:
    items: list[Point | Event] = []
    family, last, unstable, folds = start.pattern.own, start, 0, list[Vector]()
    try:
        for item in walk(start):
            items.append(item)
            if isinstance(item, Point):
                last, unstable = item, 0 if item.stable or family.dense else unstable + 1
            elif item.kind == "fold":
                if any(same(x, item.point.x, item.point) for x in folds):
                    break  # it has jumped on to a loop that does not hold the start
                folds.append(item.point.x)
            if len(items) > MOST_STEPS or unstable > UNSTABLE_STEPS:
                break
        else:
            return items, ()
    except Stuck:  # as where the span ends on a fold
        if any(same(np.append(last.x[:-1], end), last.x, last) for end in family.span):
            return items, ()
    return items, (float(last.x[-1]),)


def _path(pattern: Pattern, items: list[Point | Event], cut: tuple[float, ...]) -> Path:
    """An event is a point of the path, once, and is not stable."""
    points: list[Point] = []
    stable: list[bool] = []
    for item in items:
        point = item.point if isinstance(item, Event) else item
        if points and abs((point.x - points[-1].x) / point.units).max() < 1e-9:
            stable[-1] &= isinstance(item, Point) and point.stable
            points[-1] = (
                point if point.x[-1] in (*pattern.own.span, points[0].x[-1]) else points[-1]
            )
        else:
            points.append(point)
            stable.append(isinstance(item, Point) and point.stable)
    found = tuple(item for item in items if isinstance(item, Event))
    return Path(pattern, np.array([p.x for p in points]), np.array(stable), found, cut)
