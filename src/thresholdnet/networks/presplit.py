"""The easy part of partition refinement, on whole arrays. It is exact, and often all there is."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from thresholdnet.model.graph import Network

PRIME = 2**31 - 1  # a product of two residues fits in 64 bits
SLOW_ROUNDS = 6  # the most rounds that may each gain less than a quarter more blocks


def presplit(network: Network, labels: np.ndarray) -> tuple[np.ndarray, bool]:
    """Return a refinement in which every split is necessary, and whether it is already equitable.

    A node's signature is a linear combination of its shares from the blocks, modulo a prime.
    Equal shares give equal signatures. A coincidence only leaves a split undone.
    """
    weights, totals = network.weights, network.totals
    if totals.max() < PRIME:
        weights, totals = weights.astype(np.int64), totals.astype(np.int64)
    distinct, position = np.unique((totals % PRIME).astype(np.int64), return_inverse=True)
    if not distinct.all():
        return labels, False
    inverses = np.array([pow(total, -1, PRIME) for total in distinct.tolist()])[position]
    W, generator, slow = network.W, np.random.default_rng(0), 0
    residues = sparse.csr_array(((weights % PRIME).astype(np.int64), W.indices, W.indptr), W.shape)
    spread = 2**32 // int(np.diff(W.indptr).max())  # so that no row's sum overflows
    while slow < SLOW_ROUNDS:
        count = int(labels.max()) + 1
        sums = residues @ generator.integers(spread, size=count)[labels]
        labels = _split(labels, sums % PRIME * inverses % PRIME)
        if (gained := labels.max() + 1 - count) == 0:
            return labels, _is_equitable(network, weights, totals, labels)
        slow += 4 * gained < count
        if slow == 1 and 2 * count < len(labels):
            labels = _split(labels, _distances(W, labels == np.bincount(labels).argmin()))
    return labels, False


def _split(labels: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.unique(labels * PRIME + values, return_inverse=True)[1]


def _distances(W: sparse.csr_array, block: np.ndarray) -> np.ndarray:
    """Return each node's distance in arcs from a block. An equitable refinement keeps different
    distances apart, and rounds of splitting would find them only one at a time."""
    arcs = sparse.csr_array((np.ones(W.nnz), W.indices, W.indptr), W.shape).T
    steps = dijkstra(arcs, indices=np.flatnonzero(block), min_only=True)
    return np.asarray(np.minimum(steps, len(block)).astype(np.int64))


def _is_equitable(
    network: Network, weights: np.ndarray, totals: np.ndarray, labels: np.ndarray
) -> bool:
    """Return whether every node takes exactly the shares that the leader of its block takes."""
    n, receivers = len(labels), network.receivers
    arcs = np.flatnonzero((np.bincount(labels) > 1)[labels][receivers])
    keys = receivers[arcs] * n + labels[network.W.indices[arcs]]
    order = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    (nodes, blocks), taken = np.divmod(keys[order][firsts], n), weights[arcs[order]]
    taken, counts = np.add.reduceat(taken, firsts), np.bincount(nodes, minlength=n)
    leaders = np.zeros(n, dtype=np.int64)
    leaders[labels] = np.arange(n)
    leaders, starts = leaders[labels], np.cumsum(counts) - counts
    if (counts != counts[leaders]).any():
        return False
    partners = np.arange(len(nodes)) + (starts[leaders] - starts)[nodes]
    same = taken * totals[leaders[nodes]] == taken[partners] * totals[nodes]
    return bool((same & (blocks == blocks[partners])).all())
