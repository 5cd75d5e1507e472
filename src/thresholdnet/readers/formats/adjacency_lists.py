"""Adjacency lists, through NetworkX."""

import re

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import dictionary, edge_weights
from thresholdnet.readers.library_errors import library_errors
from thresholdnet.readers.limits import MAX_ENTRIES, check_size
from thresholdnet.readers.tables.edge_lists import in_order
from thresholdnet.readers.tables.headings import matching
from thresholdnet.readers.tables.sheets import Row, Sheet
from thresholdnet.readers.tables.table import MAX_TITLE_ROWS
from thresholdnet.reading_options import Settings
from thresholdnet.wording import quoted

HEADING = re.compile(
    r"(node|vertex|id|name|source|from|ego)(id|name)?"
    r"|(neighbou?r|target|to|alter|friend|contact|link|adjacent)(s|nodes|\d+)?"
)


def is_adjacency_list(sheet: Sheet) -> bool:
    """Return whether NetworkX has signed the file, or its rows are unlike any edge list's."""
    signed = any(re.match(r"# GMT \w{3} \w{3} ", line) for _, line in sheet.comments[:5])
    return signed or _is_multiline(sheet.rows) or all(row[0].endswith(":") for row in sheet.rows)


def _is_multiline(rows: list[Row]) -> bool:
    return rows[0][-1].isdecimal() and any(len(r) == 2 and r[1][:1] == "{" for r in rows[:1000])


def _header_rows(rows: list[Row], line: int, header: bool | None, notes: list[str]) -> int:
    """Count the rows of titles and headings. As nodes, they would be cut off from the rest."""

    def apart(count: int) -> bool:
        words = set().union(*rows[:count])
        return count < len(rows) and all(map(words.isdisjoint, rows[count:]))

    for count, row in enumerate(rows[:MAX_TITLE_ROWS], 1):
        if header is not False and len(matching(HEADING, row)) > 1 and apart(count):
            return count
    if header is None and len(rows[0]) > 1 and apart(1):
        notes.append(
            f"Line {line} is read as a node and its neighbours; for headings, pass --header."
        )
    return int(bool(header))


def read_adjacency_list(sheet: Sheet, settings: Settings) -> Arcs:
    import networkx as nx

    tail = list(zip(*[map(str, sheet.tail)] * len(sheet.rows[-1]), strict=True))
    rows = [(row[0].removesuffix(":"), *filter(None, row[1:])) for row in sheet.rows + tail]
    notes = ["An adjacency list, with arcs from each node to its neighbours.", *sheet.notes]
    if count := _header_rows(rows, sheet.lines[0], settings.header, notes):
        notes.append(f"Skipped as a header: all up to line {sheet.lines[count - 1]}.")
        if not (rows := rows[count:]):
            raise InputError(f"line {sheet.lines[0]}: there is a header but no node; list them")
    check_size(sum(map(len, rows)) - len(rows), MAX_ENTRIES, "edges")
    lines = ("\0".join(row) for row in rows)  # no cell holds a null, or an \r to start a comment
    options = {"comments": "\r", "delimiter": "\0", "create_using": nx.MultiDiGraph}
    with library_errors("adjacency list"):
        if _is_multiline(rows):  # with a type for the edges, nothing is evaluated
            graph = nx.parse_multiline_adjlist(lines, edgetype=str, **options)
        else:
            graph = nx.parse_adjlist(lines, **options)
    index, edges = {node: i for i, node in enumerate(graph)}, list(graph.edges(data="weight"))
    values = [dictionary(text or "") for _, _, text in edges]
    weights = edge_weights(values, lambda k: f"edge from {quoted(edges[k][0])}", settings, notes)
    names, ends = in_order(list(graph), np.array([index[n] for e in edges for n in e[:2]], int))
    return Arcs(names, ends[0::2], ends[1::2], weights, notes, form="an adjacency list")
