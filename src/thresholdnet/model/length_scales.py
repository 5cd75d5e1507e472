"""The lengths that a law and a feedback set, measured from an origin near the law's peak."""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet.errors import NoResult
from thresholdnet.laws import Law, find_modes
from thresholdnet.laws.bounds.cells import grid
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.equation import Vector
from thresholdnet.model.scalar import unit_gain_fields

ROUNDING = 2.0**-52
FAINT = 1e-10  # times beta: the narrowest window that is resolved
JUMP = 1e-3  # a gain that changes by more at an edge of the support makes a corner


@dataclass(frozen=True, eq=False)
class LengthScales:
    """A law's length scales. Fields, stimuli and the argument of `law` start at `origin`."""

    law: Law
    beta: float
    origin: sp.Rational
    samples: Vector  # fields that resolve the law
    peaks: Vector  # a row for each top of the density: an interval as wide as that top
    edges: Vector  # a row for each edge of a support: a field just below it, and one just above

    def gain(self, fields: Vector) -> Vector:
        return self.beta * self.law.pdf(fields)

    @cached_property
    def _above_one(self) -> Vector:
        above = self.gain(self.samples) > 1 + 8 * ROUNDING
        above[[0, -1]] = False
        return np.reshape(unit_gain_fields(self.law, self.beta, self.samples, above), (-1, 2))

    @cached_property
    def steep(self) -> Vector:
        """The intervals on which the gain exceeds one. Every event has a field in one of them."""
        widths = np.diff(self._stimuli(self._above_one))[:, 0]
        return self._above_one[widths > FAINT * self.beta]

    @property
    def faint(self) -> bool:
        """Whether some hysteresis is too narrow for floating point, and is left out of `steep`."""
        return len(self.steep) < len(self._above_one)

    def _stimuli(self, fields: Vector) -> Vector:
        return (fields - self.beta * self.law.cdf(fields))[:, ::-1]

    @cached_property
    def windows(self) -> Vector:
        """The intervals of stimuli with several scalar equilibria. Outside them every network has
        just one equilibrium, since its least and its greatest are homogeneous."""
        return self._stimuli(self.steep)

    @cached_property
    def narrowest(self) -> float:
        """The size of the smallest residual that matters."""
        return float(np.abs(np.diff(np.vstack([self.windows, self.peaks]))).min())

    @cached_property
    def blur(self) -> float:
        """The fraction of `length` by which rounding can move an equilibrium."""
        return ROUNDING * self.beta / max(self.narrowest, ROUNDING * self.beta)

    @cached_property
    def excess(self) -> float:
        """1 - beta_c/beta, the coupling at which a block with no input of its own stops folding."""
        top = self.gain(self.samples).max()
        return float(1 - 1 / top) if len(self.steep) else 1.0

    @cached_property
    def corners(self) -> Vector:
        """The rows of `edges` where the gain jumps, widened beyond the reach of rounding."""
        sides = self.edges[abs(np.diff(self.gain(self.edges))[:, 0]) > JUMP]
        return sides + 30 * self.blur * self.length(sides[:, 0])[:, None] * [-1, 1]

    @cached_property
    def kinks(self) -> Vector:
        """The rows of `edges` where the density jumps, and has levelled off on both sides."""
        near, far = self.gain(self.edges), self.gain(self.edges + np.diff(self.edges) * [-1, 1])
        level = (abs(near - far) <= 1e-6 * far).all(axis=1)
        return self.edges[level & (abs(np.diff(near)[:, 0]) > JUMP)]

    @cached_property
    def _landmarks(self) -> tuple[Vector, Vector]:
        low, high = np.vstack([self.steep, self.peaks]).T[:, :, None]
        return (low + high) / 2, (high - low) / 2

    def length(self, fields: Vector) -> Vector:
        """Return the length scale at each field: the least, over the landmarks, of a landmark's
        width plus four times the distance to it."""
        centres, radii = self._landmarks
        return (2 * radii + 4 * np.maximum(abs(fields - centres) - radii, 0)).min(axis=0)


def length_scales(law: Law, beta: float) -> LengthScales:
    """Return the length scales of a law, or raise NoResult if floats cannot resolve it."""
    with ctx.workprec(2 * law.bits):
        tops = [(mode.near, _half_width(law, mode.near)) for mode in find_modes(law)]
        tops = tops or [_bulk(law)]
        centre, radius = min(tops, key=lambda top: top[1])
        if not 0 < radius < np.inf:
            raise NoResult("the law's mass lies in a range that is too narrow for floating point")
        origin = _rational(centre, radius) if abs(centre) > 16 * radius else sp.S.Zero

        def floats(points: list[arb]) -> Vector:
            return np.array([float(point - BALLS.constant(origin)) for point in points])

        centres, radii = floats([at for at, _ in tops]), np.array([r for _, r in tops])
        edges, inner = floats(law.edges()), floats(grid(law))
    gap = 1e-14 * radius + 8 * ROUNDING * abs(edges).max(initial=0)
    sides = edges[:, None] + [-gap, gap]
    inner = inner[(abs(inner - edges[:, None]) > gap).all(axis=0)]
    samples = np.unique(np.concatenate([inner, centres, sides.ravel()]))
    peaks = np.column_stack([centres - radii, centres + radii])
    return LengthScales(law.moved(origin) if origin else law, beta, origin, samples, peaks, sides)


def _half_width(law: Law, mode: arb) -> float:
    _, f, _, curvature = law.jet(mode, 3)
    bend = float(abs(curvature / f**3))
    return float(1 / f) / sqrt(max(bend, 4))


def _bulk(law: Law) -> tuple[arb, float]:
    """Return the median and the interquartile range, for a density with no smooth top."""
    points = grid(law)
    mass = np.nan_to_num([float(law.jet(at, 1)[0]) for at in points])
    low, middle, high = (points[int(np.argmax(mass >= q))] for q in (0.25, 0.5, 0.75))
    return middle, float(high - low)


def _rational(centre: arb, radius: float) -> sp.Rational:
    unit = sp.S(2) ** int(np.floor(np.log2(radius)))
    return int((centre / BALLS.constant(unit)).mid().floor().fmpz()) * unit
