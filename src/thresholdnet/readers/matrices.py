"""Square matrices in a table, with labels above, at the left, on both sides or on neither."""

from collections import Counter
from collections.abc import Sequence

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_ENTRIES, check_size
from thresholdnet.readers.numerals import MISSING, Ratio, is_number, read_weights
from thresholdnet.readers.settings import Settings
from thresholdnet.readers.tables import Row, Table
from thresholdnet.wording import counted, quoted


def read_matrix(table: Table, settings: Settings) -> Arcs:
    above = has_column_labels(table) if settings.header is None else settings.header
    body = table.without_first() if above else table
    if not body.rows:
        raise InputError(f"{table.where(0)}: there are labels but no rows of numbers")
    left = _has_row_labels(table, body, above)
    n = _order(body, left)
    names = _labels(body.column(0), body.lines, "row") if left else None
    columns = _column_labels(table, n) if above else None
    cells = [cell for row in body.rows for cell in row[left:]]
    weights, notes = read_weights(
        cells,
        lambda k: f"{body.where(k // n)}, column {k % n + left + 1}",
        settings.decimal,
        table.separator,
    )
    order = _matched(columns, names, table) if columns and names else range(n)
    naming = "with labels" if left or above else "whose nodes are numbered from 1"
    notes = [f"A {n} by {n} matrix {naming}.", *table.notes, *notes]
    return dense_arcs(names or columns or [str(i + 1) for i in range(n)], weights, order, notes)


def dense_arcs(
    names: Sequence[str], entries: Sequence[Ratio], columns: Sequence[int], notes: list[str]
) -> Arcs:
    """The positive `entries`, given row by row. Column j belongs to node `columns[j]`."""
    n = len(names)
    kept = [k for k, (numerator, _) in enumerate(entries) if numerator]
    sources, targets = [columns[k % n] for k in kept], [k // n for k in kept]
    return Arcs(names, sources, targets, [entries[k] for k in kept], notes, is_matrix=True)


def has_column_labels(table: Table) -> bool:
    """Whether the first row is a header, given that the table is a matrix."""
    first, n = table.rows[0], len(table.rows) - 1
    if n and (labels_match(table) and not (is_number(first[0]) and len(first) > n)):
        return True
    if all(map(is_number, first)):
        return len(first) == n > 1 and counts_up(first)
    return _mostly_text(first[1:] or first) or (
        len(first) == n
        and not is_number(first[0])
        and all(is_number(row[0]) for row in table.rows[1:])
    )


def labels_match(table: Table) -> bool:
    """Whether the first row ends in the labels that start the other rows, which are numbers."""
    labels, first = table.without_first().column(0), table.rows[0]
    return (
        len(first) - len(labels) in (0, 1)
        and table.without_first().width == len(labels) + 1
        and set(first[-len(labels) :]) == set(labels)
        and not _mostly_text(table.rows[-1][1:])
    )


def counts_up(row: Row) -> bool:
    return any(row == tuple(str(start + j) for j in range(len(row))) for start in (0, 1))


def _mostly_text(cells: Sequence[str]) -> bool:
    return 2 * sum(not is_number(c) and c.lower() not in MISSING for c in cells) > len(cells)


def _has_row_labels(table: Table, body: Table, above: bool) -> bool:
    if above and (not table.rows[0][0] or body.width == len(body.rows) + 1):
        return True
    return _mostly_text(body.column(0))


def _order(body: Table, left: bool) -> int:
    n = len(body.rows)
    square = any(len(row) == n + left for row in body.rows)
    body.require_width(n + left if square else body.width)
    if not square:
        raise InputError(
            f"{body.where(0)}: the matrix is not square, with {counted(n, 'row')} "
            f"of {counted(body.width - left, 'number')}"
        )
    check_size(n * n, MAX_ENTRIES, "entries")
    return n


def _column_labels(table: Table, n: int) -> list[str]:
    header = table.rows[0]
    header = header[:-1] if len(header) == n + 1 and not header[-1] else header
    if len(header) not in (n, len(table.rows[1])):
        raise InputError(
            f"{table.where(0)}: the header is ragged, with {counted(len(header), 'cell')} "
            f"above {counted(n, 'column')} of numbers"
        )
    return _labels(header[-n:], [table.lines[0]] * n, "column")


def _labels(cells: Sequence[str], lines: Sequence[int], side: str) -> list[str]:
    seen: Counter[str] = Counter()
    for cell, line in zip(cells, lines, strict=True):
        seen[cell] += 1
        if not cell:
            raise InputError(f"line {line}: a {side} has no label")
        if seen[cell] > 1:
            raise InputError(f"line {line}: two {side}s are labelled {quoted(cell)}")
    return list(cells)


def _matched(columns: list[str], rows: list[str], table: Table) -> Sequence[int]:
    """The row that has the label of each column."""
    index = {name: i for i, name in enumerate(rows)}
    if counts_up(tuple(rows)) and columns in ([f"{c}{name}" for name in rows] for c in "VX"):
        return range(len(rows))  # the labels that R gives a matrix
    folded = {name.casefold(): name for name in rows}
    if len(folded) == len(rows) and {name.casefold() for name in columns} == set(folded):
        return [index[folded[name.casefold()]] for name in columns]
    for name in columns:
        if name not in index:
            raise InputError(f"{table.where(0)}: column {quoted(name)} has no row with that label")
    return [index[name] for name in columns]
