"""Matrix Market files, read as text so that decimals stay exact and errors have a line."""

import re
from dataclasses import replace

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.numerals import read_weights
from thresholdnet.readers.settings import Settings
from thresholdnet.readers.tables import Table
from thresholdnet.wording import counted, quoted

BANNER = re.compile(r"^[^\S\n]*%%?[^\S\n]*MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
SUPPORTED = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "pattern"),
    ("general", "symmetric"),
)


def is_matrix_market(text: str) -> bool:
    return BANNER.search(text, 0, 2000) is not None


def read_matrix_market(text: str, settings: Settings) -> Arcs:
    storage, field, symmetry, table = _parts(text)
    n, count = _size(table, storage == "array", symmetry == "symmetric")
    body = table.without_first()
    body.require_width(1 if storage == "array" else 2 if field == "pattern" else 3)
    if len(body.rows) != count:
        raise InputError(
            f"{table.where(0)}: the size line promises {count:,} entries, "
            f"but the file has {len(body.rows):,}"
        )
    if storage == "array":
        cells = [(i, j) for j in range(n) for i in range(j if symmetry == "symmetric" else 0, n)]
        rows, columns = [i for i, _ in cells], [j for _, j in cells]
    else:
        rows, columns = _indices(body, 0, n), _indices(body, 1, n)
    notes = [f"A {n} by {n} matrix in Matrix Market format ({storage}, {field}, {symmetry})."]
    arcs = Arcs([str(i + 1) for i in range(n)], columns, rows, None, notes, is_matrix=True)
    if field != "pattern":
        weights, more = read_weights(body.column(-1), body.where, settings.decimal)
        arcs = replace(arcs, weights=weights, notes=notes + more)
    return _both_triangles(arcs, body) if symmetry == "symmetric" else arcs


def _parts(text: str) -> tuple[str, str, str, Table]:
    """The three words of the banner, and the rows below it."""
    banner = BANNER.search(text)
    assert banner is not None
    start, words = text.count("\n", 0, banner.start()) + 1, banner[1].lower().split()
    if len(words) != len(SUPPORTED) or words[1:3] == ["array", "pattern"]:
        raise InputError(f"line {start}: expected a banner like 'matrix coordinate real general'")
    for word, choices in zip(words, SUPPORTED, strict=True):
        if word not in choices:
            raise InputError(
                f"line {start}: a network is {' or '.join(choices)}, not {quoted(word)}"
            )
    check_size(text.count("\n"), 2 * MAX_ENTRIES, "lines")
    cells = [tuple(line.partition("%")[0].split()) for line in text[banner.end() :].split("\n")]
    lines = [k for k, row in enumerate(cells, start) if row]
    if not lines:
        raise InputError(f"line {start}: no size line follows the banner")
    return words[1], words[2], words[3], Table([row for row in cells if row], lines, " ")


def _size(table: Table, dense: bool, symmetric: bool) -> tuple[int, int]:
    """The order of the matrix and the number of entries listed."""
    size, where = table.rows[0], table.where(0)
    if len(size) != (2 if dense else 3) or not all(c.isdecimal() and len(c) < 100 for c in size):
        wanted = "rows and columns" if dense else "rows, columns and entries"
        raise InputError(f"{where}: the size line must give the numbers of {wanted}")
    n, m = int(size[0]), int(size[1])
    if n != m:
        raise InputError(f"{where}: the matrix is not square, with {counted(n, 'row')} of {m:,}")
    check_size(n, MAX_NODES, "nodes", where)
    count = int(size[2]) if not dense else n * (n + 1) // 2 if symmetric else n * n
    check_size(count, MAX_ENTRIES, "entries", where)
    return n, count


def _indices(body: Table, j: int, n: int) -> list[int]:
    cells = body.column(j)
    indices = [int(cell) - 1 if cell.isdecimal() and len(cell) < 20 else -1 for cell in cells]
    for k, index in enumerate(indices):
        if not 0 <= index < n:
            raise InputError(f"{body.where(k)}: the index {quoted(cells[k])} is not from 1 to {n}")
    return indices


def _both_triangles(arcs: Arcs, body: Table) -> Arcs:
    """A symmetric file stores one triangle. An entry stored in both would count twice."""
    pairs = list(zip(arcs.sources, arcs.targets, strict=True))
    off_diagonal = [k for k, (j, i) in enumerate(pairs) if i != j]
    upper = {(i, j) for j, i in pairs if i < j}
    for k in off_diagonal:
        if pairs[k] in upper:
            raise InputError(f"{body.where(k)}: the file is symmetric but lists this entry twice")
    return replace(
        arcs,
        sources=[*arcs.sources, *(pairs[k][1] for k in off_diagonal)],
        targets=[*arcs.targets, *(pairs[k][0] for k in off_diagonal)],
        weights=arcs.weights and [*arcs.weights, *(arcs.weights[k] for k in off_diagonal)],
    )
