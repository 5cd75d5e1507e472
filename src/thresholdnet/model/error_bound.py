"""How far a trajectory strays from that of the least-squares quotient, and the bounds on it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.quotient import Labels, Matrix, quotient


def error_limit(q: Any, d: Any) -> Any:
    """Return the limit in time of the error bound, for the gain q < 1 and the defect d."""
    return q * d / (2 * (1 - q))


def error_bound(q: Any, d: Any, start: Any, t: Any, exp: Callable[[Any], Any] = np.exp) -> Any:
    """Return the bound on ||x - Hy|| at time t, if it is `start` at time zero."""
    decay = exp(-(1 - q) * t)
    return decay * start + error_limit(q, d) * (1 - decay)


def fading_bound(q: Any, d: Any, start: Any, t: Any, exp: Callable[[Any], Any] = np.exp) -> Any:
    """Return the smaller bound that holds if q bounds the gain over the whole cube."""
    return exp(-(1 - q) * t) * (start + q * d * t / 2)


def errors(
    model: Model,
    W: Matrix,
    labels: Labels,
    x: Vector,
    y: Vector,
    times: Vector,
) -> Vector:
    """Return ||x - Hy|| at each time. The network and its quotient are integrated as one system."""
    B = quotient(W, labels)
    both = sparse.block_diag([W, B], "csr") if sparse.issparse(W) else block_diag(W, B)
    states = model.trajectory(both, np.concatenate([x, y]), times)
    return abs(states[:, : len(x)] - states[:, len(x) + np.asarray(labels)]).max(axis=1)
