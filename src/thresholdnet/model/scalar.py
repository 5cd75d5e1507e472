"""The scalar equation dx/dt = -x + F(alpha u + beta x) in floating point: folds and equilibria."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np
import scipy

from thresholdnet.laws import Law, find_modes
from thresholdnet.laws.modes.choice import grid


@lru_cache(maxsize=64)
def _samples(law: Law) -> tuple[np.ndarray, np.ndarray]:
    z = np.unique(
        [float(point) for point in (*grid(law), *(mode.near for mode in find_modes(law)))]
    )
    return z, law.pdf(z)


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(scipy.optimize.brentq(function, low, high, xtol=1e-300, rtol=1e-15, maxiter=2000))


@lru_cache(maxsize=256)
def fold_fields(law: Law, beta: float) -> tuple[float, ...]:
    """The fields at which beta f = 1, in order."""
    z, f = _samples(law)
    crossings = np.flatnonzero(np.diff(beta * f > 1))
    return tuple(_root(lambda z: beta * law.pdf(z) - 1, z[k], z[k + 1]) for k in crossings)


@lru_cache(maxsize=256)
def fold_stimuli(law: Law, beta: float) -> tuple[float, ...]:
    """The value of alpha u at each fold."""
    return tuple(float(z - beta * law.cdf(z)) for z in fold_fields(law, beta))


def bistable_interval(law: Law, beta: float) -> tuple[float, float]:
    """The range of alpha u with three equilibria, for a unimodal density and beta > beta_c."""
    high, low = fold_stimuli(law, beta)
    return low, high


def scalar_equilibria(law: Law, beta: float, stimulus: float) -> list[float]:
    """Every equilibrium activity at alpha u = stimulus, in order. There is one at most between
    neighbouring folds."""

    def velocity(x: float) -> float:
        return float(law.cdf(stimulus + beta * x)) - x

    folds = [(z - stimulus) / beta for z in fold_fields(law, beta)]
    ends = [-1.0, *(x for x in folds if -1 < x < 2), 2.0]
    return [_root(velocity, a, b) for a, b in pairwise(ends) if velocity(a) * velocity(b) < 0]


def stable_states(law: Law, beta: float, stimulus: float) -> list[float]:
    states = scalar_equilibria(law, beta, stimulus)
    return [x for x in states if beta * law.pdf(stimulus + beta * x) < 1]
