"""A user's own network: how it was read, its equitable partition, and how near theirs comes."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse

from thresholdnet.networks.graph import Network
from thresholdnet.networks.quotient import defect, quotient
from thresholdnet.networks.readers import Partition, read_blocks, read_network
from thresholdnet.networks.readers.numerals import ratio
from thresholdnet.networks.readers.objects import written
from thresholdnet.networks.readers.wording import counted, printable
from thresholdnet.networks.refine import refine

SHOWN_BLOCKS = 12
SHOWN_NODES = 6
SHOWN_QUOTIENT = 8  # the most blocks for which the text has a quotient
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
            for name, size, mean, largest in self._blocks()[:SHOWN_BLOCKS]
        ]
        verdict = "equitable" if self.equitable else "not equitable"
        lines = [
            f"Your partition: {counted(len(self.names), 'block')}, {verdict}",
            f"  Defect ||WH - HB||: {self.defect:.6g}",
            f"  Coupling (the most that a node takes from other blocks): {self.coupling:.6g}",
            *_aligned(table),
            *_more_blocks(len(self.names)),
        ]
        if len(self.names) <= SHOWN_QUOTIENT:
            lines.append("  Least-squares quotient B (a row receives from the columns):")
            lines += _matrix_lines(self.quotient, self.names)
        return "\n".join(lines)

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
                for name, size, mean, largest in self._blocks()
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

    def _blocks(self) -> list[tuple[str, int, float, float]]:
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
        head = [f"Network: {counted(self.nodes, 'node')}, {counted(self.network.arcs, 'arc')}"]
        head += [_wrapped(sentence) for sentence in self.network.reading]
        given = [] if self.given is None else [str(self.given)]
        return "\n\n".join(["\n".join(head), *given, "\n".join(self._partition_lines())])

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
        }

    def _partition_lines(self) -> Iterator[str]:
        start = "yours" if self.given else "the number of in-neighbours"
        count = counted(self.blocks, "block")
        if self.tolerance:
            kind = f"Partition equitable within {float(self.tolerance):g}"
            yield f"{kind}, refining {start}: {count}"
            yield f"  Defect ||WH - HB||: {self.defect:.6g}"
        else:
            yield f"Coarsest equitable partition that refines {start}: {count}"
        if self.blocks == self.nodes > 1:
            yield "  Every node is a block of its own."
            return
        sizes = np.bincount(self.labels)
        many = self.blocks > SHOWN_BLOCKS
        for block in (
            np.argsort(-sizes, kind="stable")[:SHOWN_BLOCKS] if many else range(self.blocks)
        ):
            yield f"  block {block}, {counted(sizes[block], 'node')}: {self._members(block)}"
        yield from _more_blocks(self.blocks)
        if 1 < self.blocks <= SHOWN_QUOTIENT:
            yield "  Quotient (a row receives from the columns):"
            yield from _matrix_lines(self.quotient, [str(a) for a in range(self.blocks)])

    def _members(self, block: int) -> str:
        nodes = np.flatnonzero(self.labels == block)
        names = [printable(self.network.names[i], 30) for i in nodes[:SHOWN_NODES]]
        return ", ".join(names + ["..."] * (len(nodes) > SHOWN_NODES))


def network(
    source: object,
    *,
    partition: object = None,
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
    tolerance: shares of input that differ by at most this much count as equal.

    The other arguments are those of `thresholdnet.networks.readers.read_network`.
    """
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
    if partition is None:
        return NetworkResult(read, refine(read, None, slack), None, slack)
    blocks = read_blocks(partition, read, encoding=encoding)
    exact = refine(read, blocks.labels)
    given = _measured(read, blocks, equitable=bool(exact.max() == blocks.labels.max()))
    return NetworkResult(read, refine(read, blocks.labels, slack) if slack else exact, given, slack)


def _measured(read: Network, blocks: Partition, equitable: bool) -> GivenPartition:
    W, labels, receivers = read.W, blocks.labels, read.receivers
    outside = np.bincount(receivers, W.data * (labels[receivers] != labels[W.indices]))
    distance = 0.0 if equitable else float(defect(W, labels))
    return GivenPartition(labels, blocks.names, equitable, distance, quotient(W, labels), outside)


def _decimal(value: float) -> str:
    """Twelve digits, which leaves out the rounding of sums of floats."""
    return np.format_float_positional(value, 12, fractional=False, trim="-")


def _wrapped(sentence: str) -> str:
    return textwrap.fill(
        sentence, 100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
    )


def _more_blocks(count: int) -> list[str]:
    more = count - SHOWN_BLOCKS
    return [f"  ... and {counted(more, 'more block')}; --format json has them all."] * (more > 0)


def _matrix_lines(B: sparse.csr_array, names: Sequence[str]) -> list[str]:
    shown = [printable(name, 16) for name in names]
    rows = [
        (name, *(f"{x:.6g}" for x in row)) for name, row in zip(shown, B.toarray(), strict=True)
    ]
    return _aligned([("", *shown), *rows])


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["    " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
