"""Tables with one edge a row: SNAP, KONECT, NetworkX, and CSV with named columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.declarations import Declaration, declaration
from thresholdnet.readers.limits import MAX_ENTRIES, check_size
from thresholdnet.readers.numerals import (
    MISSING,
    Ratio,
    is_number,
    read_weights,
    whole_numbers,
)
from thresholdnet.readers.settings import Settings
from thresholdnet.readers.tables import Row, Table, key, split
from thresholdnet.wording import listed, quoted

SOURCE = re.compile("(source|src|from|sender|origin|tail)(node)?(id|name)?|(node|vertex|id)[1a]")
TARGET = re.compile(
    "(target|tgt|dst|dest|destination|to|receiver|recipient|head)(node)?(id|name)?"
    "|(node|vertex|id)[2b]"
)
WEIGHT = [re.compile(r"(edge)?weights?|w|wt"), re.compile("weight.*|value|strength|count")]
KIND = re.compile("type|directed")
UNDIRECTED = {"undirected": True, "mutual": True, "directed": False}
FLAGS = {"false": True, "0": True, "no": True, "true": False, "1": False, "yes": False}


@dataclass(frozen=True)
class Columns:
    source: int = 0
    target: int = 1
    weight: int | None = None
    kind: int | None = None
    header: Row = ()

    def name(self, j: int) -> str:
        return f"column {quoted(self.header[j]) if self.header else j + 1}"


def is_edge_header(row: Row) -> bool:
    return _find(SOURCE, row) is not None and _find(TARGET, row) is not None


def commented_header(table: Table) -> Row | None:
    """A header in the last comment, as SNAP and numpy.savetxt write it."""
    row = split(table.comments[-1].lstrip("#% \t"), table.separator) if table.comments else ()
    return row if len(row) == len(table.rows[0]) and is_edge_header(row) else None


def read_edge_list(table: Table, settings: Settings) -> Arcs:
    declared = declaration(table.comments)
    header, body = _header(table, settings)
    if not body.rows:
        raise InputError(f"{table.where(0)}: there is a header but no edge")
    check_size(len(body.rows), MAX_ENTRIES, "edges")
    body.require_width(width := len(header) or body.width)
    if width < 2:
        raise InputError(f"{body.where(0)}: an edge needs two nodes, and this row has one cell")
    if not header and width == 3 and body.rows[0][2].startswith("{"):
        body, settings = _without_dictionaries(body, settings)
    columns = _columns(header, body, settings)
    names, sources, targets = _nodes(body, columns, declared)
    weights, weight_notes = _weights(body, columns, settings)
    notes = [
        f"An edge list from {columns.name(columns.source)} to {columns.name(columns.target)}.",
        *table.notes,
        *weight_notes,
        *_unused(columns, len(body.rows[0])),
        *declared.remarks(len(names), len(body.rows)),
    ]
    kinds = _kinds(body, columns)
    return Arcs(names, sources, targets, weights, notes, kinds or declared.undirected)


def _find(pattern: re.Pattern[str], header: Row) -> int | None:
    return next((j for j, cell in enumerate(header) if pattern.fullmatch(key(cell))), None)


def _header(table: Table, settings: Settings) -> tuple[Row, Table]:
    if settings.header or (settings.header is None and _starts_with_header(table)):
        header, body = table.rows[0], table.without_first()
        if header in body.rows:
            raise InputError(f"{body.where(body.rows.index(header))}: the header is repeated")
        return header, body
    return commented_header(table) or (), table


def _starts_with_header(table: Table) -> bool:
    """Unknown headings are words that name no node, above numbers."""
    first, rest = table.rows[0], table.rows[1:]
    if is_edge_header(first):  # unless there are nodes named 'Node 1' and 'Node 2'
        nodes = (cell for row in rest if row != first for cell in row[:2])
        return not (all(map(is_number, first[2:])) and set(first[:2]) <= set(nodes))
    if not rest or any(map(is_number, first)) or len(first) < 2 or first[-1].startswith("{"):
        return False
    if any(first[0] in row or first[1] in row for row in rest):
        return False
    if any(is_number(cell) for cell in rest[0]):
        if any(cell.lower() in MISSING for cell in first[2:3]):
            return False
        if all(any(map(is_number, row)) for row in rest[:50]):
            return True
    uses = Counter(chain.from_iterable(row[:2] for row in rest))
    if len(rest) > 1 and all(sum(uses[cell] for cell in row[:2]) > 2 for row in rest):
        raise InputError(
            f"{table.where(0)}: {listed(first[:2])} may be headings or an edge apart from all "
            "others; pass --header or --no-header"
        )
    return False


def _without_dictionaries(body: Table, settings: Settings) -> tuple[Table, Settings]:
    """Take the weight out of the `{'weight': 2}` that NetworkX writes after an edge."""
    name = re.escape(settings.weight or "weight")
    entry = re.compile(rf"""['"]{name}['"]: *(?:np\.\w+\()?([^,)}}]*)""")
    found = [entry.search(row[2]) for row in body.rows]
    if not any(found) and settings.weight is None:
        return replace(body, rows=[row[:2] for row in body.rows]), settings
    rows = [(*row[:2], m[1] if m else "") for row, m in zip(body.rows, found, strict=True)]
    return replace(body, rows=rows), replace(settings, weight=None)


