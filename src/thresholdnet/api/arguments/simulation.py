"""Read the times, the start and the stimulus of `simulate`."""

from collections.abc import Callable, Mapping
from math import isclose, isfinite
from operator import length_hint
from typing import Any

import numpy as np

from thresholdnet.api.arguments.numbers import float_sized
from thresholdnet.errors import InputError
from thresholdnet.model.coupled_system import CoupledSystem
from thresholdnet.model.equation import Vector
from thresholdnet.model.integration import jumps, reversals
from thresholdnet.wording import listed, quoted

MAX_VALUES = 10**8  # times by nodes
MAX_DURATION = 1e9
MAX_REVERSALS = 100_000
SPACING, SAMPLES = 0.02, (2_000, 1_000_000)  # of a stimulus that is a function
MAX_CALLS = 20_000  # of such a function, within one spacing
NOISE = "Draw any noise beforehand, and give it as rows of (time, u)"
ROWS = 501
Stimulus = Callable[[float], float]


def read_times(times: object, nodes: int) -> Vector:
    _limit_size(times, "the times", nodes)
    grid = _finite(times, "the times")
    grid = np.linspace(0, grid, ROWS) if grid.ndim == 0 else grid
    if grid.ndim != 1 or len(grid) < 2 or not (np.diff(grid) > 0).all():
        raise InputError("times is a positive duration, or at least two times that increase")
    if grid[-1] - grid[0] > MAX_DURATION:
        raise InputError(f"the duration is past the limit of {MAX_DURATION:g}")
    _limit_size(grid, "the times", nodes)
    return grid


def read_start(start: object, system: CoupledSystem) -> Vector:
    y = _by_name(start, system) if isinstance(start, Mapping) else _finite(start, "the start")
    if y.shape not in ((), (len(system),)):
        raise InputError(f"the start is one activity, or one for each of {len(system):,}")
    if not ((y >= 0) & (y <= 1)).all():
        raise InputError("the activities of the start must lie between 0 and 1")
    return np.broadcast_to(y, len(system))


def read_stimulus(u: Any, grid: Vector) -> tuple[Stimulus, Vector, tuple[str, ...]]:
    """Return the stimulus, the times between which it is monotone, and what to tell the user."""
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


def _limit_size(value: object, what: str, nodes: int = 1) -> None:
    """Refuse a long sequence before it is copied, since a range takes no memory until then."""
    try:
        count = length_hint(value)
    except OverflowError:
        count = MAX_VALUES + 1
    if count * nodes > MAX_VALUES:
        each = f", for {nodes:,} nodes" if nodes > 1 else ""
        raise InputError(f"{what} would take more than the limit of 1e8 values{each}")


def _finite(value: object, what: str) -> Vector:
    _limit_size(value, what)
    try:
        array = np.array(value)
        if array.dtype.kind != "c" and np.isfinite(array := array.astype(float)).all():
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{what} must be finite real numbers")


def _by_name(start: Mapping[Any, Any], system: CoupledSystem) -> Vector:
    """Read a start that is given by names. A block's name takes precedence over a node's, and a
    later entry over an earlier one."""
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


def _sampled(u: Callable[[float], Any], grid: Vector) -> tuple[Stimulus, Vector, tuple[str, ...]]:
    since, calls = 0.0, 0

    def stimulus(t: float) -> float:
        value = u(t)
        if isinstance(value, float) and isfinite(value):
            return value
        if (array := _finite(value, f"the values of u, as at time {t:g},")).ndim:
            raise InputError("u must give one number: all nodes have the same stimulus")
        return float(array)

    def counted(t: float) -> float:
        """Give the stimulus to the integration, and stop that if it crawls."""
        nonlocal since, calls
        since, calls = (since, calls + 1) if 0 < abs(t - since) < SPACING else (t, 0)
        if calls > MAX_CALLS:
            raise InputError(
                f"u is too rough near time {t:g}: it is past the limit of {MAX_CALLS:,} calls "
                f"within {SPACING} units of time. {NOISE}"
            )
        return stimulus(t)

    duration = grid[-1] - grid[0]
    count = int(np.clip(duration / SPACING, *SAMPLES))
    at = np.union1d(np.linspace(grid[0], grid[-1], count + 1), grid)
    values = np.array([stimulus(t) for t in at.tolist()])
    stride = max(len(at) // SAMPLES[0], 1)
    for t, value in zip(at[::stride].tolist(), values[::stride].tolist(), strict=True):
        if not isclose(stimulus(t), value, rel_tol=1e-12):
            raise InputError(
                f"u gave two values at time {t:g}, and is limited to a function of time. {NOISE}"
            )
    stops = np.union1d(_limited(reversals(at, values)), jumps(stimulus, at, values))
    note = f"u was sampled {duration / count:.3g} apart: give a shorter pulse as rows of (time, u)"
    return counted, stops, (note,) if duration / SPACING > SAMPLES[1] else ()


def _limited(stops: Vector) -> Vector:
    if len(stops) > MAX_REVERSALS:
        raise InputError(f"u turns round {len(stops):,} times, and the limit is {MAX_REVERSALS:,}")
    return stops
