"""Spectra, taken one strongly connected class at a time.

A matrix is block triangular in its classes. A Perron root is simple within its class, so it stays
accurate even where the whole matrix has a Jordan block.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from thresholdnet.model.quotient import Matrix

DENSE_WORK = 1200**3  # the most that the cubes of the classes' sizes may add up to


def classes(A: Matrix) -> np.ndarray:
    """Return the strongly connected class of each node."""
    return np.asarray(connected_components(sparse.csr_array(A), connection="strong")[1])


def largest_class(A: Matrix) -> np.ndarray:
    """Return a mask of the nodes in the largest strongly connected class."""
    labels = classes(A)
    return np.asarray(labels == np.bincount(labels).argmax())


def closed_labels(W: Matrix) -> np.ndarray:
    """Return the classes that take no input from outside, as `classes` numbers them."""
    labels, arcs = classes(W), sparse.coo_array(W)
    return np.setdiff1d(labels, labels[arcs.row][labels[arcs.row] != labels[arcs.col]])


def closed_classes(W: Matrix) -> int:
    """Return how many classes are closed: the multiplicity of the eigenvalue 1 of W."""
    return len(closed_labels(W))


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


def within_classes(A: Matrix) -> sparse.csr_array:
    """Return A without its arcs between classes, which has the same spectrum."""
    labels, arcs = classes(A), sparse.coo_array(A)
    kept = labels[arcs.row] == labels[arcs.col]
    return sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), shape=A.shape)
