"""Spectra, taken one strongly connected class at a time.

A matrix is block triangular in its classes. A Perron root is simple within its class, so it stays
accurate even where the whole matrix has a Jordan block.
"""

import numpy as np
from scipy import sparse

from thresholdnet.model.classes import classes
from thresholdnet.model.quotient import Matrix

DENSE_WORK = 1200**3  # the most that the cubes of the classes' sizes may add up to


def affordable(A: Matrix) -> bool:
    """Return whether `spectrum` takes no more than some seconds."""
    return bool((np.bincount(classes(A)).astype(float) ** 3).sum() <= DENSE_WORK)


def spectrum(A: Matrix) -> np.ndarray:
    """Return every eigenvalue of a dense or sparse matrix."""
    labels = classes(A)
    order, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    A, ends = A[order][:, order], np.cumsum(sizes)
    parts = [A.diagonal()[ends[sizes == 1] - 1]]
    for size, end in zip(sizes[sizes > 1], ends[sizes > 1], strict=True):
        block = A[end - size : end, end - size : end]
        parts.append(np.linalg.eigvals(block.toarray() if sparse.issparse(A) else block))
    return np.concatenate(parts)
