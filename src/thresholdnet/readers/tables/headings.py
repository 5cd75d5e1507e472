"""Whether the first row of an edge list is an edge."""

import re
from collections.abc import Sequence

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import HINT, NONE, OPEN, SHOWN, Reading, matching_names, weigh
from thresholdnet.readers.numerals import MISSING, is_number
from thresholdnet.readers.tables.sheets import SAMPLE, Row
from thresholdnet.readers.tables.table import Table, is_series, key
from thresholdnet.reading_options import Settings

SOURCE = re.compile("(source|src|from|sender|origin|tail)(node)?(id|name)?|(node|vertex|id)[1a]")
TARGET = re.compile(
    "(target|tgt|dst|dest|destination|to|receiver|recipient|head)(node)?(id|name)?"
    "|(node|vertex|id)[2b]"
)
WEIGHT = [re.compile(r"(edge)?weights?|w|wt"), re.compile("weight.*|value|strength|count")]
ROLE = re.compile(  # headings for either end, which say nothing of direction
    r"(ego|alter|actor|person|user|friend|name|id|node|vertex|endnodes|level|parent|child|row|col"
    r"|gene|protein|author|item|follower|followee|neighbou?r|start|end|[ijuv])(id|[012abxy])?"
)


def matching(pattern: re.Pattern[str], row: Row) -> list[int]:
    return [j for j, cell in enumerate(row) if pattern.fullmatch(key(cell))]


def is_edge_header(row: Row) -> bool:
    return bool(matching(SOURCE, row) and matching(TARGET, row))


def commented_header(table: Table, asked: Sequence[str] = ()) -> Row:
    """Return the headings that stand in a comment, as SNAP and numpy.savetxt write them.

    They are known by their words, or by a heading that the user has `asked` for.
    """
    for row in table.commented_rows():
        roles = matching(ROLE, row)
        late = roles == [1, 2] and re.fullmatch("t|time.*|date.*|year", key(row[0]))
        weighted = roles[:2] == [0, 1] and matching(WEIGHT[0], row)
        if is_edge_header(row) or late or weighted or any(matching_names(n, row) for n in asked):
            return row
    return ()


def _asked_headings(settings: Settings) -> list[str]:
    columns = (settings.source, settings.target, settings.weight)
    return [name for name in columns if name is not None and not name.isdecimal()]


def split_header(table: Table, settings: Settings) -> tuple[Row, Table]:
    """The headings, if there are any, and the rows of edges."""
    first, headed = table.row(0), table.headed
    if headed is None:
        counts = _holds_counts(table)
        # In a list that is sorted downwards, the first edge often equals the counts.
        evidence = (HINT if table.is_sorted() else OPEN) if counts else _evidence(table, settings)
        says = "the counts of nodes and edges" if counts else "headings"
        readings = [Reading(True, evidence, says, "--header")]
        readings += [Reading(False, OPEN, "an edge", "--no-header")]
        subject = f"{table.where(0)}: {table.shown(0)}"
        headed = weigh(subject, readings, table.notes)
    if not headed:
        return commented_header(table, _asked_headings(settings)), table
    if not len(body := table.body):
        raise InputError(f"{table.where(0)}: there is a header but no edge; list the edges")
    again = np.flatnonzero((body.cells == table.cells[0]).all(axis=1))
    names_nodes = is_series(first) and body.uses(slice(2))[table.cells[0, 0]] > len(again)
    if all(map(is_number, first)) or (len(again) and names_nodes):
        table.notes.append(f"{table.where(0).capitalize()} is not read as an edge.")
    elif len(again):
        raise InputError(f"{body.where(again[0])}: the header is repeated; delete that line")
    return () if all(map(is_number, first)) and not is_series(first) else first, body


