"""The most general small matrices and partitions, with symbols for entries. For proofs."""

from collections.abc import Iterator, Sequence

import numpy as np
import sympy as sp
from sympy.utilities.iterables import multiset_partitions

from thresholdnet.model.quotient import Matrix


def symbols(name: str, *shape: int) -> Matrix:
    return sp.symarray(name, shape)


def stochastic(n: int, name: str = "w") -> Matrix:
    """Return the general matrix whose rows add up to one."""
    W = symbols(name, n, n)
    W[:, -1] += 1 - W.sum(axis=1)
    return W


def partitions(most: int) -> Iterator[list[int]]:
    """Yield every partition of up to `most` nodes, as the block of each node."""
    for n in range(1, most + 1):
        for blocks in multiset_partitions(n):
            yield [next(a for a, block in enumerate(blocks) if i in block) for i in range(n)]


def equitable(labels: Sequence[int], B: Matrix) -> Matrix:
    """Return the general W in which each node of block a receives B[a, b] in all from block b."""
    W = symbols("w", len(labels), len(labels))
    for b in range(len(B)):
        members = np.flatnonzero(np.array(labels) == b)
        W[:, members[-1]] += B[labels, b] - W[:, members].sum(axis=1)
    return W
