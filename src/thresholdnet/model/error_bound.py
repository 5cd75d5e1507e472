"""How far a trajectory strays from that of the least-squares quotient, and the bounds on it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.quotient import Labels, Matrix, quotient
from thresholdnet.model.scalars import T


def error_limit(q: T, d: T) -> T:
    """What the bound tends to, for the gain q < 1 and the defect d."""
    return q * d / (2 * (1 - q))


def error_bound(q: T, d: T, start: T, t: T, exp: Callable[..., Any] = np.exp) -> T:
    """The bound on ||x - Hy|| at time t, if it is `start` at time zero."""
    decay: T = exp(-(1 - q) * t)
    return decay * start + error_limit(q, d) * (1 - decay)


def fading_bound(q: T, d: T, start: T, t: T, exp: Callable[..., Any] = np.exp) -> T:
    """The smaller bound that holds if q bounds the gain over the whole cube."""
    decay: T = exp(-(1 - q) * t)
    return decay * (start + q * d * t / 2)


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
