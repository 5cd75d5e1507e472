"""The parts of a branch that lie in a narrow window of the parameter.

Steps cannot be scaled to such a window: rounding would then decide where a branch goes. So the
branch is followed in a wider range, and cut down here.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from thresholdnet.continuation.paths import Path
from thresholdnet.continuation.points import Lost, correct
from thresholdnet.model.equation import Vector

POINTS = 24  # that are put on each step's part in the window, for a smooth picture

Row = tuple[Vector, bool]  # a position, and whether it is stable


def within(path: Path, low: float, high: float) -> list[Path]:
    """Return each connected part of the path with its parameter from `low` to `high`."""
    parts: list[list[Row]] = []
    for k in range(len(path.x) - 1):
        ends = path.x[k : k + 2, -1]
        if ends.max() > low and ends.min() < high:
            first, *rest = _step_within(path, k, low, high)
            if not (parts and low < ends[0] < high):
                parts.append([first])
            parts[-1] += rest
    if path.closed and len(parts) > 1 and low < path.x[0, -1] < high:
        parts[0] = parts.pop() + parts[0][1:]
    arrays = (map(np.array, zip(*part, strict=True)) for part in parts)
    return [replace(path, x=x, stable=stable) for x, stable in arrays]


def _step_within(path: Path, k: int, low: float, high: float) -> Iterator[Row]:
    """Yield points of step k inside the window. Within a step the parameter is monotone, and the
    stability does not change."""
    along, stable = _curve(path, k), bool(path.stable[k : k + 2].any())
    levels = np.clip(path.x[k : k + 2, -1], low, high)
    first, last = (
        end
        if level == path.x[k + end, -1]
        else brentq(lambda s, level=level: along(s)[-1] - level, 0, 1, xtol=1e-15, disp=False)
        for end, level in enumerate(levels)
    )
    reached = levels[0]
    for j, share in enumerate(np.linspace(first, last, POINTS + 1)):
        x = along(share).copy()
        goal = levels[int(j == POINTS)] if j in (0, POINTS) else x[-1]
        x[-1] = reached = np.clip(goal, *sorted((reached, levels[1])))  # against rounding
        yield x, bool(path.stable[k + int(share)]) if share in (0, 1) else stable


def _curve(path: Path, k: int) -> Callable[[float], Vector]:
    """Return the branch from row k to the next, as a function of the share of their chord."""
    a, b = path.x[k : k + 2]
    normal = (b - a) / path.pattern.own.units(a) ** 2

    @cache
    def along(share: float) -> Vector:
        if share in (0, 1):
            return b if share else a
        with suppress(Lost):  # as it is within rounding of a crossing
            return correct(path.pattern, a + share * (b - a), normal).x
        return a + share * (b - a)

    return along
