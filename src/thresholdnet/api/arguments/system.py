"""The equation that `branches` and `simulate` work on: scalar, blocks, a quotient or a network."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from scipy import sparse

from thresholdnet.api.arguments.blocks import Exact, read_eps, read_mixing
from thresholdnet.api.arguments.coupling import Number
from thresholdnet.errors import InputError
from thresholdnet.formula import number, positive
from thresholdnet.laws import Law, LawLike, read_law
from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import Matrix
from thresholdnet.readers import READING, Partition, read_partitioned

LARGEST = 10**100  # of a number, and the inverse of the smallest beta and alpha


@dataclass(frozen=True, eq=False)
class CoupledSystem:
    """The matrix is (1 - eps) I + eps Q, where Q is `quotient` or else that of `network`."""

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
        """Q in full, or a network's quotient by an equitable partition."""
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
        """L = Q - I in floats, sparse. Its diagonal is a sum, so weak links keep their digits."""
        Q = self.network.W if self.network else sparse.csr_array(np.array(self.quotient, float))
        links = Q - sparse.diags_array(Q.diagonal())
        return sparse.csr_array(links - sparse.diags_array(links.sum(axis=1)))

    def fixed_eps(self, eps: Number) -> sp.Rational:
        """A quotient or a network with no eps is taken as it stands."""
        if eps is None and self.all_to_all and len(self) > 1:
            raise InputError("give eps with blocks: the share that each takes from the others")
        coupling = sp.S.One if eps is None else read_eps(eps)
        if eps is not None and coupling and self.all_to_all and len(self) == 1:
            raise InputError("the scalar equation has no eps: give blocks, a quotient or a network")
        return coupling


def read_system(
    law: LawLike,
    beta: Number,
    alpha: Number,
    blocks: int | None,
    quotient: object,
    network: object,
    partition: object,
    reading: dict[str, Any],
    most: int,
) -> CoupledSystem:
    """`most` limits the number of blocks, and not the number of a network's nodes."""
    read, feedback = read_law(law), float_sized(beta, "beta")
    sensitivity = float_sized(positive(alpha, "alpha"), "alpha")
    if feedback < 0:
        raise InputError(f"beta must not be negative, and is {beta}")
    if sum(given is not None for given in (blocks, quotient, network)) > 1:
        raise InputError("give just one of blocks, a quotient and a network")
    if network is not None:
        graph, labels = read_partitioned(network, partition, **reading)
        notes = (*read.notes, *graph.reading)
        return CoupledSystem(read, feedback, sensitivity, None, graph, labels, False, notes)
    for name, value in {"partition": partition, **reading}.items():
        if name != "partition" and name not in READING:
            raise InputError(f"there is no option {name}")
        if value is not None and (name == "partition" or value != READING[name]):
            raise InputError(f"{name} belongs to a network, and none is given")
    Q, notes = read_mixing(blocks, quotient, most)
    return CoupledSystem(
        read, feedback, sensitivity, Q, None, None, quotient is None, read.notes + notes
    )


def float_sized(value: Number, what: str) -> sp.Rational:
    """An exact number that floating point can work with."""
    exact = number(value, what)
    if exact and not sp.Rational(1, LARGEST) <= abs(exact) <= LARGEST:
        raise InputError(f"{what} is past the limit: it must be 0, or from 1e-100 to 1e100 in size")
    return exact
