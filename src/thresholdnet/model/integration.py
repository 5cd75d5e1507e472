"""Integration in time, which does not step over a moving stimulus."""

import warnings
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import scipy

from thresholdnet.errors import NoResult

Vector = Any
Velocity = Callable[[Vector, float], Vector]

MAX_JUMPS = 10_000  # of a stimulus that is a function, that are looked for
BANDED = 50  # the most equations for which LSODA gets a full Jacobian


def integrate(velocity: Velocity, start: Vector, times: Vector, tolerance: float) -> Vector:
    """Return the state at each time, one a row, from `start`. No step goes past the last time.

    LSODA lowers its order where a field crosses the edge of a law's support, and a fixed high
    order loses four digits there. A band of width zero keeps its memory linear in N.
    """
    band = 0 if len(start) > BANDED else None
    with warnings.catch_warnings(action="ignore", category=scipy.integrate.ODEintWarning):
        states, report = scipy.integrate.odeint(
            velocity,
            np.asarray(start, dtype=float),
            times,
            rtol=tolerance,
            atol=tolerance,
            tcrit=times[-1:],
            ml=band,
            mu=band,
            mxstep=10**6,
            full_output=True,
        )
    if "successful" not in report["message"] and times[-1] > times[0]:
        raise NoResult(
            f"the integration could not get from time {times[0]:g} to {times[-1]:g}: u or "
            "the law changes too abruptly. Give each step of u as two rows with one time"
        )
    return states


def reversals(times: Vector, values: Vector) -> Vector:
    """Return the times at which sampled values change direction."""
    moves = np.flatnonzero(np.diff(values))
    return times[moves[:-1][np.diff(np.diff(values)[moves] > 0)] + 1]


def jumps(function: Callable[[float], float], times: Vector, values: Vector) -> Vector:
    """Return the times at which a function jumps: where one change between samples dwarfs its
    neighbours, the first time with the new value."""
    changes = np.pad(abs(np.diff(values)), 1)
    found = []
    for k in np.flatnonzero(changes[1:-1] > 10 * np.maximum(changes[:-2], changes[2:]))[:MAX_JUMPS]:
        a, b = times[k : k + 2].tolist()
        for _ in range(100):
            if a < (middle := (a + b) / 2) < b:
                value = function(middle)
                before = abs(value - values[k]) < abs(value - values[k + 1])
                a, b = (middle, b) if before else (a, middle)
        found.append(b)
    return np.array(found)


def integrate_between(
    velocity: Velocity, start: Vector, times: Vector, stops: Vector, tolerance: float
) -> Vector:
    """As `integrate`, starting afresh at each stop. At rest the steps grow long, and would miss a
    pulse. If the stimulus is monotone between stops, its change shows at the end of any step."""
    ends = np.union1d(stops[(times[0] < stops) & (stops < times[-1])], times[[0, -1]])
    rows, x = [np.asarray(start, dtype=float)[None]], start
    for a, b in pairwise(ends):
        wanted = times[slice(*np.searchsorted(times, [a, b], side="right"))]
        steps = np.concatenate([[a], wanted, [b]])
        steps[steps - a < 1e-13 * abs(a)] = a  # LSODA refuses to begin with a step of no length
        states = integrate(_before(velocity, b), x, steps, tolerance)
        rows.append(states[1:-1])
        x = states[-1]
    return np.concatenate(rows)


def _before(velocity: Velocity, end: float) -> Velocity:
    """A step of the stimulus at `end` belongs to the next stretch."""
    last = float(np.nextafter(end, -np.inf))
    return lambda x, t: velocity(x, min(t, last))
