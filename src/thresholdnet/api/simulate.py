"""A trajectory under a constant or a moving stimulus."""

import os
from collections.abc import Callable, Mapping
from math import isfinite
from typing import Any

import numpy as np

from thresholdnet.api.arguments.coupling import Number
from thresholdnet.api.arguments.system import CoupledSystem, float_sized, read_system
from thresholdnet.continuation.family import dense_if_small
from thresholdnet.errors import InputError
from thresholdnet.laws import LawLike
from thresholdnet.model.equation import Vector
from thresholdnet.model.integration import integrate_between, jumps, reversals
from thresholdnet.model.length_scales import length_scales
from thresholdnet.precision import serial
from thresholdnet.results import figures
from thresholdnet.results.trajectory import Trajectory
from thresholdnet.wording import listed, quoted

MAX_BLOCKS = 200
MAX_VALUES = 10**8  # times by nodes
MAX_DURATION = 1e9
MAX_REVERSALS = 100_000
SPACING, SAMPLES = 0.02, (2_000, 1_000_000)  # of a stimulus that is a function
ROWS = 501
TOLERANCE = 1e-10

Stimulus = Callable[[float], float]


@serial()
def simulate(
    law: LawLike,
    *,
    beta: Number,
    u: Any,
    times: Any,
    start: Any = 0,
    eps: Number = None,
    blocks: int | None = None,
    quotient: object = None,
    network: object = None,
    partition: object = None,
    alpha: Number = 1,
    plot: str | os.PathLike[str] | None = None,
    **reading: Any,
) -> Trajectory:
    """Integrate dy/dt = -y + F(alpha u + beta B y). The equation is given as for `branches`.

    u: a number, a function of time, or rows of (time, u), which straight lines join. Two rows
        with one time make a step.
    times: the increasing times at which y is wanted, or a duration from time 0.
    start: the activities at the first time, as one number for all, one for each block or node, or
        a mapping from the names of nodes or of the partition's blocks.
    """
    file = figures.destination(plot)
    system = read_system(
        law, beta, alpha, blocks, quotient, network, partition, reading, MAX_BLOCKS
    )
    grid, first = _read_times(times, len(system)), _read_start(start, system)
    coupling = dense_if_small(system.mixing() * float(system.fixed_eps(eps)))
    lengths, sensitivity = length_scales(system.law, float(system.beta)), float(system.alpha)
    stimulus, stops, notes = _read_stimulus(u, grid)
    origin = float(lengths.origin)

    def velocity(y: Vector, t: float) -> Vector:
        drive = sensitivity * stimulus(t) - origin
        return lengths.law.cdf(drive + lengths.beta * (y + coupling @ y)) - y

    y = np.clip(integrate_between(velocity, first, grid, stops, TOLERANCE), 0, 1)
    values = np.array([stimulus(t) for t in grid.tolist()])
    result = Trajectory(grid, values, y, system.names, system.groups, (*system.notes, *notes))
    figures.save(result.plot, file)
    return result


def _finite(value: object, what: str) -> Vector:
    try:
        array = np.array(value)
        if array.dtype.kind != "c" and np.isfinite(array := array.astype(float)).all():
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{what} must be finite real numbers")


def _read_times(times: object, nodes: int) -> Vector:
    grid = _finite(times, "the times")
    grid = np.linspace(0, grid, ROWS) if grid.ndim == 0 else grid
    if grid.ndim != 1 or len(grid) < 2 or not (np.diff(grid) > 0).all():
        raise InputError("times is a positive duration, or at least two times that increase")
    if grid[-1] - grid[0] > MAX_DURATION:
        raise InputError(f"the duration is past the limit of {MAX_DURATION:g}")
    if len(grid) * nodes > MAX_VALUES:
        raise InputError(f"{len(grid):,} times of {nodes:,} nodes are past the limit of 1e8 values")
    return grid


def _read_start(start: object, system: CoupledSystem) -> Vector:
    y = _by_name(start, system) if isinstance(start, Mapping) else _finite(start, "the start")
    if y.shape not in ((), (len(system),)):
        raise InputError(f"the start is one activity, or one for each of {len(system):,}")
    if not ((y >= 0) & (y <= 1)).all():
        raise InputError("the activities of the start must lie between 0 and 1")
    return np.broadcast_to(y, len(system))


def _by_name(start: Mapping[Any, Any], system: CoupledSystem) -> Vector:
    """A block's name comes before a node's, and a later entry before an earlier one."""
    places = {name: k for k, name in enumerate(system.names)} | system.groups
    y, values = np.full(len(system), np.nan), _finite([*start.values()], "the start")
    if values.ndim != 1:
        raise InputError("the start has one activity for each name")
    for name, value in zip(map(str, start), values, strict=True):
        if name not in places:
            raise InputError(f"the start names {quoted(name)}, which is no node or block")
        y[places[name]] = value
    if missing := [system.names[k] for k in np.flatnonzero(np.isnan(y))]:
        raise InputError(f"the start leaves out {listed(missing)}")
    return y


def _read_stimulus(u: Any, grid: Vector) -> tuple[Stimulus, Vector, tuple[str, ...]]:
    """The stimulus, the times between which it is monotone, and what to tell the user."""
    if callable(u):
        return _sampled(u, grid)
    if isinstance(u, str) or not hasattr(u, "__len__"):
        constant = float(float_sized(u, "u"))
        return lambda _: constant, grid[:0], ()
    table = _finite(u, "the rows of u")
    if table.ndim != 2 or table.shape[1] != 2 or not len(table):
        raise InputError("u is a number, a function of time, or rows of (time, u)")
    at, values = np.ascontiguousarray(table.T)
    if (np.diff(at) < 0).any() or (at[2:] == at[:-2]).any():
        raise InputError(
            "the times in the rows of u must increase; only a step has two at one time"
        )
    stops = np.union1d(reversals(at, values), at[1:][np.diff(at) == 0])
    return lambda t: float(np.interp(t, at, values)), _limited(stops), ()


def _sampled(u: Callable[[float], Any], grid: Vector) -> tuple[Stimulus, Vector, tuple[str, ...]]:
    def stimulus(t: float) -> float:
        value = u(t)
        if isinstance(value, float) and isfinite(value):
            return value
        if (array := _finite(value, f"the values of u, as at time {t:g},")).ndim:
            raise InputError("u must give one number: all nodes have the same stimulus")
        return float(array)

    duration = grid[-1] - grid[0]
    count = int(np.clip(duration / SPACING, *SAMPLES))
    at = np.union1d(np.linspace(grid[0], grid[-1], count + 1), grid)
    values = np.array([stimulus(t) for t in at.tolist()])
    stops = np.union1d(_limited(reversals(at, values)), jumps(stimulus, at, values))
    note = f"u was sampled {duration / count:.3g} apart: give a shorter pulse as rows of (time, u)"
    return stimulus, stops, (note,) * bool(duration / SPACING > SAMPLES[1])


def _limited(stops: Vector) -> Vector:
    if len(stops) > MAX_REVERSALS:
        raise InputError(f"u turns round {len(stops):,} times, and the limit is {MAX_REVERSALS:,}")
    return stops
