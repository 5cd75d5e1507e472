"""Partitions and quotients.

One implementation serves float arrays, sparse arrays, and object arrays of exact numbers or
symbols, so the proofs run the same code as the numerics.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

Matrix = Any  # a NumPy array (float or object) or a SciPy sparse array
Labels = Sequence[int] | np.ndarray  # the block of each node, numbered 0, 1, ... with no gap


def indicator(labels: Labels, like: Matrix = None) -> Matrix:
    """Return H, with H[i, a] = 1 when node i is in block a. It is sparse if `like` is."""
    n = len(labels)
    H = sparse.csr_array((np.ones(n, dtype=int), (np.arange(n), np.asarray(labels))))
    return H if sparse.issparse(like) else H.toarray()


def quotient(W: Matrix, labels: Labels) -> Matrix:
    """Return the least-squares quotient (H'H)^-1 H'WH. It is exact if `labels` is equitable."""
    H = indicator(labels, W)
    sizes = np.bincount(labels)
    totals = H.T @ (W @ H)
    if sparse.issparse(W):
        return sparse.csr_array(sparse.diags_array(1 / sizes) @ totals)
    return totals / sizes[:, None].astype(totals.dtype)


def norm(A: Matrix) -> Any:
    """Return the infinity norm: the largest row sum of absolute values."""
    return abs(A).sum(axis=1).max()


def defect(W: Matrix, labels: Labels) -> Any:
    """Return ||WH - HB|| for the least-squares quotient B: zero iff `labels` is equitable."""
    H = indicator(labels, W)
    if sparse.issparse(W):
        return _sparse_defect(sparse.coo_array(W @ H), quotient(W, labels), np.asarray(labels))
    return norm(W @ H - H @ quotient(W, labels))


def _sparse_defect(WH: Matrix, B: Matrix, labels: np.ndarray) -> Any:
    """Return ||WH - HB|| without forming HB, which can be dense. Where WH is zero, a row of |WH -
    HB| is the row of |B| for that block."""
    fitted = B.sorted_indices()[labels[WH.row], WH.col]
    corrections = np.bincount(WH.row, abs(WH.data - fitted) - abs(fitted), len(labels))
    return max((abs(B).sum(axis=1)[labels] + corrections).max(), 0.0)


def outside(W: Matrix, labels: np.ndarray) -> np.ndarray:
    """The share that each node takes from blocks other than its own."""
    arcs = sparse.coo_array(W)
    return np.bincount(arcs.row, arcs.data * (labels[arcs.row] != labels[arcs.col]), len(labels))
