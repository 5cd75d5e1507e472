"""The row and the column of totals that a spreadsheet, R or pandas adds to a labelled matrix."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import isclose

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.numerals import MISSING, is_number, ratio
from thresholdnet.readers.tables.table import Table, is_series
from thresholdnet.wording import quoted


def without_totals(table: Table) -> Table:
    """Drop a last row or column of totals, known by their sums, if a square matrix is left."""
    if min(len(table), table.width) < 3 or abs(len(table) - table.width) > 1:
        return table
    top, side = table.row(0), table.column(0)
    row, column = len(table) >= table.width, table.width >= len(table)
    labels = ([side[-1]] if row else []) + ([top[-1]] if column else [])
    body = table.cells[1:, 1:]
    if len(table) == table.width + 1 > 3 and table.body.numeric(0):  # the rows have no labels
        column, labels, body = True, [top[-1]], table.cells[1:]
    if len(table) - row < 3 or any(map(is_number, labels)) or (is_series(top[1:]) and column):
        return table
    lines = [*(body.T if row else ()), *(body if column else ())]
    for decimal in ("point", "comma"):
        with suppress(InputError, OverflowError):
            if all(_adds_up([table.words[code] for code in line], decimal) for line in lines):
                which = "row and column" if row and column else "row" if row else "column"
                table.notes.append(f"Left out as totals: the last {which}, {quoted(labels[0])}.")
                height, width = len(table) - row, table.width - column
                cells = np.ascontiguousarray(table.cells[:height, :width])
                rest = replace(table, cells=cells, lines=table.lines[:height])
                return rest if row and column else without_totals(rest)
    return table


def _adds_up(cells: Sequence[str], decimal: str) -> bool:
    ratios = [(0, 1) if cell.lower() in MISSING else ratio(cell, decimal) for cell in cells]
    *parts, total = (top / bottom for top, bottom in ratios)
    return isclose(sum(parts), total, rel_tol=1e-6)
