"""The scalar equation dx/dt = -x + F(alpha u + beta x) in floating point: folds and equilibria."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np
import scipy

from thresholdnet.laws import Law, find_modes
from thresholdnet.laws.bounds.cells import grid


@lru_cache(maxsize=64)
def _samples(law: Law) -> tuple[np.ndarray, np.ndarray]:
    z = np.unique(
        [float(point) for point in (*grid(law), *(mode.near for mode in find_modes(law)))]
    )
    return z, law.pdf(z)


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    limits = {"xtol": 1e-300, "rtol": 1e-15, "maxiter": 2000}
    return float(scipy.optimize.brentq(function, low, high, **limits))


@lru_cache(maxsize=256)
def fold_fields(law: Law, beta: float) -> tuple[float, ...]:
    """Return the fields at which beta f = 1, in order."""
    z, f = _samples(law)
    return tuple(unit_gain_fields(law, beta, z, beta * f > 1))


def unit_gain_fields(law: Law, beta: float, fields: np.ndarray, above: np.ndarray) -> list[float]:
    """Return a root of beta f = 1 between each two neighbouring `fields` at which `above` changes.
    If rounding hides the change of sign, the first of the two stands for the root."""

    def excess(z: float) -> float:
        return float(beta * law.pdf(z)) - 1

    pairs = (fields[k : k + 2] for k in np.flatnonzero(np.diff(above)))
    return [_root(excess, a, b) if excess(a) * excess(b) <= 0 else float(a) for a, b in pairs]


@lru_cache(maxsize=256)
def fold_stimuli(law: Law, beta: float) -> tuple[float, ...]:
    """Return the value of alpha u at each fold."""
    return tuple(float(z - beta * law.cdf(z)) for z in fold_fields(law, beta))


def bistable_interval(law: Law, beta: float) -> tuple[float, float]:
    """Return the range of alpha u with three equilibria, for unimodal f and beta > beta_c."""
    high, low = fold_stimuli(law, beta)
    return low, high


def scalar_equilibria(law: Law, beta: float, stimulus: float) -> list[float]:
    """Return every equilibrium activity at alpha u = stimulus, in order. There is at most one
    between neighbouring folds."""

    def velocity(x: float) -> float:
        return float(law.cdf(stimulus + beta * x)) - x

    folds = [(z - stimulus) / beta for z in fold_fields(law, beta)]
    ends = [-1.0, *(x for x in folds if -1 < x < 2), 2.0]
    return [_root(velocity, a, b) for a, b in pairwise(ends) if velocity(a) * velocity(b) < 0]


def stable_states(law: Law, beta: float, stimulus: float) -> list[float]:
    states = scalar_equilibria(law, beta, stimulus)
    return [x for x in states if beta * law.pdf(stimulus + beta * x) < 1]
