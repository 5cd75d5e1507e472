"""An adaptive grid that resolves a law at any location and scale. It only samples.

Its points tell searches where to cut, and floats where to start. No proof rests on them.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import sympy as sp
from flint import arb, ctx

from thresholdnet.errors import InputError
from thresholdnet.formula import size
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.evaluation.component import Component
from thresholdnet.laws.evaluation.component_ranges import CDF, DENSITY, value
from thresholdnet.laws.evaluation.edge_asymptotics import HAIR

MAX_POINTS = 20_000
MAX_SPAN = 1000  # bits between 1 and the distance of a stated mode from the law's own origin
_CELL_MASS = 1 / 64
_HIDDEN_MASS = 1e-7  # by how much a cell's mass may differ from what its two ends suggest


class TooRough(InputError):
    """The grid cannot follow the formula, which may still be a CDF."""


@dataclass(frozen=True)
class GridPoint:
    z: arb
    F: arb
    f: arb
    slope: arb


def resolving_bits(parts: tuple[Component, ...]) -> int:
    """Return a precision that resolves these components, whatever their locations and scales."""
    numbers = [x for part in parts for x in (part.weight, part.shift, *part.values)]
    numbers += [x for part in parts if part.typed for x in (part.formulas[0], *part.ends)]
    sizes = sorted(max([size(x), *_constants(x)]) for x in numbers)
    span = max((_mode_span(part) for part in parts if part.peaked), default=0)
    if span > MAX_SPAN:
        raise InputError("the law's mode is past the limit of 300 digits, large or small")
    return 128 + sum(sizes[-2:]) + span


def _constants(expr: sp.Expr) -> list[int]:
    """Return the sizes in bits of constants like exp(-200), whose text is short."""
    with ctx.workprec(64):
        return [_span(BALLS.constant(x)) for x in expr.atoms(sp.exp, sp.Pow) if x.is_number]


def _mode_span(part: Component) -> int:
    """Return the mode's size in bits. A lognormal's can be far smaller than any parameter."""
    origin = dict.fromkeys(part.family.location, sp.S.Zero)
    with ctx.workprec(64 + 4 * max(map(size, part.values))):
        return _span(BALLS.constant(part.family.mode, part.parameters | origin))


def _span(x: arb) -> int:
    if x.is_zero():
        return 0
    bits = abs(abs(x).upper().log()) * 1.45
    return int(float(bits)) if bits < 4 * MAX_SPAN else 4 * MAX_SPAN


def sample(part: Component, z: arb) -> GridPoint:
    F, f, slope = part.ball_jet(z, 2)
    if part.typed and F.is_finite() and not F.rad() < 1e-15:  # its terms cancel
        with ctx.workprec(4 * ctx.prec):
            F, f, slope = part.ball_jet(z, 2)
    low, high = part.support()
    if not slope.is_finite() and low < z < high:  # so far out in a tail that even balls overflow
        weight = BALLS.constant(part.weight)
        F, f = (weight * value(part, order, z).ball() for order in (CDF, DENSITY))
        slope = arb(0, f.abs_upper()) if abs(f) < HAIR else slope
    return GridPoint(z, F, f, slope)


def hidden_mass(a: GridPoint, b: GridPoint) -> arb:
    """Return the mass between two samples less its Hermite estimate, to reveal a peak."""
    h = b.z - a.z
    error = b.F - a.F - h * (a.f + b.f) / 2 - h * h * (a.slope - b.slope) / 12
    return error.abs_lower() if error.is_finite() else error


def sample_grid(part: Component, bits: int) -> list[GridPoint]:
    """Return samples of one component at unit weight, in order, from far left to far right."""
    return _refined(replace(part, weight=sp.S.One), bits)


@lru_cache(maxsize=64)
def _refined(part: Component, bits: int) -> list[GridPoint]:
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
            narrow = not b.z - a.z > abs(middle) * arb(2) ** (20 - bits)
            if narrow or len(done) > MAX_POINTS or len(waiting) > 8 * bits:
                raise TooRough(f"the law jumps, or is too rough, near z = {float(middle):.6g}")
            point = sample(part, middle)
            if _usable(point):
                waiting.append(point)
            elif _settled(a.F) and abs(b.F - a.F) < 1e-6:
                done.append(waiting.pop())
            else:
                raise _rough(point)
        return done


def _usable(point: GridPoint) -> bool:
    return bool(point.F.rad() < 1e-15 and point.f.is_finite() and point.slope.is_finite())


def _rough(point: GridPoint) -> InputError:
    if point.F.is_finite() and not point.F.rad() < 1e-15:
        return TooRough(f"too many digits of the formula cancel at z = {float(point.z):.6g}")
    return InputError(f"the formula is not real and smooth at z = {float(point.z):.6g}")


def _ladder(part: Component, bits: int) -> list[GridPoint]:
    """Return samples at geometric distances from each edge, or else from the origin.

    A sample that rounding spoils is left out, if it is very near or the law has settled there.
    """
    low, high = part.support()
    stride = 2 if part.typed else 6  # a built-in law has no faults to find

    def rungs(origin: arb, step: arb, stop: int) -> list[GridPoint]:
        points: list[GridPoint] = []
        for k in range(stop % stride + (64 - bits) // stride * stride, stop + 1, stride):
            point = sample(part, (origin + step * arb(2) ** k).mid())
            if _usable(point):
                points.append(point)
            elif part.typed and k >= -20 and not (points and _settled(points[-1].F)):
                raise _rough(point)
        return points

    if low.is_finite() and high.is_finite():
        return rungs(low, (high - low) * 0.47, 0) + rungs(high, (low - high) * 0.47, 0)[::-1]
    far, step = bits + 62, arb(1.1)
    if low.is_finite() or high.is_finite():
        return rungs(low, step, far) if low.is_finite() else rungs(high, -step, far)[::-1]
    origin = BALLS.constant(sum((part.parameters[x] for x in part.family.location), part.shift))
    return rungs(origin, -step, far)[::-1] + rungs(origin, step, far)


def _settled(F: arb) -> bool:
    return bool(abs(F) < 1e-6 or abs(F - 1) < 1e-6 or abs(F) > 2)
