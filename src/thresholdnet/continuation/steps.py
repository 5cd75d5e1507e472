"""Follow one branch from a point, by pseudo-arclength.

Lengths are in the local units of `SweptEquation` and in the maximum norm, so one set of constants
serves any law, any excess and any number of nodes.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from thresholdnet.continuation.events import NEAR, Singularity, corner_events, events, junction
from thresholdnet.continuation.points import Lost, Point, axis, correct
from thresholdnet.model.equation import Vector

LONGEST, SHORTEST = 0.05, 1e-11
WARY = 2e-4  # the shortest step that is taken only to look for a close pair of events
BEND = 0.15  # of the direction, in one step
RISE = 0.025  # of an activity


@dataclass(frozen=True)
class Wall:
    """A value of one coordinate that a step may land on, but may not pass."""

    coordinate: int
    value: float
    corner: bool  # of F, at an edge of its support


class Stuck(ArithmeticError):
    """No step is short enough."""


def walk(start: Point) -> Iterator[Point | Singularity]:
    """The points after `start`, up to an end of the span or a junction, or round a loop."""
    family, a, step = start.pattern.own, start, LONGEST / 4
    low, high = family.span
    while not (a.x[-1] >= high if a.tangent[-1] > 0 else a.x[-1] <= low):
        wall, length = _next_wall(a, min(step, _longest(a)), start.x[-1])
        try:
            b, strain, found = _step(a, length, wall, start.x[-1])
            if not all(low <= event.point.x[-1] <= high for event in found):
                raise Lost
        except (Lost, np.linalg.LinAlgError):
            if (step := length / 2) < SHORTEST:
                raise Stuck from None
            continue
        if (end := junction(a, b)) and low <= end.point.x[-1] <= high:
            yield from (e for e in found if abs((e.point.x - end.point.x) / b.units).max() > NEAR)
            yield end
            return
        yield from found
        if b.x[-1] == start.x[-1] and same(b.x, start.x, start):
            yield start
            return
        yield b
        step = step if wall else length * min(2, 0.7 / max(strain, 1e-9))
        a, step = b, min(step, max(_foresight(a, b), WARY))
        if wall and wall.corner:
            a = _round_corner(b, wall)
            yield from corner_events(b, a, wall.coordinate)
            yield a


def same(x: Vector, other: Vector, near: Point) -> bool:
    return bool(abs((x - other) / near.units).max() < 1e-7 + 1e3 * near.pattern.own.scales.blur)


def _longest(a: Point) -> float:
    """Return the longest step that keeps a picture of the branch smooth."""
    move = a.direction(a.units) * a.units
    rise = abs(a.pattern.own.scales.law.pdf(a.x[:-1]) * move[:-1]).max()
    return LONGEST / max(1, LONGEST * rise / RISE)


def _walls(a: Point, home: float) -> Iterator[tuple[Vector, float, int]]:
    """Yield each wall as coordinates, a value, and for a corner the sign of the moves it stops."""
    family = a.pattern.own
    for value in (*family.span, home):
        yield np.array([len(family)]), value, 0
    for below, above in family.scales.corners:
        yield np.arange(len(family)), below, 1
        yield np.arange(len(family)), above, -1


def _first_wall(a: Point, move: Vector, home: float) -> tuple[Wall | None, float]:
    """Return the first wall on the way from a to a + move, and the share of the way to it."""
    wall, nearest = None, 1.0
    for coordinates, value, sign in _walls(a, home):
        gaps, moves = value - a.x[coordinates], move[coordinates]
        ahead = np.flatnonzero((np.sign(gaps) * moves > 0) & (sign * moves >= 0))
        shares = gaps[ahead] / moves[ahead]
        if len(ahead) and shares.min() < nearest:
            wall, nearest = (
                Wall(coordinates[ahead[shares.argmin()]], value, sign != 0),
                shares.min(),
            )
    return wall, nearest


def _next_wall(a: Point, step: float, home: float) -> tuple[Wall | None, float]:
    reach = 1.2 * step  # so that no sliver is left before a wall
    wall, share = _first_wall(a, reach * a.direction(a.units) * a.units, home)
    return wall, reach * share if wall else step


def _step(
    a: Point, length: float, wall: Wall | None, home: float
) -> tuple[Point, float, list[Singularity]]:
    """Take one step, and return the point, its strain and its events. A step that would end right
    beside an event is made longer if possible, since rounding may decide signs there."""
    b, strain = _advance(a, length, wall, home)
    if not wall and ((blind := _in_blind_zone(a, b, length)) or b.neutral) and not a.neutral:
        longer = 1.5 * length + 3 * a.blind_radius
        while longer < LONGEST:
            with suppress(Lost):
                beyond, _ = _advance(a, longer, None, home)
                if not beyond.neutral:
                    return beyond, strain, events(a, beyond)
            longer *= 2
        if blind and length > 6 * a.blind_radius:
            raise Lost
    return b, strain, events(a, b)


def _in_blind_zone(a: Point, b: Point, length: float) -> bool:
    """Return whether the least singular value is small at b, and falling fast to a nearby zero."""
    small = 4 * b.blind_radius * b.pattern.own.scales.narrowest
    if not b.pattern.own.dense or abs(b.own).min() * b.units[:-1].min() > 10 * small:
        return False
    return b.weakest[0] < min(small, b.blind_radius * (a.weakest[0] - b.weakest[0]) / length)


def _advance(a: Point, length: float, wall: Wall | None, home: float) -> tuple[Point, float]:
    """Return the next point, and its strain: the share of the allowed change that the step uses."""
    direction = a.direction(a.units)
    guess, normal = a.x + length * direction * a.units, direction / a.units
    if wall:
        guess[wall.coordinate] = wall.value
        normal = normal * axis(len(guess), wall.coordinate)
    b = correct(a.pattern, guess, normal)
    drift = abs((b.x - guess) / a.units).max() - 1e-13 - 10 * a.pattern.own.scales.blur
    strain = max(
        abs(b.direction(a.units) - direction).max() / BEND,
        drift / length / BEND,
        abs(b.y - a.y).max() / RISE / 2,
        abs(1 / (1 + b.gain) - 1 / (1 + a.gain)).max() / 0.1,
    )
    if not strain <= 1 or _first_wall(a, b.x - a.x, home)[1] < 1 - 1e-9:
        raise Lost
    return b, strain


def _foresight(a: Point, b: Point) -> float:
    """Return a step length that goes just past the next event that the last two points predict. So
    two events that would cancel within one step are met one at a time."""
    before, now = (np.append(p.transverse.real, p.direction(b.units)[-1]) for p in (a, b))
    nearing = (before * now > 0) & (abs(now) < abs(before)) & (not b.neutral)
    steps = now[nearing] / (before - now)[nearing]
    return float(1.5 * abs((b.x - a.x) / b.units).max() * steps.min(initial=1e300))


def _round_corner(b: Point, wall: Wall) -> Point:
    """Return the point just past a corner of F, moving every field that reaches a corner here."""
    scales, rising = b.pattern.own.scales, b.tangent[:-1] > 0
    pace, x = abs(b.tangent[:-1] / b.tangent[wall.coordinate]), b.x.copy()
    for below, above in scales.corners:
        reach = 3 * (above - below) * np.maximum(pace, 1) + 1e-10 * b.units[:-1]
        there = abs(x[:-1] - below) <= reach
        x[:-1][there] = np.where(rising, above, below)[there]
    moved = np.flatnonzero(x != b.x)
    for k in moved[np.argsort(-scales.gain(x[moved]))]:  # the others must then be past it too
        with suppress(Lost):
            a = correct(b.pattern, x, b.tangent * axis(len(x), k))
            if _far_side(a, x, moved):
                return a
    raise Stuck


def _far_side(a: Point, x: Vector, moved: Vector) -> bool:
    """Return whether the `moved` fields of a lie on the same side of their corners as in x."""
    corners = a.pattern.own.scales.corners
    near = corners[abs(x[moved, None] - corners[:, 0]).argmin(axis=1)]
    middle = near.mean(axis=1)
    return bool(((a.x[moved] - middle) / (x[moved] - middle) > 0.5).all())
