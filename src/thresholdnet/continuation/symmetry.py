"""What the symmetries of a coupling save: equal fields stay equal, and branches come in orbits."""

from itertools import permutations

import numpy as np

from thresholdnet.continuation.family import SweptEquation
from thresholdnet.model.equation import Vector
from thresholdnet.model.quotient import Matrix


def symmetries(exact: Matrix) -> Matrix:
    """Return the permutations that keep a small exact matrix unchanged, the identity first."""
    codes = np.unique(np.array(exact, dtype=object), return_inverse=True)[1].reshape(len(exact), -1)
    every = np.array(list(permutations(range(len(codes)))))
    return every[(codes[every[:, :, None], every[:, None, :]] == codes).all(axis=(1, 2))]


def equal_fields(family: SweptEquation, fields: Vector) -> np.ndarray:
    """Return the coarsest equitable partition whose blocks have equal fields, up to rounding."""
    close = (1e-9 + 100 * family.scales.blur) * family.scales.length(fields)
    labels, random = (
        _split(np.zeros(len(fields), dtype=int), fields, close),
        np.random.default_rng(0),
    )
    while family.eps != 0:
        # Nodes that take different shares from some block get different sums, but for a fluke.
        sums = family.L @ random.random(len(fields))[labels]
        finer = _split(labels, sums, np.full(len(sums), 1e-14 * abs(family.L).max()))
        if finer.max() == labels.max():
            break
        labels = finer
    return labels


def _split(labels: np.ndarray, values: Vector, close: Vector) -> np.ndarray:
    order = np.lexsort((values, labels))
    apart = (np.diff(labels[order]) > 0) | (np.diff(values[order]) > close[order][1:])
    finer = np.empty_like(labels)
    finer[order] = np.append(0, np.cumsum(apart))
    return finer
