"""The folds and crossings within one step."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from thresholdnet.continuation.points import ZERO, Lost, Point, at, axis, between, correct, index
from thresholdnet.model.equation import Vector

STRAIGHT = 0.025  # the most that a step over a singular point may bend, or be long
NEAR = 1e-4  # in a point's units: any nearer to a junction, rounding would decide its events

Along = Callable[[float], Point]


@dataclass(frozen=True, eq=False)
class Singularity:
    kind: str  # "fold" or "crossing"
    point: Point
    sharp: bool = True  # placed by Newton's method, and not by interpolation


def events(a: Point, b: Point) -> list[Singularity]:
    """In order from a to b. Raises Lost if the step is too long to tell them apart."""
    turned = turns(a, b)
    changes = abs(index(a.own) - index(b.own))
    # A fold turns the branch and moves one of its own eigenvalues. Anything else that does either
    # is a singular point of the curve, where Newton's method is of no use.
    regular = not a.pattern.own.dense or (changes == turned and not _passes_singular(a, b))
    # The eigenvalues of a point do not show what happens on the steep side of a kink.
    resting = a.resting & b.resting
    leaves = resting.any() and (a.kink_rate(resting) > 0) != (b.kink_rate(resting) > 0)
    if regular and not (turned or changes or leaves or index(a.transverse) != index(b.transverse)):
        return []

    @cache
    def along(share: float) -> Point:
        if share in (0, 1):
            return b if share else a
        x, tangent, normal = between(a, b, share)
        return correct(a.pattern, x, normal) if regular else at(a.pattern, x, tangent)

    turning = [_zero(lambda s: along(s).direction(a.units)[-1])] if turned else []
    own = [] if regular and turned else list(_real_zeros(along, "own"))
    found = [(share, "fold") for share in turning] + [(share, "crossing") for share in own]
    if not regular and (found or _passes_singular(a, b)):
        found = _singular(along, turning, own)
    found += [(share, "crossing") for share in _real_zeros(along, "transverse")]
    if leaves:
        found.append((_zero(lambda s: along(s).kink_rate(resting)), "crossing"))
    return [
        Singularity(
            kind, along(share) if regular or kind == "fold" else _saddle(along(share)), regular
        )
        for share, kind in sorted(found)
    ]


def corner_events(a: Point, b: Point, k: int) -> list[Singularity]:
    """Return the events where field k passes an edge, and eigenvalues jump across zero."""
    own, other = (abs(index(getattr(a, s)) - index(getattr(b, s))) for s in ("own", "transverse"))
    fold = turns(a, b) and own % 2 == 1
    crossing = other or own > fold or turns(a, b) != fold
    near = min(a, b, key=lambda p: p.gain[k])  # F may rise very steeply on the other side
    edges = a.pattern.own.scales.edges.mean(axis=1)
    edge = edges[abs(edges - near.x[k]).argmin()]
    point = at(
        a.pattern, near.x + near.tangent * (edge - near.x[k]) / near.tangent[k], near.tangent
    )
    return [
        Singularity(kind, point, sharp=False)
        for kind, there in (("fold", fold), ("crossing", crossing))
        if there
    ]


def junction(a: Point, b: Point) -> Singularity | None:
    """The crossing at which a branch ends, if the step from a to b has brought some fields to a
    kink on which another branch rests for every value of the parameter."""
    family, x = b.pattern.own, b.x.copy()
    arriving = np.zeros(len(family), dtype=bool)
    for kink in family.scales.kinks.mean(axis=1):
        there = abs(b.x[:-1] - kink) < np.minimum(abs(a.x[:-1] - kink), NEAR * b.units[:-1])
        x[:-1][there], arriving = kink, arriving | (there & ~a.resting)
    if not arriving.any():
        return None

    def on_kink(share: float) -> Point:
        parameter = x[-1] + (2 * share - 1) * STRAIGHT * b.units[-1]
        return at(b.pattern, np.append(x[:-1], parameter), b.tangent)

    ends = on_kink(0), on_kink(1)
    rests = all(abs(p.residual[arriving]).max() <= family.noise(p.x, p.gain) for p in ends)
    if not rests or ends[0].kink_rate(arriving) * ends[1].kink_rate(arriving) > 0:
        return None
    point = on_kink(_zero(lambda share: on_kink(share).kink_rate(arriving)))
    with suppress(Lost):  # the other fields follow the parameter
        point = correct(b.pattern, point.x, axis(len(x), -1))
    return Singularity("crossing", point, sharp=False)


def turns(a: Point, b: Point) -> bool:
    """Return whether the parameter turns back from a to b, ignoring noise along a continuum."""
    return bool(a.tangent[-1] * b.tangent[-1] < 0) and not (_upright(a) and _upright(b))


def _upright(point: Point) -> bool:
    return point.neutral and abs(point.direction(point.units)[-1]) < 1e-9


def _passes_singular(a: Point, b: Point) -> bool:
    """Return whether the derivative, bordered by the direction, is singular between a and b. This
    finds even eigenvalues that pass zero in opposite directions, so that no count changes."""
    start, end = (
        np.vstack([p.derivative * (a.units / p.units), a.direction(a.units)]) for p in (a, b)
    )
    change = np.linalg.solve(start, end - start)
    if abs(np.linalg.matrix_power(change, 4)).sum(axis=1).max() < 1:  # it bounds the eigenvalues
        return False
    return bool(np.linalg.eigvals(change).real.min() <= -1)


def _zero(function: Callable[[float], float]) -> float:
    return float(brentq(function, 0, 1, xtol=1e-11, disp=False))


def _real_zeros(along: Along, spectrum: str) -> Iterator[float]:
    """Yield each place where a real eigenvalue passes zero. A complex pair makes no new branch."""

    def rate(share: float, k: int) -> complex:
        return complex(getattr(along(share), spectrum)[k])

    low, high = sorted(index(getattr(along(end), spectrum)) for end in (0, 1))
    share = None
    for k in range(low, high):
        swing = abs(rate(1, k).real - rate(0, k).real)
        if share is None or abs(rate(share, k).real) > 2 * ZERO + 1e-9 * swing:
            share = _zero(lambda s, k=k: rate(s, k).real - ZERO)  # type: ignore[misc]
        if abs(rate(share, k).imag) < 1e-3 * swing:
            yield share


def _saddle(point: Point) -> Point:
    """Refine a crossing by Moore's system G + mu w = 0, G'^T w = 0, |w| = 1. The system is regular
    where just two curves cross. Elsewhere the point is returned unchanged."""
    n, size = len(point.y), point.pattern.own.scales.narrowest

    def moved(v: Vector) -> Point:
        return at(point.pattern, point.x + v[: n + 1] * point.units, point.tangent)

    def system(v: Vector) -> Vector:
        p, w, mu = moved(v), v[n + 1 : -1], v[-1]
        return np.hstack([p.residual / size + mu * w, w @ p.derivative / size, w @ w - 1])

    v = np.hstack([np.zeros(n + 1), np.linalg.svd(point.derivative)[0][:, -1], 0])
    J = np.transpose([(system(v + h) - system(v - h)) / 2e-5 for h in 1e-5 * np.eye(len(v))])
    for _ in range(4):
        step = np.linalg.lstsq(J, system(v))[0]
        v -= step
        if not abs(v[: n + 1]).max() < point.blind_radius:
            return point
    return moved(v) if abs(step).max() < 1e-10 + 100 * point.pattern.own.scales.blur else point


def _singular(along: Along, turning: list[float], own: list[float]) -> list[tuple[float, str]]:
    """Return the events of a step over a singular point. Raise Lost if the step has jumped between
    two branches that only come close."""
    a, b = along(0), along(1)
    length = abs((b.x - a.x) / a.units).max()
    bend = abs(a.direction(a.units) - b.direction(a.units)).max()
    if max(bend, length) > max(STRAIGHT, 30 * a.blind_radius):
        raise Lost

    def singular(share: float) -> bool:
        size, gap = along(share).weakest
        return size < 0.02 * max(a.weakest[0], b.weakest[0]) and gap < a.slack

    if turning + own and all(map(singular, turning + own)):
        return [(share, "crossing") for share in turning + own]
    share = minimize_scalar(lambda s: along(s).weakest[0] ** 2, bounds=(0, 1)).x
    if not turning + own and along(share).weakest[0] > min(a.weakest[0], b.weakest[0]) / 2:
        return []  # it only falls towards a singular point that lies beyond this step
    if not singular(share) or (turning and length > 10 * a.blind_radius):
        raise Lost
    return [(share, "crossing"), *((s, "fold") for s in turning)]  # too close to end a step between
