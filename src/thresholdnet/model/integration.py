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
Rate = Callable[[Vector, float], float]  # of a change too small for the tolerance, or else 0

MAX_JUMPS = 10_000  # of a stimulus that is a function, that are looked for
BANDED = 50  # the most equations for which LSODA gets a full Jacobian
SHORT_STEP = 0.5  # as a share of the time in which a tiny change grows by a factor of e
SHORT_STEPS = 1500  # so many let the least float grow to 1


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
    velocity: Velocity, start: Vector, times: Vector, stops: Vector, tolerance: float, rate: Rate
) -> Vector:
    """As `integrate`, starting afresh at each stop. At rest the steps grow long, and would miss a
    pulse. If the stimulus is monotone between stops, its change shows at the end of any step."""
    ends = np.union1d(stops[(times[0] < stops) & (stops < times[-1])], times[[0, -1]])
    rows, x = [np.asarray(start, dtype=float)[None]], start
    for a, b in pairwise(ends):
        wanted = times[slice(*np.searchsorted(times, [a, b], side="right"))]
        steps = np.concatenate([[a], wanted, [b]])
        steps[steps - a < 1e-13 * abs(a)] = a  # LSODA refuses to begin with a step of no length
        states = _stretch(_before(velocity, b), x, steps, tolerance, _before(rate, b))
        rows.append(states[1:-1])
        x = states[-1]
    return np.concatenate(rows)


def _stretch(
    velocity: Velocity, start: Vector, times: Vector, tolerance: float, rate: Rate
) -> Vector:
    """Integrate as usual, and again with short steps if either end is next to an unstable state.

    The control of errors does not see a change below the tolerance, which long steps would damp
    and LSODA's lowest order would distort. So the short steps have a fixed high order.
    """
    states = integrate(velocity, start, times, tolerance)
    if not (fastest := max(rate(start, times[0]), rate(states[-1], times[-1]))):
        return states
    options = {"max_step": SHORT_STEP / fastest, "rtol": tolerance, "atol": tolerance}
    solver = scipy.integrate.DOP853(
        lambda t, x: velocity(x, t), times[0], states[0].copy(), times[-1], **options
    )
    done = 1
    for _ in range(SHORT_STEPS):
        with np.errstate(invalid="ignore"):  # its estimate of the error may underflow to 0/0
            solver.step()
        if solver.status == "failed":
            break
        if (reached := int(np.searchsorted(times, solver.t, side="right"))) > done:
            states[done:reached], done = solver.dense_output()(times[done:reached]).T, reached
        if solver.status == "finished":
            break
    if done < len(times):
        rest = np.append(solver.t, times[done:])
        states[done:] = integrate(velocity, solver.y, rest, tolerance)[1:]
    return states


def _before(function: Velocity, end: float) -> Velocity:
    """A step of the stimulus at `end` belongs to the next stretch."""
    last = float(np.nextafter(end, -np.inf))
    return lambda x, t: function(x, min(t, last))
