"""A trajectory of the equation under a stimulus that may move, in floating point."""

from collections.abc import Callable

import numpy as np

from thresholdnet.model.coupled_system import CoupledSystem, dense_if_small
from thresholdnet.model.equation import Vector
from thresholdnet.model.integration import integrate_between
from thresholdnet.model.length_scales import length_scales

TOLERANCE = 1e-10


def trajectory(
    system: CoupledSystem,
    eps: float,
    stimulus: Callable[[float], float],
    start: Vector,
    times: Vector,
    stops: Vector,
) -> Vector:
    """The activities at each of the `times`. Between the `stops`, the stimulus is monotone."""
    coupling = dense_if_small(system.mixing() * eps)
    scales, alpha = length_scales(system.law, float(system.beta)), float(system.alpha)
    origin = float(scales.origin)

    def velocity(y: Vector, t: float) -> Vector:
        drive = alpha * stimulus(t) - origin
        return scales.law.cdf(drive + scales.beta * (y + coupling @ y)) - y

    return np.clip(integrate_between(velocity, start, times, stops, TOLERANCE), 0, 1)
