"""The result of `network`."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import defect, quotient
from thresholdnet.results.figures import axes
from thresholdnet.results.lines import (
    SHOWN_BLOCKS,
    SHOWN_QUOTIENT,
    decimal,
    matrix_lines,
    more_blocks,
    wrapped,
)
from thresholdnet.results.partition import GivenPartition
from thresholdnet.wording import counted, printable

if TYPE_CHECKING:  # SymPy loads only if there is a law
    from thresholdnet.results.states import NetworkState, StateSearch
    from thresholdnet.results.theorems import Theorems

SHOWN_NODES = 6


@dataclass(frozen=True, eq=False, repr=False)
class NetworkResult:
    """An analysed network. `labels` gives each node's block in the coarsest equitable partition."""

    network: Network
    labels: np.ndarray
    given: GivenPartition | None = None
    tolerance: Fraction = Fraction(0)
    theorems: "Theorems | None" = None
    search: "StateSearch | None" = None

    @property
    def states(self) -> tuple["NetworkState", ...]:
        """The distinct states that were found. There are none without a law."""
        return () if self.search is None else self.search.states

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
        """The defect of the partition that was found. Only a tolerance makes it positive."""
        return float(defect(self.network.W, self.labels)) if self.tolerance else 0.0

    def __repr__(self) -> str:
        return f"<NetworkResult: {counted(self.nodes, 'node')} in {counted(self.blocks, 'block')}>"

    def __str__(self) -> str:
        return _text(self)

    def as_json(self) -> dict[str, Any]:
        return {
            "nodes": self.nodes,
            "arcs": self.network.arcs,
            "reading": list(self.network.reading),
            "blocks": self.blocks,
            "tolerance": decimal(float(self.tolerance)),
            "defect": decimal(self.defect),
            "partition": self.partition,
            "given": None if self.given is None else self.given.as_json(),
            "theorems": None if self.theorems is None else self.theorems.as_json(),
            "states": None if self.search is None else [s.as_json() for s in self.states],
            "search": None if self.search is None else self._search_json(self.search),
            "notes": [] if self.theorems is None else list(self.theorems.setting.law.notes),
        }

    def _search_json(self, search: "StateSearch") -> dict[str, Any]:
        blocks = (search.names[a] for a in search.labels)
        return {
            "starts": search.labellings,
            "unconverged": search.unconverged,
            "says": search.says,
            "blocks": dict(zip(self.network.names, blocks, strict=True)),
        }

    def plot(self, ax: Any = None) -> Any:
        """Draw the states, a row for each, with the activity of every node. Returns the axes."""
        if self.search is None or self.theorems is None:
            raise InputError("a network has states to plot only with law, beta and u")
        ax = axes(ax)
        self.search.plot(ax)
        ax.set_title(printable(str(self.theorems.setting), 70), fontsize="medium", parse_math=False)
        return ax

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def _text(result: NetworkResult) -> str:
    head = [f"Network: {counted(result.nodes, 'node')}, {counted(result.network.arcs, 'arc')}"]
    parts = ["\n".join([*head, *map(wrapped, result.network.reading)])]
    if result.theorems and result.search:
        from thresholdnet.results.answers import answer_lines

        parts.insert(0, "\n".join(answer_lines(result.theorems, result.search)))
    if result.given:
        parts.append(str(result.given))
    parts.append("\n".join(_partition_lines(result)))
    if result.theorems:
        parts.append(str(result.theorems))
    return "\n\n".join(parts)


def _partition_lines(result: NetworkResult) -> Iterator[str]:
    start = "yours" if result.given else "the grouping by number of in-neighbours"
    count = counted(result.blocks, "block")
    if result.tolerance:
        kind = f"Partition equitable within {float(result.tolerance):g}"
        yield f"{kind}, refining {start}: {count}"
        yield f"  Defect ||WH - HB||: {result.defect:.6g} (numerical)"
    else:
        yield f"Coarsest equitable partition that refines {start}: {count}"
    if result.blocks == result.nodes > 1:
        yield "  Every node is a block of its own."
        return
    sizes = np.bincount(result.labels)
    many = result.blocks > SHOWN_BLOCKS
    for block in np.argsort(-sizes, kind="stable")[:SHOWN_BLOCKS] if many else range(result.blocks):
        yield f"  block {block}, {counted(sizes[block], 'node')}: {_members(result, block)}"
    yield from more_blocks(result.blocks)
    if 1 < result.blocks <= SHOWN_QUOTIENT:
        yield "  Quotient (a row receives from the columns):"
        yield from matrix_lines(result.quotient, [str(a) for a in range(result.blocks)])


def _members(result: NetworkResult, block: int) -> str:
    nodes = np.flatnonzero(result.labels == block)
    names = [printable(result.network.names[i], 30) for i in nodes[:SHOWN_NODES]]
    return ", ".join([*names, "..."] if len(nodes) > SHOWN_NODES else names)
