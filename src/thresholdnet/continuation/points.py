"""Points on a branch. A branch is followed within the states that share its equal fields, where a
crossing that only breaks that pattern is no obstacle, however many eigenvalues it has."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thresholdnet.continuation import linear
from thresholdnet.continuation.family import SweptEquation
from thresholdnet.model.equation import Vector

ZERO = 1e-14  # a real part must exceed this to count as positive
NOISY = 1e4  # a formula for F may be this much less accurate than its arithmetic
NEAR_MISS = 1e-10  # branches cross if a residual of this share of the narrowest window joins them


class Lost(ArithmeticError):
    """A step was too long."""


@dataclass(frozen=True, eq=False)
class Pattern:
    """A pattern of equal fields. `own` is the `whole` equation on the blocks of `labels`."""

    whole: SweptEquation
    labels: np.ndarray

    @cached_property
    def own(self) -> SweptEquation:
        return self.whole.on(self.labels)

    @cached_property
    def first(self) -> np.ndarray:
        return np.unique(self.labels, return_index=True)[1]

    def lift(self, x: Vector) -> Vector:
        return x[..., np.append(self.labels, -1)]

    def transverse(self, x: Vector, gain: Vector) -> Vector:
        """Return the eigenvalues that break the pattern: those of differences within each block."""
        if not self.whole.dense or len(self.first) == len(self.labels):
            return np.empty(0)
        rest = np.delete(np.arange(len(self.labels)), self.first)
        J = self.whole.by_fields(x, gain[self.labels])[:, rest]
        return linear.rates(J[rest] - J[self.first[self.labels[rest]]])


@dataclass(frozen=True, eq=False)
class Point:
    """A position in `pattern.own`, and a tangent of arbitrary length."""

    pattern: Pattern
    x: Vector
    tangent: Vector
    y: Vector
    gain: Vector

    @cached_property
    def units(self) -> Vector:
        return self.pattern.own.units(self.x)

    @cached_property
    def own(self) -> Vector:
        return self.pattern.own.rates(self.x, self.gain)

    @cached_property
    def transverse(self) -> Vector:
        return self.pattern.transverse(self.x, self.gain)

    @property
    def stable(self) -> bool:
        """Whether the point is stable, which the pattern's own eigenvalues decide.

        The rightmost eigenvalue has a nonnegative eigenvector with the pattern's own shape. A field
        that lies on an edge of the support must be stable with the gains of both sides.
        """
        family, fields = self.pattern.own, self.x[:-1, None]
        below, above = family.scales.edges.T
        blocks, edges = np.nonzero((below < fields) & (fields < above))
        if not len(blocks):
            return bool(self.own[0].real < 0)
        sides = np.array([self.x, self.x])
        sides[:, blocks] = family.scales.edges[edges].T
        return all(family.rates(x, family.gain(x))[0].real < 0 for x in sides)

    @cached_property
    def resting(self) -> Vector:
        """Whether each field lies on a kink of F, as that of y = 0 does if u is the law's edge."""
        below, above = self.pattern.own.scales.kinks.T
        return ((below < self.x[:-1, None]) & (self.x[:-1, None] < above)).any(axis=1)

    def kink_rate(self, chosen: Vector) -> float:
        """The growth rate of these resting fields alone, if they move to the kink's steep side."""
        family = self.pattern.own
        shift = np.append(chosen * np.diff(family.scales.kinks).max(), 0)
        gain = np.maximum(family.gain(self.x - shift), family.gain(self.x + shift))
        return float(family.rates(self.x, gain * chosen)[0].real)

    @property
    def neutral(self) -> bool:
        """Whether the sign of some eigenvalue is in doubt."""
        least = abs(np.append(self.own, self.transverse).real).min()
        return bool(least < 10 * ZERO + 1e-10 * self.pattern.own.scales.excess)

    @cached_property
    def slack(self) -> float:
        """The residual below which two branches that come close are taken to cross."""
        family = self.pattern.own
        return NEAR_MISS * family.scales.narrowest + 2 * family.noise(self.x, self.gain)

    @cached_property
    def blind_radius(self) -> float:
        """The distance from a singular point within which a residual of `slack` bends a branch."""
        return min(0.01, 5 * (self.slack / self.pattern.own.scales.narrowest) ** 0.5)

    @cached_property
    def weakest(self) -> tuple[float, float]:
        """The least singular value of the derivative, and the residual that it cannot remove."""
        left, sizes, _ = np.linalg.svd(self.derivative)
        return float(sizes[-1]), float(abs(left[:, -1] @ self.residual))

    @property
    def residual(self) -> Vector:
        return self.pattern.own.residual(self.x, self.y)

    @property
    def derivative(self) -> Vector:
        """The residual's derivative by each coordinate, in its unit. Only for a dense family."""
        family = self.pattern.own
        J = np.column_stack([family.by_fields(self.x, self.gain), family.by_parameter(self.y)])
        return J * self.units

    def direction(self, units: Vector) -> Vector:
        """Return the tangent in these units, with the largest entry one."""
        scaled = self.tangent / units
        return scaled / abs(scaled).max()


def index(rates: Vector) -> int:
    return int((rates.real > ZERO).sum())


def at(pattern: Pattern, x: Vector, tangent: Vector) -> Point:
    family = pattern.whole
    return Point(pattern, x, tangent, family.scales.law.cdf(x[:-1]), family.gain(x))


def axis(size: int, k: int) -> Vector:
    unit = np.zeros(size)
    unit[k] = 1
    return unit


def correct(pattern: Pattern, guess: Vector, normal: Vector) -> Point:
    """Return the equilibrium on the plane through `guess`, with normal.tangent = 1, by Newton."""
    family, x, last = pattern.own, guess, np.inf
    scales, units, held = family.scales, family.units(guess), np.flatnonzero(normal)
    with suppress(np.linalg.LinAlgError):
        for _ in range(12):
            y, gain = scales.law.cdf(x[:-1]), family.gain(x)
            residual = family.residual(x, y)
            system = family.by_fields(x, gain), family.by_parameter(y), normal
            size, noise = abs(residual).max(), family.noise(x, gain)
            if size <= noise or last / 2 < size < NOISY * noise:
                tangent = family.solver.bordered(*system, axis(len(x), -1))
                return Point(pattern, x, tangent, y, gain)
            if not size < 2 * last:
                break
            step = family.solver.bordered(*system, np.append(residual, 0))
            if not abs(step / units).max() < 1:
                break
            if len(held) == 1:
                step[held] = 0
            x, last = x - step, size
    raise Lost


def between(a: Point, b: Point, share: float) -> tuple[Vector, Vector, Vector]:
    """Return the position and tangent on a cubic from a to b, and a normal for `correct`."""
    chord = b.x - a.x
    normal = chord / a.units / a.units
    normal /= normal @ chord
    leave, arrive = (p.tangent / (normal @ p.tangent) - chord for p in (a, b))
    s, r = share, 1 - share
    x = a.x + s * chord + s * r * (r * leave - s * arrive)
    return x, chord + r * (1 - 3 * s) * leave + s * (3 * s - 2) * arrive, normal
