"""Whether a table is an edge list or a matrix."""

import re

from thresholdnet.errors import InputError
from thresholdnet.readers.declarations import declaration
from thresholdnet.readers.edge_lists import commented_header, is_edge_header
from thresholdnet.readers.matrices import counts_up, has_column_labels, labels_match
from thresholdnet.readers.numerals import is_number, is_whole
from thresholdnet.readers.tables import Row, Table
from thresholdnet.wording import counted

SHARE = re.compile(r"0[.,]0*[1-9]")  # no name for a node
CHOOSE = "pass --layout edges or --layout matrix"


def is_matrix(table: Table, header: bool | None) -> bool:
    """A table that reads well in both ways is refused."""
    first, declared = table.rows[0], declaration(table.comments)
    if is_edge_header(first) or commented_header(table) or declared.konect or declared.edges:
        return False
    if len(table.rows) > 1 and not is_number(first[0]) and _is_labelled(table):
        return True
    if first[-1].startswith("{") or table.width < 2:
        return False
    if table.width > 3:
        return _is_wide_matrix(table, header)
    if _is_small_matrix(table, header):
        return True
    if all(map(is_number, table.rows[-1])) and any(
        SHARE.match(c) for row in table.rows[:50] for c in row[:2]
    ):
        raise _neither(table)
    return False


def _is_labelled(table: Table) -> bool:
    if not table.rows[0][0] and len(table.rows) == len(table.rows[0]):
        return True
    return labels_match(table) and (table.width > 2 or not is_number(table.rows[0][-1]))


def _is_wide_matrix(table: Table, header: bool | None) -> bool:
    """Rows of four or more cells are edges only if the file or the user says so."""
    n, width = len(table.rows), table.width
    if abs(n - width) <= 1 and (header or sum(map(is_number, table.rows[-1])) >= width - 2):
        return True
    if not table.rows[0][0] and all(map(is_number, table.rows[-1][1:])):
        return True
    raise _neither(table)


def _neither(table: Table) -> InputError:
    n, width = len(table.rows), table.width
    table.require_width(width)
    return InputError(
        f"{table.where(0)}: the matrix is not square, with {counted(n, 'row')} of {width:,}; "
        "if these are edges, head the columns source and target, or pass --layout edges"
    )


def _is_small_matrix(table: Table, header: bool | None) -> bool:
    if len(table.rows) > 4:
        return False
    if header is None:
        header = has_column_labels(table) and not _is_numbered_edge(table)
    body = table.without_first() if header else table
    n = len(body.rows)
    left = body.width == n + 1 and not any(is_number(row[0]) for row in body.rows)
    entries = [row[left:] for row in body.rows]
    if n < 2 or not all(map(is_number, entries[0][:2])):
        return False
    if body.width - left == n and _holds_fractions([row[: 2 - left] for row in entries]):
        return True
    if all(len(row) == n and all(map(is_number, row)) for row in entries):
        raise InputError(
            f"{body.where(0)}: {n} rows of {n} numbers are ambiguous, "
            f"since they may be {n} edges or a matrix; {CHOOSE}"
        )
    return False


def _is_numbered_edge(table: Table) -> bool:
    """'0 1' is an edge, unless the rows below it have a zero weight or a fraction for a node."""
    below = table.rows[1:]
    zero_weight = any(row[2:] == ("0",) for row in below)
    fractions = _holds_fractions([row[:2] for row in below])
    return counts_up(table.rows[0]) and not zero_weight and not fractions


def _holds_fractions(rows: list[Row]) -> bool:
    """Nobody calls a node 0.25."""
    return any(is_number(c) and not is_whole(c.lstrip("+-−")) for row in rows for c in row)
