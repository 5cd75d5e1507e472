"""Square matrices in a table, with labels above, at the left, on both sides or on neither."""

from collections.abc import Sequence

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import NONE, OPEN, SHOWN, Reading, weigh
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_ENTRIES, check_size
from thresholdnet.readers.numerals import LOGICAL, MISSING, counts_up, is_number, read_weights
from thresholdnet.readers.tables.sheets import SAMPLE
from thresholdnet.readers.tables.table import Table, is_series, key
from thresholdnet.reading_options import Settings
from thresholdnet.wording import counted, quoted


def read_matrix(table: Table, settings: Settings) -> Arcs:
    above, left = find_labels(table)
    body = table.body if above else table
    if (n := len(body)) != table.width - left or not n:
        raise InputError(
            f"{table.where(0)}: the matrix is not square, with {counted(n, 'row')} of "
            f"{counted(table.width - left, 'number')}; pass --header or --no-header if numbers "
            "label its columns or its rows"
        )
    check_size(n * n, MAX_ENTRIES, "entries")
    rows = _labels(body.column(0), body, "row") if left else None
    columns = _labels(table.row(0)[left:], table, "column") if above else None
    order = _matched(columns, rows, table) if columns and rows else range(n)
    naming = "with labels" if left or above else "whose nodes are numbered from 1"
    notes = [f"A {n} by {n} matrix {naming}.", *table.notes]

    def where(k: int) -> str:
        return f"{body.where(k // n)}, column {k % n + left + 1}"

    words = [LOGICAL.get(word.lower(), word) for word in table.words]
    cells = body.cells[:, int(left) :].ravel()
    entries = read_weights(words, cells, where, settings, notes, table.separator, matrix=True)
    targets, sources = np.divmod(kept := np.flatnonzero(entries[:, 0]), n)
    names = rows or columns or [str(i + 1) for i in range(n)]
    sources = np.asarray(order)[sources]
    return Arcs(names, sources, targets, entries[kept], notes, is_matrix=True, form="a matrix")


def find_labels(table: Table) -> tuple[bool, bool]:
    """Return whether labels stand above and at the left, given that the table is a matrix."""
    if (above := table.headed) is None:
        readings = [Reading(True, _evidence(table), "labels", "--header")]
        readings += [Reading(False, OPEN, "entries of the matrix", "--no-header")]
        above = weigh(f"{table.where(0)}: {table.shown(0)}", readings, [])
    side = (table.body if above else table).column(0, SAMPLE)
    spare = table.width == len(table) - above + 1  # there is one column too many
    numbered = spare and (table.headed is False or (len(side) > 3 and counts_up(side)))
    return above, (above and (spare or not table.row(0)[0])) or numbered or mostly_text(side)


def _evidence(table: Table) -> int:
    first, n = table.row(0), len(table)
    lone = n == 2 and mostly_text(first[:1]) and first[1:] == table.row(1)[:1]
    if mostly_text(first[1:] or first) or lone:
        return SHOWN
    if n == table.width + 1:
        return SHOWN if counts_up(first) or mostly_text(first[:1]) else NONE
    diagonal = {table.words[code].lower() for code in table.cells.diagonal()}
    gaps = n == table.width and diagonal <= MISSING
    if labels_match(table):
        return OPEN if gaps else SHOWN
    if n == table.width > 3 and counts_up(first) and counts_up(table.column(0)):
        return OPEN  # a corner of 0, as MATLAB and NumPy must write it
    return SHOWN if not first[0] and not gaps and is_series(first) else NONE


def labels_match(table: Table) -> bool:
    """Return whether the first row ends in the labels that start the other, numeric rows."""
    corner, *labels = table.row(0)
    if not 0 < len(labels) == len(table) - 1 or is_number(corner) or mostly_text(table.row(-1)[1:]):
        return False
    alone = len(labels) == 1 and bool(corner) and is_number(labels[0])
    return not alone and sorted(set(labels)) == sorted(table.body.column(0))


def mostly_text(cells: Sequence[str]) -> bool:
    entries = (is_number(c) or c.lower() in MISSING or c.lower() in LOGICAL for c in cells)
    return 2 * sum(entries) < len(cells)


def _labels(cells: Sequence[str], table: Table, side: str) -> list[str]:
    seen: set[str] = set()
    for k, cell in enumerate(cells):
        if not cell or cell in seen:
            cause = f"two {side}s are labelled {quoted(cell)}" if cell else f"a {side} has no label"
            raise InputError(f"{table.where(k * (side == 'row'))}: {cause}; give each its own")
        seen.add(cell)
    return list(cells)


def _matched(columns: list[str], rows: list[str], table: Table) -> Sequence[int]:
    """Return the row that has each column's label. R respells labels, as V1, X10 or New.York."""
    for spell in (str, str.casefold, key, lambda name: key(name).lstrip("vx")):
        index = {spell(name): i for i, name in enumerate(rows)}
        if len(index) == len(rows) and set(map(spell, columns)) == set(index):
            return [index[spell(name)] for name in columns]
    named = mostly_text(rows) or table.row(0)[0] == "Row"  # as MATLAB heads the names of rows
    if named and is_series(tuple(columns)):
        table.notes.append("The columns are taken in the order of the rows.")
        return range(len(rows))
    raise InputError(
        f"{table.where(0)}: column {quoted(next(c for c in columns if c not in rows))} has no row "
        "with that label; label both sides alike, or pass --layout edges if each row is an edge"
    )
