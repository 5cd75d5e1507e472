"""The strongly connected classes of a network."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from thresholdnet.model.quotient import Matrix


def classes(A: Matrix) -> np.ndarray:
    """The strongly connected class of each node."""
    return np.asarray(connected_components(sparse.csr_array(A), connection="strong")[1])


def largest_class(A: Matrix) -> np.ndarray:
    """Whether each node is in it."""
    labels = classes(A)
    return np.asarray(labels == np.bincount(labels).argmax())


def closed_labels(W: Matrix) -> np.ndarray:
    """The classes that take no input from outside, as `classes` numbers them."""
    labels, arcs = classes(W), sparse.coo_array(W)
    return np.setdiff1d(labels, labels[arcs.row][labels[arcs.row] != labels[arcs.col]])


def closed_classes(W: Matrix) -> int:
    """How many classes are closed: the multiplicity of the eigenvalue 1 of W."""
    return len(closed_labels(W))


def within_classes(A: Matrix) -> sparse.csr_array:
    """A without its arcs between classes, which has the same spectrum."""
    labels, arcs = classes(A), sparse.coo_array(A)
    kept = labels[arcs.row] == labels[arcs.col]
    return sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), shape=A.shape)
