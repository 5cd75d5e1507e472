"""The shape of the cusp at the onset, where the density is a single power about its mode."""

from math import factorial
from typing import Any

from flint import arb

from thresholdnet.model.cusp_equations import CuspEquations, cusp_system


def on_a_power(flatness: int, r: Any, K: Any) -> CuspEquations[Any]:
    """The equations for the density 1 - z^n/n!, with n = 2 * flatness, at the fields r + 1, r - 1.

    With beta = 1, the fold residual is minus the 1 - 1/beta at which these fields are a fold.
    """
    z = (r + 1, r - 1)
    return cusp_system(z, [power_jet(flatness, field) for field in z], 1, K)


def power_jet(flatness: int, z: Any) -> list[Any]:
    """Return F, f, f' and f'' for the density 1 - z^n/n!, with n = 2 * flatness."""
    powers = [0 * z + 1]
    for _ in range(2 * flatness + 1):
        powers.append(powers[-1] * z)
    F, f, slope, curvature = (-powers[-k] / factorial(len(powers) - k) for k in (1, 2, 3, 4))
    return [z + F, 1 + f, slope, curvature]


def shape(flatness: int, K: arb) -> tuple[arb, arb]:
    """Estimate r and 1 - 1/beta at the cusp of the density in `on_a_power`."""
    low, high, r = arb(-1) / 3, arb(1) / 3, arb(0)
    while K != 0 and high - low > (1 - abs(K)) / (4096 * flatness):
        low, high = (low, r) if on_a_power(flatness, r, K).residual[1].mid() > 0 else (r, high)
        r = ((low + high) / 2).mid()
    return r, -on_a_power(flatness, r, K).residual[0]
