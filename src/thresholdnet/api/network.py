"""A user's own network: how it was read, its equitable partition, and how near theirs comes."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from thresholdnet.api.network_text import given_text, result_text
from thresholdnet.networks.graph import Network
from thresholdnet.networks.groups import outside
from thresholdnet.networks.quotient import defect, quotient
from thresholdnet.networks.readers import Partition, read_blocks, read_network
from thresholdnet.networks.readers.numerals import ratio
from thresholdnet.networks.readers.objects import written
from thresholdnet.networks.readers.wording import counted
from thresholdnet.networks.refine import refine

if TYPE_CHECKING:
    from thresholdnet.api.setting import Setting
    from thresholdnet.api.theorems import Theorems

DENSE_QUOTIENT = 200  # the most blocks for which the JSON has it as a full matrix too


@dataclass(frozen=True, eq=False, repr=False)
class GivenPartition:
    """The user's partition as it was given, before any refinement."""

    labels: np.ndarray
    names: tuple[str, ...]
    equitable: bool  # decided exactly
    defect: float  # ||WH - HB||, in the infinity norm
    quotient: sparse.csr_array  # the least-squares quotient B
    outside: np.ndarray  # the share that each node takes from blocks other than its own

    @property
    def coupling(self) -> float:
        """The largest share that any node takes from other blocks."""
        return float(self.outside.max())

    def __repr__(self) -> str:
        return f"<GivenPartition: {counted(len(self.names), 'block')}, defect {self.defect:.3g}>"

    def __str__(self) -> str:
        return given_text(self)

    def as_json(self) -> dict[str, Any]:
        entries, small = self.quotient.sorted_indices().tocoo(), len(self.names) <= DENSE_QUOTIENT
        dense = [list(map(_decimal, row)) for row in self.quotient.toarray()] if small else None
        return {
            "blocks": [
                {
                    "name": name,
                    "nodes": size,
                    "mean_coupling": _decimal(mean),
                    "coupling": _decimal(largest),
                }
                for name, size, mean, largest in self.rows()
            ],
            "equitable": self.equitable,
            "defect": _decimal(self.defect),
            "coupling": _decimal(self.coupling),
            "quotient": dense,
            "quotient_entries": [
                [int(a), int(b), _decimal(value)]
                for a, b, value in zip(entries.row, entries.col, entries.data, strict=True)
            ],
        }

    def rows(self) -> list[tuple[str, int, float, float]]:
        """The name, size, mean coupling and largest coupling of each block."""
        sizes, largest = np.bincount(self.labels), np.zeros(len(self.names))
        np.maximum.at(largest, self.labels, self.outside)
        means = np.bincount(self.labels, self.outside) / sizes
        return list(zip(self.names, sizes.tolist(), means.tolist(), largest.tolist(), strict=True))


@dataclass(frozen=True, eq=False, repr=False)
class NetworkResult:
    """`labels` is the block of each node of `network` in the coarsest equitable partition."""

    network: Network
    labels: np.ndarray
    given: GivenPartition | None = None
    tolerance: Fraction = Fraction(0)
    theorems: "Theorems | None" = None

    @property
    def nodes(self) -> int:
        return len(self.network)

    @property
    def blocks(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def partition(self) -> dict[str, int]:
        return dict(zip(self.network.names, self.labels.tolist(), strict=True))

    @property
    def given_labels(self) -> np.ndarray | None:
        return None if self.given is None else self.given.labels

    @property
    def quotient(self) -> sparse.csr_array:
        """The quotient of the partition that was found, in floats."""
        return quotient(self.network.W, self.labels)

    @property
    def defect(self) -> float:
        """That of the partition that was found. Only a tolerance makes it positive."""
        return float(defect(self.network.W, self.labels)) if self.tolerance else 0.0

    def __repr__(self) -> str:
        return f"<NetworkResult: {counted(self.nodes, 'node')} in {counted(self.blocks, 'block')}>"

    def __str__(self) -> str:
        return result_text(self)

    def as_json(self) -> dict[str, Any]:
        return {
            "nodes": self.nodes,
            "arcs": self.network.arcs,
            "reading": list(self.network.reading),
            "blocks": self.blocks,
            "tolerance": _decimal(float(self.tolerance)),
            "defect": _decimal(self.defect),
            "partition": self.partition,
            "given": None if self.given is None else self.given.as_json(),
            "theorems": None if self.theorems is None else self.theorems.as_json(),
        }


def network(
    source: object,
    *,
    partition: object = None,
    law: object = None,
    beta: object = None,
    u: object = None,
    alpha: object = None,
    no_input: str = "refuse",
    tolerance: Fraction | float | str = 0,
    direction: str = "auto",
    layout: str = "auto",
    weight: str | None = None,
    unweighted: bool = False,
    header: bool | None = None,
    decimal: str = "auto",
    encoding: str | None = None,
) -> NetworkResult:
    """Read a network and find its coarsest equitable partition.

    source: a path, a NumPy array or nested list, a SciPy sparse matrix or a NetworkX graph. An arc
        s -> t means that t receives from s, and a matrix is W as written.
    partition: the blocks to refine, as the path of a table of node and block, a mapping, a label
        for each node, or a list of sets of nodes. Without it, nodes start out grouped by their
        number of distinct in-neighbours.
    law, beta, u, alpha: with these, `theorems` says which theorems apply and what they give.
        alpha is 1 unless it is given.
    tolerance: shares of input that differ by at most this much count as equal.

    The other arguments are those of `thresholdnet.networks.readers.read_network`.
    """
    setting = None
    if any(value is not None for value in (law, beta, u, alpha)):
        from thresholdnet.api.setting import read_setting  # SymPy loads only if there is a law

        setting = read_setting(law, beta, u, alpha)
    slack = Fraction(*ratio(written(tolerance), what="tolerance"))
    read = read_network(
        source,
        direction=direction,
        layout=layout,
        no_input=no_input,
        weight=weight,
        unweighted=unweighted,
        header=header,
        decimal=decimal,
        encoding=encoding,
    )
    slack = min(slack, Fraction(1))  # no two shares differ by more
    blocks = None if partition is None else read_blocks(partition, read, encoding=encoding)
    result = _partitioned(read, blocks, slack)
    return result if setting is None else replace(result, theorems=_theorems(result, setting))


def _theorems(result: NetworkResult, setting: "Setting") -> "Theorems":
    from thresholdnet.api.theorems import Blocks, theorems

    found = Blocks(result.labels, "the partition that was found", not result.tolerance)
    given = result.given
    yours = None if given is None else Blocks(given.labels, "your partition", given.equitable)
    return theorems(result.network, found, yours, setting)


def _partitioned(read: Network, blocks: Partition | None, slack: Fraction) -> NetworkResult:
    if blocks is None:
        return NetworkResult(read, refine(read, None, slack), None, slack)
    exact = refine(read, blocks.labels)
    given = _measured(read, blocks, equitable=bool(exact.max() == blocks.labels.max()))
    return NetworkResult(read, refine(read, blocks.labels, slack) if slack else exact, given, slack)


def _measured(read: Network, blocks: Partition, equitable: bool) -> GivenPartition:
    W, labels = read.W, blocks.labels
    distance = 0.0 if equitable else float(defect(W, labels))
    return GivenPartition(
        labels, blocks.names, equitable, distance, quotient(W, labels), outside(W, labels)
    )


def _decimal(value: float) -> str:
    """Twelve digits, which leaves out the rounding of sums of floats."""
    return np.format_float_positional(value, 12, fractional=False, trim="-")
