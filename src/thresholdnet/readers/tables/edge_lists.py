"""Tables with one edge a row: SNAP, KONECT, NetworkX, and CSV with named columns."""

import re

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import UNDIRECTED, dictionary, edge_weights
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.numerals import coded, distinct, read_weights, whole_numbers
from thresholdnet.readers.tables.columns import Ends, column_name, find_ends, find_weights
from thresholdnet.readers.tables.headings import matching, split_header
from thresholdnet.readers.tables.sheets import Row
from thresholdnet.readers.tables.table import Table, key
from thresholdnet.reading_options import Settings
from thresholdnet.wording import quoted

KONECT = re.compile(r"(?im)^%\s*(sym|asym|bip)\b")
KONECT_SIZE = re.compile(r"(?m)^%\s*(?P<edges>\d{1,30}) +(?P<nodes>\d{1,30}) +\d")
SNAP = re.compile(r"(?im)^[#% \t]*(un)?directed(?:\s+(?:graph|network)\b|[ \t,;.]*$)")
SNAP_SIZE = re.compile(r"(?im)^#\s*Nodes:\s*(?P<nodes>\d{1,30})\s+Edges:\s*(?P<edges>\d{1,30})")


def is_declared(table: Table) -> bool:
    """Return whether the comments above a table are those of KONECT or SNAP."""
    return any(pattern.search("\n".join(table.comments)) for pattern in (KONECT, SNAP_SIZE))


def read_edge_list(table: Table, settings: Settings) -> Arcs:
    check_size(len(table) - 1, MAX_ENTRIES, "edges")
    if table.width < 2:
        raise InputError(
            f"{table.where(0)}: an edge needs two nodes, and this row has one cell; pass "
            "--separator with what stands between them"
        )
    if table.width > 3 and table.row(0)[-1].startswith("{") and not settings.names_ends:
        raise InputError(
            f"{table.where(0)}: more than two nodes stand before the {{; put quotes round names "
            "that hold a space or the separator, or pass --source and --target"
        )
    header, body = split_header(table, settings)
    ends, notes = find_ends(header, body, settings, is_declared(table)), table.notes
    notes.insert(0, "An edge list from {} to {}.".format(*(column_name(header, j) for j in ends)))
    weight, weights = _weights(header, body, ends, settings)
    kind, kinds = _kinds(header, body)
    unused = [column_name(header, j) for j in range(body.width) if j not in (*ends, weight, kind)]
    if unused:
        more = ", ..." if len(unused) > 12 else ""
        notes.append(f"Not used: {', '.join(unused[:12])}{more}.")
    comments = "\n".join(table.comments).replace("\t", " ")
    konect, snap = KONECT.search(comments), SNAP.search(comments)
    size = (KONECT_SIZE if konect else SNAP_SIZE).search(comments)
    said = {what: int(count) for what, count in size.groupdict().items()} if size else {}
    names, pairs = _nodes(body, ends)
    if konect and konect[1].lower() == "bip":  # each side numbers its nodes from 1
        names, pairs = coded(f"{('left', 'right')[k % 2]} {names[i]}" for k, i in enumerate(pairs))
        notes.append("The file is bipartite, so nodes are named 'left 1', 'right 1' and so on.")
        said.pop("nodes", None)
    names, pairs = in_order(_with_isolated(names, said.get("nodes", 0) if konect else 0), pairs)
    notes += [
        f"The header counts {said[what]:,} {what}, but the file lists {found:,}."
        for what, found in (("nodes", len(names)), ("edges", len(body)))
        if said.get(what, found) != found
    ]
    word = konect[1].lower() != "asym" if konect else bool(snap[1]) if snap else None
    return Arcs(names, pairs[0::2], pairs[1::2], weights, notes, kinds or word, form="an edge list")


def in_order(names: list[str], ends: np.ndarray) -> tuple[list[str], np.ndarray]:
    """Sort numbered nodes by number, and renumber the `ends`. Other names keep their order."""
    if not names or not all(map(str.isdecimal, names)):
        return names, ends
    lengths = np.fromiter(map(len, names), int)
    keys = np.fromiter(map(int, names), int) if lengths.max() < 19 else np.array(names, object)
    order = np.lexsort((keys, lengths))
    return [names[i] for i in order.tolist()], np.argsort(order)[ends]


def _nodes(body: Table, ends: Ends) -> tuple[list[str], np.ndarray]:
    """Return the names in order of appearance, and the index of each source and target in turn."""
    codes, firsts, pairs = distinct(body.cells[:, ends].ravel())
    names = [body.words[code] for code in codes.tolist()]
    if "" in names:
        k, j = divmod(firsts[names.index("")], 2)
        raise InputError(
            f"{body.where(k)}: the {('source', 'target')[j]} node is missing; fill it in, or pass "
            "--source and --target if other columns hold the nodes"
        )
    if "\n" in "".join(names):
        k = next(first // 2 for name, first in zip(names, firsts, strict=True) if "\n" in name)
        raise InputError(f"{body.where(k)}: a quoted name runs over the end of the line; close it")
    if plain := whole_numbers(names):
        names, merged = coded(plain.values())
        pairs = merged[pairs]
    return names, pairs


def _with_isolated(names: list[str], count: int) -> list[str]:
    """Add the nodes that have no edge. KONECT numbers nodes from 1, and gives their `count`."""
    check_size(count, MAX_NODES, "nodes", "the size line")
    absent = set(map(str, range(1, count + 1))).difference(names) if count > len(names) else ()
    return [*names, *absent] if len(names) + len(absent) == count else names


def _weights(
    header: Row, body: Table, ends: Ends, settings: Settings
) -> tuple[int | None, np.ndarray | None]:
    """Return the column that holds the weights, and their values."""
    if not header and body.width > 2 and body.row(0)[-1].startswith("{"):
        values = {cell: dictionary(cell) for cell in set(body.column(-1))}
        edges = [values[cell] for cell in body.column(-1)]
        return body.width - 1, edge_weights(edges, body.where, settings, body.notes)
    if (j := find_weights(header, body, ends, settings)) is None:
        return None, None
    body.notes.append(f"Weights come from {column_name(header, j)}.")
    cells = body.words, body.cells[:, j]
    return j, read_weights(*cells, body.where, settings, body.notes, body.separator)


def _kinds(header: Row, body: Table) -> tuple[int | None, list[bool]]:
    """Return the column that marks undirected edges, as Gephi's Type does, and each edge's mark."""
    for j in matching(re.compile("type|directed"), header):
        words = UNDIRECTED if key(header[j]) == "directed" else ("directed", "undirected", "mutual")
        kinds = [UNDIRECTED[c] if c in words else None for c in map(str.lower, body.column(j))]
        if None not in kinds:
            return j, list(map(bool, kinds))
        if set(kinds) != {None}:
            k = kinds.index(None)
            raise InputError(
                f"{body.where(k)}: {quoted(body.row(k)[j])} is neither Directed nor Undirected; "
                "write one of the two, or give the column another heading"
            )
    return None, []
