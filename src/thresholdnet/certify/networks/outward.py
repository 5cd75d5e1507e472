"""Rigorous bounds from floats on whole arrays.

Only +, -, * and / are used, which IEEE 754 rounds to nearest. So the exact result of one operation
lies between the neighbours of the computed one. A NaN spreads, and fails every later comparison.
"""

from typing import TypeVar, cast

import numpy as np
from flint import arb
from scipy import sparse

from thresholdnet.model.graph import Network

Floats = TypeVar("Floats", float, np.ndarray)

EPSILON = 2.0**-52  # twice the relative error of one operation
TINY = 2.0**-900  # more than all the underflows of a sum can lose


def up(x: Floats) -> Floats:
    return cast(Floats, np.nextafter(x, np.inf))


def down(x: Floats) -> Floats:
    return cast(Floats, np.nextafter(x, -np.inf))


def ceiling(x: arb) -> float:
    """Return a float that no point of the ball exceeds in size."""
    return float(up(float(abs(x).upper()))) if x.is_finite() else np.inf


def shares(network: Network) -> sparse.csr_array:
    """Return W with the nearest float to each exact share, as Python's int / int rounds."""
    ratios = network.weights.astype(object) / network.totals.astype(object)[network.receivers]
    W = network.W
    return sparse.csr_array((ratios.astype(float), W.indices, W.indptr), shape=W.shape)


def product(A: sparse.csr_array, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return A @ x, and a bound on its distance from the product with the exact matrix.

    A must hold the nearest floats to exact entries in [0, 1]. In a row of k entries, a term is
    rounded at most k + 1 times, in any order of summation. The bound is twice what that can lose,
    which also pays for its own rounding.
    """
    roundings = np.diff(A.indptr) + 2.0
    return A @ x, (A @ abs(x)) * (roundings * EPSILON) + TINY * (1 + abs(x).max())


def product_above(A: sparse.csr_array, x: np.ndarray) -> np.ndarray:
    return np.asarray(up(np.add(*product(A, x))))


def product_below(A: sparse.csr_array, x: np.ndarray) -> np.ndarray:
    return -product_above(A, -x)
