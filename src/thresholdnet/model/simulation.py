"""A trajectory of the equation under a stimulus that may move, in floating point."""

from collections.abc import Callable

import numpy as np

from thresholdnet.model.coupled_system import CoupledSystem, dense_if_small
from thresholdnet.model.equation import Vector
from thresholdnet.model.integration import integrate_between
from thresholdnet.model.length_scales import length_scales

TOLERANCE = 1e-10
AT_REST = 1e-6  # below this speed, the tolerance does not resolve the motion
TINY = 1e-5  # below this rise of F, the midpoint rule on f is the more accurate
FASTEST = 1e3  # a limit on rates, for a density that is unbounded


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
    law, kinks = scales.law, scales.kinks.tolist()

    def drive(t: float) -> float:
        return alpha * stimulus(t) - origin

    def feedback(y: Vector) -> Vector:
        return scales.beta * (y + coupling @ y)

    def velocity(y: Vector, t: float) -> Vector:
        base, rise = drive(t), feedback(y)
        response = law.cdf(base + rise)
        for below, above in kinks:
            if below < base < above:  # F would lose a tiny rise to rounding, and f does not
                slope = law.pdf(np.maximum(base + rise / 2, above))
                tiny = (rise > 0) & (rise * slope < TINY) & (rise < TINY * scales.length(base))
                response = np.where(tiny, law.cdf(base) + rise * slope, response)
        return response - y

    def hidden_rate(y: Vector, t: float) -> float:
        """Bound the rate at which a state that is nearly at rest may grow away, or decay to 0."""
        if not 0 < abs(velocity(y, t)).max() < AT_REST:
            return 0
        fields = drive(t) + feedback(y)
        gain = scales.gain(np.append(fields, fields + np.diff(scales.edges).max(initial=0))).max()
        # An activity that has nearly died out may grow again later, from the kink.
        least = 1 if kinks and y.max() < AT_REST else 0
        return float(np.clip(gain - 1, least, FASTEST))

    states = integrate_between(velocity, start, times, stops, TOLERANCE, hidden_rate)
    return np.clip(states, 0, 1)
