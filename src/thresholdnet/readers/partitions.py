"""A user's partition: a table of node and block, a mapping, or a sequence."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.decoding import read_text
from thresholdnet.readers.numerals import whole_numbers
from thresholdnet.readers.objects import name_of
from thresholdnet.readers.sources import as_path, naming
from thresholdnet.readers.tables import Row, Table, key, read_table
from thresholdnet.wording import counted, listed, printable, quoted

NODE = re.compile("(node|vertex)?(id|name|label)?(?<=.)")
BLOCK = re.compile(
    "(block|group|community|cluster|class|modularityclass|partition|membership)(id|name|label)?"
)
MISSING = {"", "nan", "None", "<NA>", "#N/A"}


@dataclass(frozen=True, eq=False)
class Partition:
    labels: np.ndarray  # the block of each node, numbered from 0
    names: tuple[str, ...]  # what the user calls each block


def read_partition(source: object, network: Network, *, encoding: str | None = None) -> np.ndarray:
    """The block of each node of `network`, numbered from 0. See `read_blocks` for the sources."""
    return read_blocks(source, network, encoding=encoding).labels


def read_blocks(source: object, network: Network, *, encoding: str | None = None) -> Partition:
    """A partition with the names of its blocks.

    `source` is the path of a table, a mapping from node to block, a sequence with the block of each
    node, or a sequence of collections of nodes. Numbered blocks keep the order of their numbers,
    and others come in order of appearance.
    """
    with naming(path := as_path(source)):
        if path is None:
            return _partition(_pairs(source, network), network, lambda k: "partition")
        table = read_table(read_text(path, encoding)[0], _is_header)
        body, node, block = _columns(table, set(network.names))
        _refuse_near_twins(body, block)
        return _partition([(row[node], row[block]) for row in body.rows], network, body.where)


def attribute_blocks(arcs: Arcs, attribute: str) -> dict[str, object]:
    """The value of a node attribute at each node."""
    present = sorted({str(name) for values in arcs.attributes for name in values})
    found = [name for name in present if name in (attribute, attribute.lower())]
    if not found:
        others = f"choose from {listed(present)}" if present else "give the blocks with --partition"
        raise InputError(f"no node has the attribute {quoted(attribute)}; {others}")
    return {n: values.get(found[0]) for n, values in zip(arcs.names, arcs.attributes, strict=True)}


def _pairs(source: Any, network: Network) -> list[tuple[str, str]]:
    if isinstance(source, Mapping) or hasattr(source, "items"):
        return [(name_of(node), name_of(block)) for node, block in source.items()]
    if isinstance(source, np.ndarray):
        source = source.tolist()
    if not isinstance(source, Sequence):
        kind = printable(type(source).__name__)
        raise InputError(f"a partition is a path, a mapping or a sequence, not {kind}")
    if source and all(isinstance(b, Collection) and not isinstance(b, str) for b in source):
        return [(name_of(node), str(a)) for a, block in enumerate(source) for node in block]
    if len(source) != len(network):
        labels, nodes = counted(len(source), "label"), counted(len(network), "node")
        raise InputError(f"the partition has {labels}, and the network has {nodes}")
    return list(zip(network.names, map(name_of, source), strict=True))


def _matching(pattern: re.Pattern[str], row: Row) -> list[int]:
    return [j for j, cell in enumerate(row) if pattern.fullmatch(key(cell))]


def _is_header(row: Row) -> bool:
    return bool(_matching(NODE, row) and _matching(BLOCK, row))


def _columns(table: Table, names: set[str]) -> tuple[Table, int, int]:
    """The rows below any header, the column of the nodes, and that of the blocks."""
    first = table.rows[0]
    table.require_width(len(first) if _is_header(first) else table.width)
    if len(first) < 2:
        raise InputError(f"{table.where(0)}: a row needs a node and its block, and has one cell")
    body, blocks = table.without_first(), _matching(BLOCK, first)
    if _is_header(first) or (blocks and not names.intersection(first)):
        blocks = [j for j in blocks if key(first[j]) == "block"] or blocks
        if len(blocks) > 1:
            headings = listed([first[j] for j in blocks])
            raise InputError(
                f"{table.where(0)}: {headings} may each hold the blocks; head one 'block'"
            )
        others = [j for j in range(len(first)) if j != blocks[0]]
        # A node table often has both ids and labels: take those that the network uses.
        return body, max(others, key=lambda j: len(names.intersection(body.column(j)))), blocks[0]
    if len(first) > 2:
        raise InputError(
            f"{table.where(0)}: of {len(first)} columns, none is headed 'block'; head them "
            "'node' and 'block', or keep only those two"
        )
    has_header = first[0] not in names and first[1] not in body.column(1)
    return body if has_header else table, 0, 1


def _refuse_near_twins(body: Table, j: int) -> None:
    """'north' and 'North.' are one block mistyped, while 'a' and 'A' may well be two."""
    spellings: dict[str, str] = {}
    for k, block in enumerate(body.column(j)):
        plain = unicodedata.normalize("NFKC", block).casefold().rstrip(".")
        if len(plain) > 2 and spellings.setdefault(plain, block) != block:
            raise InputError(
                f"{body.where(k)}: the blocks {quoted(spellings[plain])} and {quoted(block)} "
                "look like one; spell them alike, or rename one"
            )


def _partition(
    pairs: Sequence[tuple[str, str]], network: Network, where: Callable[[int], str]
) -> Partition:
    names, block_of = set(network.names), dict[str, str]()
    nodes = {} if all(node in names for node, _ in pairs) else whole_numbers(n for n, _ in pairs)
    numbers = whole_numbers({block for _, block in pairs})
    for k, (node, block) in enumerate(pairs):
        node, block = nodes.get(node, node), numbers.get(block, block)
        if node not in names:
            raise InputError(
                f"{where(k)}: {quoted(node)} is not a node of the network, "
                f"whose nodes are {listed(network.names, 3)}"
            )
        if block in MISSING:
            raise InputError(f"{where(k)}: the block of {quoted(node)} is missing")
        if block_of.setdefault(node, block) != block:
            both = f"{quoted(block_of[node])} and {quoted(block)}"
            raise InputError(f"{where(k)}: {quoted(node)} is in two blocks, {both}")
    if absent := [name for name in network.names if name not in block_of]:
        raise InputError(
            f"the partition leaves out {counted(len(absent), 'node')}: {listed(absent)}"
        )
    blocks = list(dict.fromkeys(block_of.values()))
    if all(re.fullmatch(r"-?\d{1,18}", block) for block in blocks):
        blocks.sort(key=int)
    index = {block: a for a, block in enumerate(blocks)}
    return Partition(np.array([index[block_of[name]] for name in network.names]), tuple(blocks))
