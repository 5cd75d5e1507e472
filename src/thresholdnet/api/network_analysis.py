"""What is found in a network that has been read: its partitions, and what the theorems give."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from thresholdnet.api.network_text import given_text, result_text
from thresholdnet.model.graph import Network
from thresholdnet.model.groups import outside
from thresholdnet.model.quotient import defect, quotient
from thresholdnet.model.refine import refine
from thresholdnet.readers import Partition
from thresholdnet.wording import counted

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


def analyse(
    read: Network, blocks: Partition | None, slack: Fraction, setting: "Setting | None"
) -> NetworkResult:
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
