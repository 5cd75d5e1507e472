"""The equation that `branches` and `simulate` work on: scalar, blocks, a quotient or a network."""

from dataclasses import dataclass

import numpy as np
import sympy as sp
from scipy import sparse

from thresholdnet.laws import Law
from thresholdnet.model.graph import Network, Partition
from thresholdnet.model.quotient import Matrix

Exact = list[list[sp.Rational]]

DENSE = 200  # the most rows of a matrix that is kept dense, and whose spectrum is computed


@dataclass(frozen=True, eq=False)
class CoupledSystem:
    """A system with the matrix (1 - eps) I + eps Q, where Q is `quotient`, or else `network.W`."""

    law: Law
    beta: sp.Rational
    alpha: sp.Rational
    quotient: Exact | None
    network: Network | None
    partition: Partition | None
    all_to_all: bool
    notes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.network or self.quotient or ())

    @property
    def names(self) -> tuple[str, ...]:
        return self.network.names if self.network else tuple(str(k + 1) for k in range(len(self)))

    @property
    def groups(self) -> dict[str, np.ndarray]:
        """The nodes of each block of a network's partition."""
        if self.partition is None:
            return {}
        order = np.argsort(self.partition.labels, kind="stable")
        members = np.split(order, np.cumsum(np.bincount(self.partition.labels))[:-1])
        return dict(zip(self.partition.names, members, strict=True))

    def exact(self, labels: np.ndarray | None = None) -> Exact:
        """Return the exact matrix Q, or a network's quotient by the equitable `labels`."""
        if self.network is None:
            return self.quotient or []
        labels = np.arange(len(self)) if labels is None else labels
        rows = []
        for first in np.unique(labels, return_index=True)[1]:
            rows.append([sp.S.Zero] * (labels.max() + 1))
            for j, share in self.network.row(first).items():
                rows[-1][labels[j]] += sp.Rational(share)
        return rows

    def mixing(self) -> Matrix:
        """Return L = Q - I, sparse. Its diagonal is a sum, so weak links keep their digits."""
        Q = self.network.W if self.network else sparse.csr_array(np.array(self.quotient, float))
        links = Q - sparse.diags_array(Q.diagonal())
        return sparse.csr_array(links - sparse.diags_array(links.sum(axis=1)))


def mixed(Q: Exact, eps: sp.Rational) -> Exact:
    """Return (1 - eps) I + eps Q."""
    return [
        [eps * q + (1 - eps) * int(a == b) for b, q in enumerate(row)] for a, row in enumerate(Q)
    ]


def dense_if_small(L: Matrix) -> Matrix:
    """Return L in floats: dense if it is small, and else sparse."""
    if L.shape[0] > DENSE:
        return sparse.csr_array(L, dtype=float)
    return np.asarray(L.toarray() if sparse.issparse(L) else L, dtype=float)
