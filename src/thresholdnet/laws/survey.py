"""An adaptive grid that resolves a law at any location and scale. It only samples."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import sympy as sp
from flint import arb, ctx

from thresholdnet.errors import InputError
from thresholdnet.laws.balls import BALLS
from thresholdnet.laws.law import Component, Law

MAX_POINTS = 20_000
_CELL_MASS = 1 / 64
_HIDDEN_MASS = 1e-7  # by how much a cell's mass may differ from what its two ends suggest


@dataclass(frozen=True)
class Sample:
    z: arb
    F: arb
    f: arb
    slope: arb


def sample(part: Component | Law, z: arb) -> Sample:
    return Sample(z, *(part.jet(z, 2) if isinstance(part, Law) else part.ball_jet(z, 2)))


def hidden_mass(a: Sample, b: Sample) -> arb:
    """The mass between two samples, less its Hermite estimate. Large if a feature lies between."""
    h = b.z - a.z
    return abs((b.F - a.F - h * (a.f + b.f) / 2 - h * h * (a.slope - b.slope) / 12).mid())


@lru_cache(maxsize=64)
def survey(part: Component, bits: int) -> list[Sample]:
    """Samples of one component at unit weight, in order, from far left to far right."""
    part = replace(part, weight=sp.S.One)
    with ctx.workprec(bits):
        ladder = _ladder(part, bits)
        done, waiting = ladder[:1], ladder[:0:-1]
        while waiting:
            a, b = done[-1], waiting[-1]
            proper = all(-1e-9 < x.F < 1 + 1e-9 for x in (a, b))
            if not (proper and (abs(b.F - a.F) > _CELL_MASS or hidden_mass(a, b) > _HIDDEN_MASS)):
                done.append(waiting.pop())
                continue
            middle = (a.z + (b.z - a.z) * 0.499).mid()
            if not b.z - a.z > abs(middle) * arb(2) ** (20 - bits) or len(done) > MAX_POINTS:
                raise InputError(f"the law jumps, or is too rough, near z = {float(middle):.6g}")
            if len(waiting) > 8 * bits:
                raise InputError(f"the law jumps near z = {float(middle):.6g}")
            waiting.append(sample(part, middle))
        return done


def _ladder(part: Component, bits: int) -> list[Sample]:
    """Samples at geometric distances from the origin, without those that overflow in a tail."""
    origin = BALLS.constant(part.shift)

    def side(sign: int) -> Iterator[Sample]:
        settled = False
        for k in range(64 - bits, bits + 64, 2):
            point = sample(part, (origin + sign * 1.1 * arb(2) ** k).mid())
            if not (point.F.rad() < 1e-15 and point.f.is_finite() and point.slope.is_finite()):
                if settled or k < -20:
                    continue
                raise InputError(f"the formula is not real and smooth at z = {float(point.z):.6g}")
            settled = abs(point.F - (sign > 0)) < 1e-6 or abs(point.F) > 2
            yield point

    return [*([] if part.family.half_line else reversed(list(side(-1)))), *side(1)]


def require_cdf(part: Component, bits: int) -> None:
    """Refuse a typed formula that, at the samples, falls or does not run from 0 to 1."""
    points = survey(part, bits)
    with ctx.workprec(bits):
        for point in points:
            where = f"z = {float(point.z):.6g}"
            if point.F < -1e-30 or point.F - 1 > 1e-30:
                raise InputError(f"it is outside [0, 1] at {where}")
            if point.f < 0:
                raise InputError(f"it decreases at {where}")
        for end, inner, limit in ((points[0], points[1], 0), (points[-1], points[-2], 1)):
            gap = abs(end.F - limit)
            if gap > 1e-6 or gap > 100 * abs(end.F - inner.F) + 1e-30:
                raise InputError(f"it tends to {float(end.F):.12g}, and not to {limit}")


def grid(law: Law) -> list[arb]:
    """Points that resolve every component."""
    return sorted(point.z for part in law.components for point in survey(part, law.bits))
