"""The two small systems that enclose a network, for any partition."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.integration import integrate
from thresholdnet.model.quotient import Labels, Matrix, indicator


@dataclass(frozen=True, eq=False)
class Extreme:
    """The matrix of a bounding system: `self @ y` is the largest value of (WHy)_i in each block, or
    the smallest. y may have a column for each of several states."""

    rows: Matrix  # those of WH, block by block
    starts: np.ndarray  # the first row of each block
    pick: np.ufunc

    def __matmul__(self, y: Vector) -> Vector:
        return self.pick.reduceat(self.rows @ y, self.starts)

    def active(self, y: Vector) -> Matrix:
        """R, for each block, a row that attains its extreme at y."""
        inputs, sizes = self.rows @ y, np.diff(self.starts, append=self.rows.shape[0])
        attained = np.flatnonzero(
            inputs == np.repeat(self.pick.reduceat(inputs, self.starts), sizes)
        )
        return self.rows[attained[np.searchsorted(attained, self.starts)]]


def envelope(W: Matrix, labels: Labels) -> tuple[Extreme, Extreme]:
    """Return the lower and the upper system."""
    order = np.argsort(labels, kind="stable")
    rows = (W @ indicator(labels, W))[order]
    if sparse.issparse(rows) and rows.shape[1] <= 8:
        rows = rows.toarray()
    starts = np.flatnonzero(np.diff(np.asarray(labels)[order], prepend=-1))
    return Extreme(rows, starts, np.minimum), Extreme(rows, starts, np.maximum)


def hull(labels: Labels, x: Vector) -> tuple[Vector, Vector]:
    """Return the least and the greatest activity in each block. x may have a column per state."""
    order = np.argsort(labels, kind="stable")
    starts = np.flatnonzero(np.diff(np.asarray(labels)[order], prepend=-1))
    return np.minimum.reduceat(x[order], starts), np.maximum.reduceat(x[order], starts)


def enclosed_trajectory(
    model: Model,
    W: Matrix,
    labels: Labels,
    x: Vector,
    times: Vector,
    stimulus: Callable[[float], float] | None = None,
) -> tuple[Vector, Vector, Vector]:
    """Return the lower system, the network and the upper system at each of the times, one a row.

    The two start from the hull of x. All are integrated as one, under u = stimulus(t) if given.
    """
    (lower, upper), (least, most) = envelope(W, labels), hull(labels, x)
    cuts = [len(least), len(least) + len(x)]

    def velocity(state: Vector, t: float) -> Vector:
        low, nodes, high = state[: cuts[0]], state[cuts[0] : cuts[1]], state[cuts[1] :]
        inputs = np.concatenate([lower @ low, W @ nodes, upper @ high])
        u = model.u if stimulus is None else stimulus(t)
        return model.law.cdf(model.alpha * u + model.beta * inputs) - state

    states = integrate(velocity, np.concatenate([least, x, most]), [0, *times], 1e-10)
    low, nodes, high = np.split(states[1:], cuts, axis=1)
    return low, nodes, high
