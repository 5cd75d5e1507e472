"""Certificates for invariant boxes and stable states of a whole network, by sparse products.

Equilibria are the fixed points of T(x) = g(Wx), with the exact weights.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from thresholdnet.certify.networks.outward import down, product, product_above, product_below, up
from thresholdnet.certify.networks.response import Response
from thresholdnet.model.quotient import indicator


@dataclass(frozen=True, eq=False)
class StateBox:
    """Bounds on the activity of each node, at a stable equilibrium."""

    lower: np.ndarray
    upper: np.ndarray

    @property
    def unequal(self) -> bool:
        """Whether two nodes are proved to differ."""
        return bool(self.lower.max() > self.upper.min())

    def apart(self, other: "StateBox") -> bool:
        return bool((self.lower > other.upper).any() or (other.lower > self.upper).any())

    def means(self, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return bounds on the mean activity of each block."""
        mean = sparse.csr_array(indicator(labels, sparse.eye_array(1)).T, dtype=float)
        mean.data /= np.repeat(sizes := np.bincount(labels), sizes)
        return product_below(mean, self.lower), product_above(mean, self.upper)


def stable_state(W: sparse.csr_array, g: Response, x: np.ndarray, v: np.ndarray) -> StateBox | None:
    """Prove that a box x +- r is invariant and holds exactly one equilibrium, which is stable.

    Success means that |T(x) - x| + G W r < r at every node, where G bounds |g'| at all the inputs
    that the box gives. So x - r is a subsolution, x + r is a supersolution, and Jr < 0 over the
    box. x is any guess at the state, and r is a multiple of the guess v.
    """
    s, rounding = product(W, x)
    value, error, slope = g.bounds(s, rounding)
    residual = up(up(up(abs(value - x)) + error) + up(slope * rounding))
    r = 4 * residual.max() * v
    if not ((r > 0) & (r < 1)).all():
        return None
    reach = product_above(W, r)
    gain = g.bounds(s, up(reach + rounding)).slope
    if not (up(residual + up(gain * reach)) < r).all():
        return None
    return StateBox(down(x - r), up(x + r))


def is_invariant(W: sparse.csr_array, g: Response, lower: np.ndarray, upper: np.ndarray) -> bool:
    """Return whether lower < T(lower) and T(upper) < upper. F does not decrease, so the flow then
    points strictly inward on every face of the box between them, however wide it is."""
    least, most = g.bounds(product_below(W, lower)), g.bounds(product_above(W, upper))
    inward = (lower < down(least.value - least.error)) & (up(most.value + most.error) < upper)
    return bool((inward & (lower <= upper)).all())
