"""Enclosures of g(s) = F(stimulus + beta s), and of its slope, on whole arrays.

NumPy's and SciPy's special functions carry no error bound, and Arb is too slow to call at every
node. So Arb gives a Taylor polynomial with its remainder on each cell that holds an input, and
floats evaluate that. A cell of level n reaches 2^-n to each side of a multiple of 2^-n.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import arb

from thresholdnet.certify.networks.outward import TINY, ceiling, up
from thresholdnet.laws import Law
from thresholdnet.laws.bounds.enclosure import ranges, taylor_coefficients

DEGREE = 6
HORNER = 2.0**-48  # over the relative error of the 2 * DEGREE operations of Horner's rule
LEVELS = range(8, 60, 3)
SHARP = 2.0**-45  # an input moves on to a finer cell while its error is above this


class Bounds(NamedTuple):
    value: np.ndarray
    error: np.ndarray  # |g(s) - value| is at most this
    slope: np.ndarray  # within the radius of s, |g'| is at most this. If finite, g is C1 there.


class Response:
    def __init__(self, law: Law, beta: arb, stimulus: arb) -> None:
        self.law, self.beta, self.stimulus = law, beta, stimulus
        self._cell = cache(self._cell_of)

    def bounds(self, s: np.ndarray, radius: np.ndarray | float = 0.0) -> Bounds:
        """Enclose g at each s, and bound |g'| within `radius` of it, by infinity at worst."""
        found = Bounds(np.zeros(len(s)), np.full(len(s), np.inf), np.full(len(s), np.inf))
        radius, waiting = np.broadcast_to(radius, s.shape), np.flatnonzero(abs(s) < 4)
        for level in LEVELS:
            waiting = waiting[radius[waiting] <= 2.0 ** -(level + 1)]
            if not len(waiting):
                break
            value, error, slope = self._on_level(level, s[waiting], radius[waiting])
            better = error < found.error[waiting]
            found.value[waiting[better]] = value[better]
            found.error[waiting[better]] = error[better]
            found.slope[waiting] = np.fmin(found.slope[waiting], slope)
            waiting = waiting[~((error < SHARP) & (slope < np.inf))]
        return found

    def _on_level(self, level: int, s: np.ndarray, radius: np.ndarray) -> Bounds:
        """Return the bounds from the cells of one level. The offset t from the nearest centre, in
        units of 2^-level, is exact and at most 1/2."""
        centres = np.rint(s * 2.0**level)
        t, (distinct, position) = s * 2.0**level - centres, np.unique(centres, return_inverse=True)
        cells = np.array([self._cell(level, int(k)) for k in distinct]).T[:, position]
        (*g, error), (*dg, slack), (curvature,) = np.split(cells, [DEGREE + 2, 2 * DEGREE + 3])
        with np.errstate(all="ignore"):
            slope = up(up(abs(_horner(dg, t)) + slack) + up(curvature * radius))
            return Bounds(_horner(g, t), error, slope)

    def _cell_of(self, level: int, k: int) -> list[float]:
        """Return g and g' on a cell as polynomials in t, each with its error, and a bound on g''.
        If a constant is as close, as across an edge of the support, the bound on g' covers the
        cell."""
        h = arb(2) ** -level
        centre, whole = (self.stimulus + self.beta * h * t for t in (arb(k), k + arb(0, 1)))
        coefficients = taylor_coefficients(self.law, centre, whole, DEGREE)
        g = [x * (self.beta * h) ** n for n, x in enumerate(coefficients)]
        dg = _derivative(g, h)
        curvature = ceiling(sum((abs(x) for x in _derivative(dg, h)), arb(0)))
        taylor = [*_rounded(g), *_rounded(dg), curvature]
        if taylor[DEGREE + 1] < SHARP:
            return taylor
        F, f = ranges(self.law, whole)
        zeros = [arb(0)] * DEGREE
        constant = [*_rounded([F, *zeros]), *_rounded([self.beta * f, *zeros[1:]]), 0.0]
        return min(constant, taylor, key=lambda cell: cell[DEGREE + 1])


def _derivative(coefficients: Sequence[arb], h: arb) -> list[arb]:
    """Differentiate the Taylor polynomial of g. Its last coefficient stays valid, since Lagrange's
    remainders of g and g' have the same highest derivative."""
    return [n * x / h for n, x in enumerate(coefficients)][1:]


def _rounded(coefficients: Sequence[arb]) -> list[float]:
    """Return the coefficients as floats, then a bound on Horner's error with them for |t| <= 1."""
    if not all(abs(x) < 1e300 for x in coefficients):
        return [0.0] * len(coefficients) + [np.inf]
    floats = [float(x.mid()) for x in coefficients]
    errors = (abs(x - a) + abs(arb(a)) * HORNER for x, a in zip(coefficients, floats, strict=True))
    return [*floats, ceiling(sum(errors, arb(TINY)))]


def _horner(coefficients: Sequence[np.ndarray], t: np.ndarray) -> np.ndarray:
    total = coefficients[-1]
    for a in coefficients[-2::-1]:
        total = total * t + a
    return total