def _holds_counts(table: Table) -> bool:
    """Return whether the first row counts the nodes and edges, as '5 7' or '5 5 7' above seven
    edges on five nodes. Some nodes may have no edge."""
    first, edges = table.row(0), len(table) - 1
    if edges < 2 or not all(cell.isdecimal() and len(cell) < 10 for cell in first):
        return False
    *sizes, last = map(int, first)
    if len(set(sizes)) != 1 or edges not in (last, 2 * last, sizes[0]):
        return False
    nodes = [table.words[code] for code in np.flatnonzero(table.body.uses(slice(2)))]
    largest = max((int(node) for node in nodes if node.isdecimal() and len(node) < 10), default=0)
    exact = (len(nodes), largest, largest + ("0" in nodes))
    if edges == last:
        return sizes[0] >= len(nodes) and (sizes[0] in exact or sizes[0] > largest + 1)
    return len(nodes) == (sizes[0] if edges == 2 * last else last) and edges > 5


def _evidence(table: Table, settings: Settings) -> int:
    """Headings are words that name no node, and are unlike what stands below them."""
    first, body = table.row(0), table.body
    if any(matching_names(name, first) for name in _asked_headings(settings)):
        return SHOWN
    if not len(body):
        return SHOWN if is_edge_header(first) else NONE
    if first[-1].startswith("{") or not any(first[:2]):
        return NONE if first[0] else SHOWN
    if is_series(first):
        return _evidence_of_series(table)
    others = body.cells[~(body.cells == table.cells[0]).all(axis=1)]
    recurs = np.isin(table.cells[0], others)
    nodes = set(body.column(0, SAMPLE) + body.column(1, SAMPLE)) - set(first)
    stems = {node.rstrip("0123456789") for node in nodes if node[-1:].isdecimal()} - {""}
    kindred = first[0][-1:].isdecimal() and first[0].rstrip("0123456789") in stems  # node1, node2
    above = [j for j in range(table.width) if body.numeric(j) and not is_number(first[j])]
    if any(j in above and j > 1 for pattern in WEIGHT for j in matching(pattern, first)):
        return SHOWN
    if is_edge_header(first):
        if not all(map(is_number, first[2:])) or not (recurs[:2].all() or kindred):
            return SHOWN
        return HINT if recurs[:2].any() else OPEN
    roles = len(matching(ROLE, first)) > 1
    if kindred or (first[2:3] and first[2].lower() in MISSING):
        return NONE
    if recurs[:2].any() or any(map(is_number, first)):
        return NONE if not roles or recurs[:2].all() else OPEN if first[2:] == ("0",) else HINT
    alike = {len(node) for node in nodes} == {len(first[0]), len(first[1])} & {len(first[0])}
    if above or not first[0] or (roles and not (alike and len(first[0]) == 1)):
        return SHOWN
    # As an edge, the row would stand apart from all others. That is no surprise if many do, or if
    # some do and it is spelt like them, or has its place in a sorted list.
    alike = alike or (len(body) > 5 and table.is_sorted())
    apart = (body.uses(slice(2))[body.cells[:, :2]] == 1).all(axis=1).mean()
    return NONE if recurs.any() else HINT if apart >= 0.5 or (apart and alike) else OPEN


def _evidence_of_series(table: Table) -> int:
    """Return the evidence that a first row like 0, 1, 2 (pandas) or V1, V2 (R) is not an edge."""
    first, body = table.row(0), table.body
    stem = first[0].rstrip("01")
    node = re.compile(rf"{re.escape(stem)}\d[\d.,e+]*")
    kindred = all(any(map(node.fullmatch, body.column(j, SAMPLE))) for j in (0, 1))
    if not is_series(first[:1]) or not kindred or (stem and len(first) > 2 and body.numeric(2)):
        return SHOWN
    uses, ends = body.uses(slice(2)), body.cells[:, :2]
    following = f"{stem}{int(first[0][-1]) + 2}"
    apart = not uses[table.cells[0, :2]].any() and following not in body.column(0) + body.column(1)
    floats = any(all("." in cell for cell in body.column(j, SAMPLE)) for j in range(body.width))
    doubled = table.separator != " " and (ends == table.cells[0, :2]).all(axis=1).any()
    only_double = doubled and len(np.unique(ends @ [len(table.words), 1])) == len(body)
    return OPEN if apart or (len(body) > 2 and only_double) or (len(body) > 4 and floats) else HINT
