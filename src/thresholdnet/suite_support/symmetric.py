"""The closed form of the cusp of a symmetric law, on any kind of number."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class SymmetricCusp:
    beta: Any
    eps: Any
    u: Any
    contrast: Any
    genericity: Any  # the cusp is generic exactly where this is not zero
    bend: Any  # it has the sign of dk/ds, where k is the slope of the mean density against f


def symmetric_cusp(z_c: Any, s: Any, jet: Sequence[Any], alpha: Any = 1) -> SymmetricCusp:
    """Return the cusp with the fields z_c + s and z_c - s, from [F, f, f', f''] at the first."""
    F, f, slope, curvature = jet
    beta, m = 1 / f, (2 * F - 1) / (2 * s)
    return SymmetricCusp(
        beta=beta,
        eps=(1 - 1 / (beta * m)) / 2,
        u=(z_c - beta / 2) / alpha,
        contrast=2 * m * s,
        genericity=3 * slope * slope + (m - f) * curvature,
        bend=s * slope * slope + (m - f) * (2 * slope + s * curvature),
    )
