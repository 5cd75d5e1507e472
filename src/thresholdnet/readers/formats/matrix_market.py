"""Matrix Market files, read as text so that decimals stay exact and errors have a line."""

import re
from dataclasses import replace

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.numerals import read_weights
from thresholdnet.readers.tables.sheets import Row, Sheet, read_sheet
from thresholdnet.readers.tables.table import Table, rectangular
from thresholdnet.reading_options import Settings
from thresholdnet.wording import counted, quoted

BANNER = re.compile(r"^[^\S\n]*%%?[^\S\n]*MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
SUPPORTED = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)
TWICE = "the file is symmetric but lists this entry twice; write general in its banner"
NO_SIZE = "correct it, or pass --layout edges if it is missing and each row is an edge"


def read_matrix_market(text: str, settings: Settings) -> Arcs | None:
    """Nothing, if there is no banner, or no size line and the user says that the rows are edges."""
    if not (banner := BANNER.search(text, 0, 2000)):
        return None
    storage, field, symmetry, sheet = _parts(text, banner)
    size, start = sheet.rows[0], sheet.lines[0]
    listed = len(sheet.rows) - 1 + len(sheet.tail) // len(sheet.rows[-1])
    if settings.layout == "edges" and storage != "array" and size != (*size[:1] * 2, str(listed)):
        return None
    n, count = _size(size, f"line {start}", storage == "array", symmetry == "symmetric")
    width = 1 if storage == "array" else 2 if field == "pattern" else 3
    # A row of the right length goes first, so that even a file with no entries is a table.
    body = rectangular(replace(sheet, rows=[("",) * width, *sheet.rows[1:]]), width=width).body
    if len(body) != count:
        raise InputError(
            f"line {start}: the size line promises {count:,} entries, but the file has "
            f"{len(body):,}; {NO_SIZE}"
        )
    if storage != "array":
        i, j = _indices(body, n).T
    else:
        j, i = np.triu_indices(n) if symmetry == "symmetric" else np.indices((n, n)).reshape(2, -1)
    notes = [f"A {n} by {n} matrix in Matrix Market format ({storage}, {field}, {symmetry})."]
    weights = None
    if field != "pattern":
        cells = body.words, body.cells[:, -1]
        weights = read_weights(*cells, body.where, settings, notes, matrix=True)
    if symmetry == "symmetric":  # one triangle is stored
        if len(twice := np.flatnonzero((i > j) & np.isin(j * n + i, i * n + j))):
            raise InputError(f"{body.where(twice[-1])}: {TWICE}")
        weights = None if weights is None else np.concatenate([weights, weights[i != j]])
        i, j = np.concatenate([i, j[i != j]]), np.concatenate([j, i[i != j]])
    names = [str(k + 1) for k in range(n)]
    return Arcs(names, j, i, weights, notes, is_matrix=True, form="a Matrix Market file")


def _parts(text: str, banner: re.Match[str]) -> tuple[str, str, str, Sheet]:
    """Return the three words of the banner, and the rows below it."""
    start, words = text.count("\n", 0, banner.start()) + 1, banner[1].lower().split()
    if len(words) != len(SUPPORTED) or words[1:3] == ["array", "pattern"]:
        raise InputError(f"line {start}: expected a banner like 'matrix coordinate real general'")
    for word, choices in zip(words, SUPPORTED, strict=True):
        if word not in choices:
            cause = f"a network is {' or '.join(choices)}, not {quoted(word)}"
            raise InputError(f"line {start}: {cause}; save the absolute values of a matrix")
    below = "\n" * (start - 1) + re.sub("%.*", "", text[banner.end() :])
    if not below.strip():
        raise InputError(f"line {start}: no size line follows the banner")
    return words[1], words[2], words[3], read_sheet(below, " ", any)


def _size(size: Row, where: str, dense: bool, symmetric: bool) -> tuple[int, int]:
    """Return the order of the matrix and the number of entries listed."""
    if len(size) != (2 if dense else 3) or not all(c.isdecimal() and len(c) < 100 for c in size):
        wanted = "rows and columns" if dense else "rows, columns and entries"
        raise InputError(f"{where}: the size line must give the numbers of {wanted}; {NO_SIZE}")
    n, m = int(size[0]), int(size[1])
    if n != m:
        cause = f"the matrix is not square, with {counted(n, 'row')} of {m:,} by its size line"
        raise InputError(f"{where}: {cause}; {NO_SIZE}")
    check_size(n, MAX_NODES, "nodes", where)
    count = int(size[2]) if not dense else n * (n + 1) // 2 if symmetric else n * n
    check_size(count, MAX_ENTRIES, "entries", where)
    return n, count


def _indices(body: Table, n: int) -> np.ndarray:
    numbers = [int(word) - 1 if word.isdecimal() and len(word) < 19 else -1 for word in body.words]
    indices: np.ndarray = np.array(numbers)[body.cells[:, :2]]
    for k, j in np.argwhere((indices < 0) | (indices >= n))[:1]:
        raise InputError(
            f"{body.where(k)}: the index {quoted(body.row(k)[j])} is not from 1 to {n}"
        )
    return indices
