"""Groups of nodes that take little of their input from outside."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from thresholdnet.model.quotient import Matrix


def weak_groups(W: Matrix, labels: np.ndarray, limit: float) -> np.ndarray:
    """Merge blocks so that every node takes less than `limit` from outside its group.

    Each node may keep its lightest arcs from other blocks, while they add up to less than the
    limit. Any other arc joins two blocks. A finer grouping may exist.
    """
    arcs = sparse.coo_array(W)
    across = np.flatnonzero(labels[arcs.row] != labels[arcs.col])
    across = across[np.lexsort((arcs.data[across], arcs.row[across]))]
    rows, sums = arcs.row[across], np.concatenate([[0], np.cumsum(arcs.data[across])])
    heavy = across[sums[1:] - sums[np.searchsorted(rows, rows)] >= limit]
    ends, m = (labels[arcs.row[heavy]], labels[arcs.col[heavy]]), labels.max() + 1
    joined = sparse.csr_array((np.ones(len(heavy)), ends), shape=(m, m))
    return np.asarray(connected_components(joined, directed=False)[1][labels])
