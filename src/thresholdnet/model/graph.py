"""A network with named nodes and exact, row-normalised weights."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from scipy import sparse


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """W[i, j] is the share of its input that node i receives from node j. Rows sum to 1.

    `W` holds the shares rounded to floats. The share stored at `W.data[k]`, in row i, is exactly
    `weights[k] / totals[i]`. Both are object arrays of positive Python integers, and the weights
    of a row are coprime and add up to its total.
    """

    names: tuple[str, ...]
    W: sparse.csr_array
    weights: np.ndarray
    totals: np.ndarray
    no_input: tuple[int, ...] = ()  # the nodes that had no input, and were given a self-loop
    reading: tuple[str, ...] = ()  # sentences that say how the source was read

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Network: {len(self):,} nodes, {self.arcs:,} arcs>"

    @property
    def arcs(self) -> int:
        """The number of positive entries of W."""
        return len(self.weights)

    @property
    def in_degrees(self) -> np.ndarray:
        """The number of distinct in-neighbours of each node. An added self-loop does not count."""
        degrees = np.diff(np.asarray(self.W.indptr))
        degrees[list(self.no_input)] = 0
        return degrees

    @property
    def receivers(self) -> np.ndarray:
        """The row of each stored weight. Its column is in `W.indices`."""
        return np.repeat(np.arange(len(self)), np.diff(self.W.indptr))

    def row(self, i: int) -> dict[int, Fraction]:
        """Return the exact share that node i receives from each of its in-neighbours."""
        stored = range(self.W.indptr[i], self.W.indptr[i + 1])
        return {int(self.W.indices[k]): Fraction(self.weights[k], self.totals[i]) for k in stored}


def blended(network: Network, eps: Fraction) -> Network:
    """Return the network (1 - eps) I + eps W, exactly, for eps in [0, 1]."""
    n, (p, q) = len(network), eps.as_integer_ratio()
    keys = np.concatenate([network.receivers * n + network.W.indices, np.arange(n) * (n + 1)])
    terms = np.concatenate([network.weights * p, network.totals * (q - p)])
    order = np.flatnonzero(terms)
    order = order[np.argsort(keys[order], kind="stable")]
    keys, firsts = np.unique(keys[order], return_index=True)
    (rows, columns), weights = np.divmod(keys, n), np.add.reduceat(terms[order], firsts)
    starts = np.searchsorted(rows, np.arange(n + 1))
    weights //= np.gcd.reduceat(weights, starts[:-1])[rows]
    totals = np.add.reduceat(weights, starts[:-1])
    W = sparse.csr_array(((weights / totals[rows]).astype(float), columns, starts), shape=(n, n))
    return replace(network, W=W, weights=weights, totals=totals)


@dataclass(frozen=True, eq=False)
class Partition:
    labels: np.ndarray  # the block of each node, numbered from 0
    names: tuple[str, ...]  # what the user calls each block
