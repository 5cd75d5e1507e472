"""Binary agents on a network: their Markov chain, and how far it strays from the equation."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.linalg import expm

from thresholdnet.model.equation import Model, Vector
from thresholdnet.model.quotient import Matrix


def jumps(chance: Vector, sizes: Vector, X: Vector) -> Iterator[tuple[int, int, Any]]:
    """Yield each node, a change in its number of active agents, and the rate of that change.

    `X` holds the active shares, and an agent of node i that wakes is active with `chance[i]`.
    """
    for i, n in enumerate(sizes):
        yield i, 1, n * (1 - X[i]) * chance[i]
        yield i, -1, n * X[i] * (1 - chance[i])


def growth(q: Any, t: Any, exp: Callable[[Any], Any] = np.exp) -> Any:
    """Return g(t), the factor of the bounds that depends on time."""
    return t if q == 1 else (1 - exp(-2 * (1 - q) * t)) / (2 * (1 - q))


def mean_squares(
    model: Model, W: Matrix, sizes: Vector, active: Vector, times: Vector
) -> tuple[Vector, Vector]:
    """Return the mean squares of X - x and of W (X - x), with a row for each of the `times`.

    The chain starts with `active[i]` active agents at node i. Its master equation is solved on all
    its states, with no sampling.
    """
    if (times[1:] != 2 * times[:-1]).any():
        raise ValueError("each time must be twice the one before")
    counts = np.indices(sizes + 1).reshape(len(sizes), -1)  # a column for each state
    X, states = counts / sizes[:, None], np.arange(counts.shape[1])
    generator = np.zeros((len(states), len(states)))
    for i, change, rate in jumps(model.law.cdf(model.fields(W, X)), sizes, X):
        after = counts + change * (np.arange(len(sizes)) == i)[:, None]
        generator[states, np.ravel_multi_index(after, sizes + 1, mode="clip")] += rate
        generator[states, states] -= rate
    transition, start = expm(generator * times[0]), np.ravel_multi_index(active, sizes + 1)
    shares, inputs = [], []
    for x in model.trajectory(W, active / sizes, times):
        error = X - x[:, None]
        shares.append(error**2 @ transition[start])
        inputs.append((W @ error) ** 2 @ transition[start])
        transition = transition @ transition
    return np.array(shares), np.array(inputs)
