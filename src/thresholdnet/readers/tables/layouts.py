"""Whether a table is an edge list, a matrix or an adjacency list."""

import re

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import HINT, NONE, OPEN, SHOWN, Reading, weigh
from thresholdnet.readers.numerals import LOGICAL, MISSING, counts_up, is_number, is_whole
from thresholdnet.readers.tables.edge_lists import is_declared
from thresholdnet.readers.tables.headings import ROLE, commented_header, is_edge_header, matching
from thresholdnet.readers.tables.matrices import find_labels, labels_match, mostly_text
from thresholdnet.readers.tables.sheets import SAMPLE
from thresholdnet.readers.tables.table import Table, key
from thresholdnet.wording import counted

SHARE = re.compile(r"0[.,]0*[1-9]|\d\.\d+e-")  # no name for a node


def find_layout(table: Table) -> str:
    first = table.row(0)
    third = "node3" in map(key, first)
    if table.width < 2:
        lone = len(table) == 1 + mostly_text(first) and is_number(table.row(-1)[0])
        return "matrix" if lone else "edges"
    headed = is_edge_header(first) and not third and not labels_match(table)
    if headed or commented_header(table) or is_declared(table) or first[-1].startswith("{"):
        return "edges"
    matrix, edges = _evidence(table)
    size = f"{counted(len(table), 'row')} of {table.width:,}"
    if matrix == edges == NONE:
        raise InputError(
            f"{table.where(0)}: the matrix is not square, with {size}; pass --layout edges if "
            "each row is an edge, --layout adjacency if it is a node and its neighbours, or "
            "--layout matrix with --header or --no-header if numbers label the columns or the rows"
        )
    readings = [
        Reading("edges", edges, "an edge list", "--layout edges"),
        Reading("matrix", matrix, "a matrix", "--layout matrix"),
        Reading("adjacency", _lists(table), "an adjacency list", "--layout adjacency"),
    ]
    return weigh(f"{table.where(0)}: the table of {size}", readings, table.notes)


def _evidence(table: Table) -> tuple[int, int]:
    """Return the evidence for a matrix, and that for an edge list. Four or more columns of numbers
    are not edges unless the file says so, and nobody calls a node 0.25."""
    first, wide = table.row(0), table.width > 3
    above, left = find_labels(table)
    body = table.body if above and len(table) > 1 else table
    rows = [body.row(k) for k in range(min(len(body), 4))]
    entries = [body.column(j, SAMPLE) for j in range(left, min(left + 2, table.width))]
    numeric = not any(map(mostly_text, [*entries, rows[-1][left:]]))
    square = numeric and len(body) == table.width - left
    if square and above and left and (not first[0] or labels_match(table)):
        return SHOWN, NONE
    if wide:
        measured = above and any(re.fullmatch("weight|time.*", key(cell)) for cell in first)
        measured = measured or (above and not square and len(matching(ROLE, first)) > 1)
        spaced = table.separator == " " and not above and not any(map(is_number, rows[0][2:]))
        return OPEN if square else NONE, OPEN if measured or not (numeric or spaced) else NONE
    ends = [cell for row in rows for cell in row[left:2]]
    fractions = any(is_number(cell) and not is_whole(cell.lstrip("+-−")) for cell in ends)
    if square and len(body) > 1 and not (left and body.numeric(0)):
        if fractions or all(row[left + k].lower() in MISSING for k, row in enumerate(rows)):
            return OPEN, NONE
        cells = [cell.lower() for row in rows for cell in row[left:]]
        named = left or not above or mostly_text(first) or table.headed
        if named and all(is_number(cell) or cell in LOGICAL for cell in cells):
            return OPEN, OPEN
    shares = any(SHARE.match(cell) for j in (0, 1) for cell in table.column(j, 50))
    edges = NONE if shares and all(map(is_number, table.row(-1))) else OPEN
    if square and above and left and first[1:] == rows[0][:1]:  # of one entry
        return OPEN, edges
    return _below_numbers(table) if len(table) == table.width + 1 else NONE, edges


def _below_numbers(table: Table) -> int:
    """Return the evidence that a first row like '0 1 2' labels a matrix, and is no edge."""
    first, *rows = map(table.row, range(len(table)))
    cells = {cell for row in rows for cell in row}
    if not all(map(is_number, cells.union(first))) or not all(map(str.isdecimal, first)):
        return NONE
    floats = not all(cell.isdecimal() for row in rows for cell in row[:2])
    odd = floats or any(row[2:] == ("0",) for row in rows)  # for edges
    if odd and (counts_up(first) or cells.isdisjoint(first)):
        return OPEN
    return HINT if cells <= {"0", "1"} else NONE


def _lists(table: Table) -> int:
    """Return the evidence for an adjacency list, in which every node starts one row, and none is
    listed twice in a row."""
    heads, uses = table.uses(0), table.uses(slice(None))
    if table.width < 3 or len(table) <= table.width or (heads != (uses > 0)).any():
        return NONE
    if any(len(set(row)) < len(row) for row in table.cells[:SAMPLE].tolist()):
        return NONE
    return HINT if table.numeric(2) else OPEN
