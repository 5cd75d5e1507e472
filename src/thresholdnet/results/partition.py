"""The user's partition of a network, and how far it is from equitable."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import defect, outside, quotient
from thresholdnet.networks.partition import Partitions
from thresholdnet.results.lines import (
    SHOWN_BLOCKS,
    SHOWN_QUOTIENT,
    decimal,
    matrix_lines,
    more_blocks,
    table_lines,
)
from thresholdnet.wording import counted, printable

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
        table = [("block", "nodes", "mean coupling", "largest coupling")] + [
            (printable(name, 24), f"{size:,}", f"{mean:.6g}", f"{largest:.6g}")
            for name, size, mean, largest in self.rows()[:SHOWN_BLOCKS]
        ]
        verdict = "equitable" if self.equitable else "not equitable"
        lines = [
            f"Your partition: {counted(len(self.names), 'block')}, {verdict}",
            f"  Defect ||WH - HB||: {self.defect:.6g}",
            f"  Coupling (the most that a node takes from other blocks): {self.coupling:.6g}",
            *table_lines(table),
            *more_blocks(len(self.names)),
        ]
        if len(self.names) <= SHOWN_QUOTIENT:
            lines.append("  Least-squares quotient B (a row receives from the columns):")
            lines += matrix_lines(self.quotient, self.names)
        return "\n".join([*lines, "  These figures are numerical, from floating point."])

    def as_json(self) -> dict[str, Any]:
        entries, small = self.quotient.sorted_indices().tocoo(), len(self.names) <= DENSE_QUOTIENT
        dense = [list(map(decimal, row)) for row in self.quotient.toarray()] if small else None
        return {
            "blocks": [
                {
                    "name": name,
                    "nodes": size,
                    "mean_coupling": decimal(mean),
                    "coupling": decimal(largest),
                }
                for name, size, mean, largest in self.rows()
            ],
            "equitable": self.equitable,
            "defect": decimal(self.defect),
            "coupling": decimal(self.coupling),
            "quotient": dense,
            "quotient_entries": [
                [int(a), int(b), decimal(value)]
                for a, b, value in zip(entries.row, entries.col, entries.data, strict=True)
            ],
        }

    def rows(self) -> list[tuple[str, int, float, float]]:
        """Return the name, size, mean coupling and largest coupling of each block."""
        sizes, largest = np.bincount(self.labels), np.zeros(len(self.names))
        np.maximum.at(largest, self.labels, self.outside)
        means = np.bincount(self.labels, self.outside) / sizes
        return list(zip(self.names, sizes.tolist(), means.tolist(), largest.tolist(), strict=True))


def given_partition(network: Network, parts: Partitions) -> GivenPartition | None:
    if parts.given is None:
        return None
    W, labels, equitable = network.W, parts.given.labels, parts.given_is_equitable
    measures = (
        0.0 if equitable else float(defect(W, labels)),
        quotient(W, labels),
        outside(W, labels),
    )
    return GivenPartition(labels, parts.given.names, equitable, *measures)
