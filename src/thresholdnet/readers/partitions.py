"""A user's partition: a table, a column of labels, a node attribute, a mapping or a sequence."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Partition
from thresholdnet.readers.ambiguity import OPEN, matching_names, weigh
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import attribute_blocks
from thresholdnet.readers.decoding import read_bytes, to_text
from thresholdnet.readers.files import ending, read_graph
from thresholdnet.readers.formats.arrays import choose_array, load_arrays
from thresholdnet.readers.forms import refuse
from thresholdnet.readers.numerals import Where, counts_up, is_number, name_of, whole_numbers
from thresholdnet.readers.objects import as_table, is_frame, is_graph, read_object
from thresholdnet.readers.tables.columns import as_readings, column_flag, column_name, find_column
from thresholdnet.readers.tables.headings import matching
from thresholdnet.readers.tables.sheets import SPELT, Row, Sheet, commonest, read_sheet
from thresholdnet.readers.tables.table import ROW_NAMES, Table, is_series, key, tabulate
from thresholdnet.reading_options import Settings
from thresholdnet.wording import counted, folded, listed, look_alikes, printable, quoted

NODE = re.compile("(node|vertex)?(id|name|label)?(?<=.)")
BLOCK = re.compile(
    "(block|group|community|cluster|class|modularityclass|partition|membership)(id|name|label)?"
)
CLU = re.compile(  # what stands above the labels in Pajek's .clu
    r"(?i)\A(?:\s*(?:[%#]|\*partition\b).*\n)*+\s*\*vertices +\d+(?=\s+\S+ *\n *\S+ *(\n|\Z))"
)
MISSING = {"nan", "None", "<NA>", "#N/A"}  # in Python too, where "NA" can only be a name
MISSING_IN_FILES = MISSING | {"NA", "N/A", "NaN", "NULL"}

Pairs = Sequence[tuple[str, str]]  # a node and its block


def read_blocks(
    source: Any, arcs: Arcs, settings: Settings, spare: list[str], notes: list[str]
) -> Partition:
    """Return the blocks that `source` gives the nodes, or with no source those of an attribute.

    A file must obey the `spare` options, for which the network had no use.
    """
    index = {name: i for i, name in enumerate(arcs.names)}
    if not index.keys() & set(arcs.ids):
        index |= {identifier: i for i, identifier in enumerate(arcs.ids)}
    stored = isinstance(source, Path) or (source is None and bool(arcs.ids))
    missing = set() if settings.missing == "name" else MISSING_IN_FILES if stored else MISSING
    if isinstance(source, Path):
        source, literal = _from_file(source, index, settings, spare, len(arcs.names), notes)
        missing = missing - literal
    elif is_graph(source):
        source = read_object(source, Settings(unweighted=True))
    elif is_frame(source):
        source = as_table(source, index=True)
    if source is None or isinstance(source, Arcs):
        source = attribute_blocks(source or arcs, settings.partition_attribute, notes)
    elif settings.partition_attribute is not None:
        raise InputError("this partition is no graph; omit --partition-attribute, or --partition")
    if isinstance(source, Table):
        pairs, where = _from_table(source, arcs.names, index, settings.partition_column, notes)
        _refuse_near_twins(pairs, where)
    elif settings.partition_column is not None and not stored:
        raise InputError("this partition is no table; omit --partition-column")
    else:
        pairs, where = _from_object(source, arcs.names), lambda k: "partition"
    partition = _partition(pairs, arcs.names, index, where, missing)
    notes += look_alikes(partition.names, "block", MISSING_IN_FILES if stored else ())
    return partition


def _from_file(
    path: Path,
    known: Collection[str],
    settings: Settings,
    spare: list[str],
    n: int,
    notes: list[str],
) -> tuple[object, set[str]]:
    """What a file holds, and the words such as NA that it always quotes, as R does a name."""
    data, _ = read_bytes(path)
    if loaded := load_arrays(data, ending(path)):
        refuse("a stored array", spare, settings)
        arrays = loaded[1]
        fitting = [name for name, array in arrays.items() if np.size(array) == n]
        name = choose_array(arrays, fitting, settings.partition_column, "partition-column")
        return np.ravel(arrays[name]), set()
    text = to_text(data, settings.encoding, [])
    text = CLU.sub("", text)
    if graph := read_graph(text, Settings(unweighted=True)):
        refuse(graph.form, (name for name in spare if name != "encoding"), settings)
        return graph, set()
    words = [word for word in MISSING_IN_FILES - MISSING if f'"{word}"' in text]
    literal = {word for word in words if not re.search(rf'(?<![\w"]){word}(?![\w"])', text)}
    asked, header = settings.separator, settings.header if "header" in spare else None
    if asked and "separator" not in spare and SPELT.get(asked, asked.strip()) not in text:
        asked = None  # it is the network's alone
    sheet = read_sheet(text, asked, _is_header, known)
    if settings.partition_column is None and not header and _lists_blocks(sheet, known, n):
        notes.append("Each line of the partition lists the nodes of one block.")
        return sheet.rows, literal
    repeats = len(set(sheet.rows)) < len(sheet.rows) and sheet.rows[-1][0] not in known
    if commonest(map(len, sheet.rows)) == 1 or (repeats and sheet.separator == " "):
        sheet = read_sheet(text, "\t", _is_header)  # a column of labels, which may hold spaces
    if len(sheet.rows) == 1 and sum(map(bool, row := sheet.rows[0])) == len(row) == n > 2:
        sheet = replace(sheet, rows=[(label,) for label in row], lines=sheet.lines * n)
    first, *rest = sheet.rows
    by_r = first == ("x",) or (len(sheet.quoting) > 1 and sheet.separator.isspace())
    if rest and len(first) == len(rest[0]) - 1 and (by_r or _is_header(first)):
        first = ("", *first)  # R writes no heading above the names of the rows
    return tabulate(replace(sheet, rows=[first, *rest], notes=[]), _is_header, header), literal


def _lists_blocks(sheet: Sheet, known: Collection[str], n: int) -> bool:
    """Return whether the rows name every node once, as SNAP lists communities."""
    cells = [cell for row in sheet.rows for cell in row]
    once = len(cells) == n == len({cell for cell in cells if cell in known})
    return once and len(sheet.rows) > 1 and max(map(len, sheet.rows)) > 2 and not len(sheet.tail)


def _from_object(source: Any, names: Sequence[str]) -> Pairs:
    if isinstance(source, Mapping) or hasattr(source, "items"):
        return [(name_of(node), _label(block)) for node, block in source.items()]
    if isinstance(source, np.ndarray):
        source = source.tolist()
    if not isinstance(source, Sequence):
        kind = printable(type(source).__name__)
        raise InputError(f"a partition is a path, a mapping or a sequence, not {kind}")
    if source and all(isinstance(b, Collection) and not isinstance(b, str) for b in source):
        return [(name_of(node), str(a)) for a, block in enumerate(source) for node in block]
    if len(source) != len(names):
        raise InputError(
            f"the partition has {counted(len(source), 'label')}, and the network has "
            f"{counted(len(names), 'node')}; give one for each node, or name the nodes"
        )
    return list(zip(names, map(_label, source), strict=True))


def _label(block: object) -> str:
    return "" if block is None else name_of(block)


def _is_header(row: Row) -> bool:
    return bool(matching(NODE, row) and matching(BLOCK, row)) or (len(row) == 2 and not row[0])


def _is_headed(table: Table, nodes: Collection[str], n: int, asked: str | None) -> bool:
    """Headings name no node and no block, or are one row too many."""
    first, body = table.row(0), table.body
    by_heading = asked and not asked.isdecimal() and matching_names(asked, first)
    if table.headed is not None:
        return table.headed
    if _is_header(first) or by_heading:
        return True
    recurs = np.isin(table.cells[0], body.cells)
    if table.width > 1:
        if len(table) == n and all(map(is_number, first)):
            return False
        made_up = is_series(first) and (len(body) == n or first[0] not in nodes)
        headings = not recurs.any() or bool(matching(BLOCK, first)) or first[1:] == ("0",)
        return made_up or not first[0] or (headings and not any(c in nodes for c in first[:-1]))
    if len(body) == n and recurs[0] and asked != first[0]:
        raise InputError(
            f"the partition has {n + 1:,} labels, and the network has {counted(n, 'node')}; pass "
            f"{column_flag('partition-column', first, 0)} if {table.where(0)} is a heading"
        )
    unlike = matching(BLOCK, first) or (body.numeric(0) and not is_number(first[0]))
    return len(body) == n or bool(unlike and not recurs[0] and first[0] not in MISSING_IN_FILES)


def _commented(table: Table, asked: str | None) -> Row:
    """Return the headings that stand in a comment, as Netzschleuder writes them, if any do."""
    for row in table.commented_rows():
        by_heading = asked and not asked.isdecimal() and matching_names(asked, row)
        if by_heading or _is_header(row) or (len(row) > 1 and key(row[0]) == "index"):
            return row
        if len(row) > 2 and matching(BLOCK, row):
            return row
    return ()


def _from_table(
    table: Table, names: Sequence[str], nodes: Collection[str], asked: str | None, notes: list[str]
) -> tuple[Pairs, Where]:
    headed = len(table) > 1 and _is_headed(table, nodes, len(names), asked)
    header, body = (table.row(0), table.body) if headed else (_commented(table, asked), table)
    blocks = [j for j in matching(BLOCK, header) if key(header[j]) == "block"]
    blocks = blocks or matching(BLOCK, header)
    if asked is not None:
        blocks = [find_column(asked, header, body.width, "partition-column")]
    node, others = _node_column(header, body, blocks, nodes)
    if not (blocks := blocks or others):
        raise InputError(f"{body.where(0)}: a row needs a node and its block; add the blocks")
    readings = as_readings("partition-column", header, blocks, OPEN)
    block = weigh(f"{table.where(0)}: what holds the blocks", readings, notes)
    notes += [f"In the partition, {note[0].lower()}{note[1:]}" for note in table.notes]
    unused = [column_name(header, j) for j in range(body.width) if j not in (node, block)]
    if unused or (headed and not _is_header(header)):
        rest = f"; not used: {', '.join(unused[:12])}" if unused else ""
        notes.append(f"Blocks come from {column_name(header, block)} of the partition{rest}.")
    cells = [] if node is None else body.column(node)
    numbered = not header and len(cells) == len(names) and counts_up(cells)
    if cells and (not numbered or all(cell in nodes for cell in cells)):
        return list(zip(cells, body.column(block), strict=True)), body.where
    if cells and asked is None:
        raise InputError(
            f"{body.where(0)}: the rows are numbered from {cells[0]}, but the nodes are "
            f"{listed(names, 3)}; name them alike, or pass --partition-column {block + 1} if the "
            "rows are in that order"
        )
    notes.append(f"The partition's labels go to the nodes in this order: {listed(names, 6)}.")
    return _from_object(body.column(block), names), body.where


def _node_column(
    header: Row, body: Table, blocks: list[int], nodes: Collection[str]
) -> tuple[int | None, list[int]]:
    """Return the column that names the nodes, if any, and the columns that may hold the blocks. The
    numbers of the rows name the nodes only if nothing else does."""
    columns = {j: body.column(j) for j in range(body.width) if j not in blocks}
    for j, cells in columns.items():
        plain = {} if cells[0] in nodes else whole_numbers(cells)
        columns[j] = [plain.get(cell, cell) for cell in cells]
    hits = {j: sum(cell in nodes for cell in set(cells)) for j, cells in columns.items()}
    spare = matching(ROW_NAMES, header)[:1]
    if not spare and body.width > 2 and not matching(NODE, header):
        spare = [0] if counts_up(columns.get(0, ())) else []
    rivals = [j for j in columns if j not in spare]
    if body.width == 1 or (spare and not blocks and len(rivals) == 1):
        rivals = []  # the one column left holds the blocks
    elif spare:
        rivals = [j for j in rivals if 2 * hits[j] > len(set(columns[j])) == len(body)] or [
            j for j in rivals if header and key(header[j]) in ("node", "vertex")
        ]
    elif not header and body.width == 2 and not blocks:
        rivals = [int(hits[0] < hits[1] == len(body) > 1)]
    numbers = spare and counts_up(columns.get(spare[0], ())) and hits[spare[0]] < len(body)
    rivals = rivals or [j for j in spare if j in columns and not numbers]
    node = max(rivals, key=lambda j: (hits[j], j in matching(NODE, header)), default=None)
    if body.width == 1 and hits.get(0) == len(body) > 1 and not body.numeric(0):
        return 0, []  # a list of the nodes
    return node, [j for j in columns if j != node and j not in spare]


def _refuse_near_twins(pairs: Pairs, where: Where) -> None:
    """Refuse blocks like 'north' and 'North.' as a typo. Allow short ones like 'a' and 'A'."""
    spellings: dict[str, str] = {}
    blocks = [block for _, block in pairs]
    for k, (block, plain) in enumerate(zip(blocks, folded(blocks), strict=True)):
        if len(plain) > 2 and spellings.setdefault(plain, block) != block:
            raise InputError(
                f"{where(k)}: the blocks {quoted(spellings[plain])} and {quoted(block)} "
                "look like one; spell them alike, or rename one"
            )


def _partition(
    pairs: Pairs, names: Sequence[str], index: Mapping[str, int], where: Where, missing: set[str]
) -> Partition:
    """Build the Partition. Numbered blocks are sorted, and others come in order of appearance."""
    nodes = {} if all(node in index for node, _ in pairs) else whole_numbers(n for n, _ in pairs)
    numbers, block_of = whole_numbers({block for _, block in pairs}), dict[int, str]()
    for k, (node, block) in enumerate(pairs):
        node, block = nodes.get(node, node), numbers.get(block, block)
        if node not in index:
            raise InputError(
                f"{where(k)}: {quoted(node)} is not a node of the network, whose nodes are "
                f"{listed(names, 3)}; name them alike in both"
            )
        if not block or block in missing:
            way = f", or pass --missing name if {quoted(block)} is its name" if block else ""
            raise InputError(
                f"{where(k)}: the block of {quoted(node)} is missing; give it one{way}"
            )
        if block_of.setdefault(index[node], block) != block:
            both = f"{quoted(block_of[index[node]])} and {quoted(block)}"
            raise InputError(f"{where(k)}: {quoted(node)} is in two blocks, {both}; keep one")
    if absent := [name for i, name in enumerate(names) if i not in block_of]:
        who = f"{counted(len(absent), 'node')}: {listed(absent)}"
        raise InputError(f"the partition leaves out {who}; give each a block")
    blocks = list(dict.fromkeys(block_of.values()))
    if all(re.fullmatch(r"-?\d{1,18}", block) for block in blocks):
        blocks.sort(key=int)
    number = {block: a for a, block in enumerate(blocks)}
    return Partition(np.array([number[block_of[i]] for i in range(len(names))]), tuple(blocks))
