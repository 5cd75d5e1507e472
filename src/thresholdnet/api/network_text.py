"""The text that `thresholdnet network` prints."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from thresholdnet.wording import counted, printable

if TYPE_CHECKING:
    from thresholdnet.api.network_analysis import GivenPartition, NetworkResult
    from thresholdnet.api.theorems import Theorems

SHOWN_BLOCKS = 12
SHOWN_NODES = 6
SHOWN_QUOTIENT = 8  # the most blocks for which the text has a quotient


def result_text(result: "NetworkResult") -> str:
    head = [f"Network: {counted(result.nodes, 'node')}, {counted(result.network.arcs, 'arc')}"]
    parts = ["\n".join([*head, *map(_wrapped, result.network.reading)])]
    if result.given:
        parts.append(given_text(result.given))
    parts.append("\n".join(_partition_lines(result)))
    if result.theorems:
        parts.append("\n".join(_theorem_lines(result.theorems)))
    return "\n\n".join(parts)


def given_text(given: "GivenPartition") -> str:
    table = [("block", "nodes", "mean coupling", "largest coupling")] + [
        (printable(name, 24), f"{size:,}", f"{mean:.6g}", f"{largest:.6g}")
        for name, size, mean, largest in given.rows()[:SHOWN_BLOCKS]
    ]
    verdict = "equitable" if given.equitable else "not equitable"
    lines = [
        f"Your partition: {counted(len(given.names), 'block')}, {verdict}",
        f"  Defect ||WH - HB||: {given.defect:.6g}",
        f"  Coupling (the most that a node takes from other blocks): {given.coupling:.6g}",
        *_aligned(table),
        *_more_blocks(len(given.names)),
    ]
    if len(given.names) <= SHOWN_QUOTIENT:
        lines.append("  Least-squares quotient B (a row receives from the columns):")
        lines += _matrix_lines(given.quotient, given.names)
    return "\n".join(lines)


def _partition_lines(result: "NetworkResult") -> Iterator[str]:
    start = "yours" if result.given else "the number of in-neighbours"
    count = counted(result.blocks, "block")
    if result.tolerance:
        kind = f"Partition equitable within {float(result.tolerance):g}"
        yield f"{kind}, refining {start}: {count}"
        yield f"  Defect ||WH - HB||: {result.defect:.6g}"
    else:
        yield f"Coarsest equitable partition that refines {start}: {count}"
    if result.blocks == result.nodes > 1:
        yield "  Every node is a block of its own."
        return
    sizes = np.bincount(result.labels)
    many = result.blocks > SHOWN_BLOCKS
    for block in np.argsort(-sizes, kind="stable")[:SHOWN_BLOCKS] if many else range(result.blocks):
        yield f"  block {block}, {counted(sizes[block], 'node')}: {_members(result, block)}"
    yield from _more_blocks(result.blocks)
    if 1 < result.blocks <= SHOWN_QUOTIENT:
        yield "  Quotient (a row receives from the columns):"
        yield from _matrix_lines(result.quotient, [str(a) for a in range(result.blocks)])


def _members(result: "NetworkResult", block: int) -> str:
    nodes = np.flatnonzero(result.labels == block)
    names = [printable(result.network.names[i], 30) for i in nodes[:SHOWN_NODES]]
    return ", ".join(names + ["..."] * (len(nodes) > SHOWN_NODES))


def _theorem_lines(theorems: "Theorems") -> Iterator[str]:
    yield f"Theorems for {theorems.setting}"
    for id, title, outcome in theorems.outcomes():
        yield f"  {title} ({id}) {'applies' if outcome.applies else 'does not apply'}."
        yield _wrapped(outcome.says, "    ")


def _wrapped(sentence: str, indent: str = "  ") -> str:
    return textwrap.fill(
        sentence, 100, initial_indent=indent, subsequent_indent="    ", break_on_hyphens=False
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