def _ends(header: Row) -> tuple[int, int]:
    """The columns headed source and target, or else the first two that have a heading."""
    source, target = _find(SOURCE, header), _find(TARGET, header)
    if source is not None and target is not None:
        for j in (source, target):
            if header.count(header[j]) > 1:
                raise InputError(f"two columns are headed {quoted(header[j])}")
        return source, target
    first = int(len(header) > 2 and not header[0])
    misplaced = source not in (None, first) or target not in (None, first + 1)
    if misplaced or any(key(cell) in ("weight", "type") for cell in header[: first + 2]):
        raise InputError(f"the headings {listed(header)} do not name both a source and a target")
    return first, first + 1


def _columns(header: Row, body: Table, settings: Settings) -> Columns:
    columns = Columns(*_ends(header), None, _find(KIND, header), header)
    if settings.unweighted:
        return columns
    return replace(columns, weight=_weight_column(columns, body, settings.weight))


def _weight_column(columns: Columns, body: Table, asked: str | None) -> int | None:
    header, width = columns.header, len(body.rows[0])
    free = [j for j in range(width) if j not in (columns.source, columns.target)]
    if asked is not None:
        named = [j for j in free if header and header[j].casefold() == asked.casefold()]
        if chosen := named or [j for j in free if str(j + 1) == asked]:
            return chosen[0]
        raise InputError(f"there is no column {quoted(asked)} to take weights from")
    if not header:
        return 2 if free else None
    for pattern in WEIGHT:
        found = [j for j in free if pattern.fullmatch(key(header[j]))]
        if len(found) > 1:
            both = " and ".join(f"{j + 1} ({quoted(header[j])})" for j in found[:2])
            raise InputError(f"columns {both} may hold the weights; choose one with --weight")
        if found:
            return found[0]
    return _unnamed_weight(columns, body, free)


def _unnamed_weight(columns: Columns, body: Table, free: list[int]) -> int | None:
    """Numbers under another heading may be weights, or years."""
    for j in free:
        bookkeeping = re.fullmatch(
            "|(edge)?id|key|index|label|directed|time.*", key(columns.header[j])
        )
        if not bookkeeping and any(is_number(row[j]) for row in body.rows[:50]):
            raise InputError(
                f"{body.where(0)}: the numbers in {columns.name(j)} may be weights; "
                f"pass --weight {j + 1} or --unweighted"
            )
    return None


def _nodes(
    body: Table, columns: Columns, declared: Declaration
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """Numbered nodes come in the order of their numbers, others in order of appearance."""
    sources, targets = body.column(columns.source), body.column(columns.target)
    for cells, end in ((sources, "source"), (targets, "target")):
        if "" in cells:
            raise InputError(f"{body.where(cells.index(''))}: the {end} node is missing")
    names, ends = _numbered(sources, targets)
    if (plain := whole_numbers(names)) or declared.bipartite:
        left, right = ("left ", "right ") if declared.bipartite else ("", "")
        sources = [left + plain.get(s, s) for s in sources]
        targets = [right + plain.get(t, t) for t in targets]
        names, ends = _numbered(sources, targets)
    if all(map(str.isdecimal, names)):
        ordered = sorted(sorted(declared.all_nodes(list(names))), key=len)
        index = {name: i for i, name in enumerate(ordered)}
        names, ends = ordered, np.array([index[name] for name in names], dtype=int)[ends]
    elif broken := next((name for name in names if "\n" in name), None):
        k = (sources if broken in sources else targets).index(broken)
        raise InputError(f"{body.where(k)}: a quoted name runs over the end of the line")
    return names, ends[0::2], ends[1::2]


def _numbered(sources: Sequence[str], targets: Sequence[str]) -> tuple[list[str], np.ndarray]:
    """The names in order of appearance, and the number of each source and target in turn."""
    index: dict[str, int] = {}
    cells = chain.from_iterable(zip(sources, targets, strict=True))
    ends = np.array([index.setdefault(cell, len(index)) for cell in cells], dtype=int)
    return list(index), ends


def _weights(
    body: Table, columns: Columns, settings: Settings
) -> tuple[list[Ratio] | None, list[str]]:
    if columns.weight is None:
        return None, []
    cells = body.column(columns.weight)
    weights, notes = read_weights(cells, body.where, settings.decimal, body.separator)
    return weights, [f"Weights come from {columns.name(columns.weight)}.", *notes]


def _unused(columns: Columns, width: int) -> list[str]:
    used = (columns.source, columns.target, columns.weight, columns.kind)
    unused = [columns.name(j) for j in range(min(width, 12)) if j not in used]
    return [f"Not used: {', '.join(unused)}{', ...' * (width > 12)}."] if unused else []


def _kinds(body: Table, columns: Columns) -> list[bool] | None:
    """Whether each edge is undirected, if a column says so, as Gephi's Type does."""
    if columns.kind is None:
        return None
    words = UNDIRECTED | (FLAGS if key(columns.header[columns.kind]) == "directed" else {})
    cells = body.column(columns.kind)
    kinds = [words.get(cell.lower()) for cell in cells]
    if all(kind is None for kind in kinds):
        return None
    if None in kinds:
        k = kinds.index(None)
        raise InputError(f"{body.where(k)}: {quoted(cells[k])} is neither Directed nor Undirected")
    return [bool(kind) for kind in kinds]
