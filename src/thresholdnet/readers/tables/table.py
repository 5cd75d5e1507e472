"""From a sheet to a rectangular table: titles, margins, and a first row of another length."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, dropwhile

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.numerals import coded, distinct, is_number
from thresholdnet.readers.tables.sheets import SAMPLE, IsHeader, Row, Sheet, commonest, split
from thresholdnet.wording import counted, quoted

MAX_TITLE_ROWS = 20
ROW_NAMES = re.compile(r"|unnamed\d+|index")  # the headings that R and pandas give them
RAGGED = "give each row as many, with quotes round names that hold a space or the separator"


@dataclass(frozen=True)
class Table:
    words: list[str]  # the distinct cells
    cells: np.ndarray  # each as its place among the words
    lines: np.ndarray  # the line on which each row starts
    separator: str
    notes: list[str]  # how it was read, so far
    comments: Sequence[str] = ()  # those above the first row
    headed: bool | None = None  # whether the first row holds headings, if that is settled

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    @property
    def body(self) -> "Table":
        return replace(self, cells=self.cells[1:], lines=self.lines[1:])

    def where(self, k: int) -> str:
        return f"{'line' if self.separator else 'row'} {self.lines[k]}"

    def row(self, k: int) -> Row:
        return tuple(self.words[code] for code in self.cells[k].tolist())

    def shown(self, k: int) -> str:
        return quoted((self.separator if self.separator.strip() else " ").join(self.row(k)))

    def column(self, j: int, limit: int | None = None) -> list[str]:
        return [self.words[code] for code in self.cells[:limit, j].tolist()]

    def commented_rows(self) -> Iterator[Row]:
        """Yield the comments above the table that have a cell for each column, nearest first.

        Only the nearest may be split at spaces, since any prose has some number of words.
        """
        lines = [line for line in self.comments[-MAX_TITLE_ROWS:] if key(line)]
        for k, line in enumerate(reversed(lines)):
            for separator in (",", self.separator):
                row = split(line.lstrip("#% \t").rstrip(separator), separator)
                if len(row) == self.width and (separator != " " or k == 0):
                    yield row

    def numeric(self, j: int) -> bool:
        return all(map(is_number, self.column(j, SAMPLE)))

    def is_sorted(self) -> bool:
        """Return whether the first column rises or falls, from its first row on."""
        cells = [cell.zfill(20) if cell.isdecimal() else cell for cell in self.column(0, SAMPLE)]
        return len(set(cells)) > 2 and sorted(cells) in (cells, cells[::-1])

    def uses(self, columns: int | slice) -> np.ndarray:
        """Return how often each word stands in these columns."""
        return np.bincount(self.cells[:, columns].ravel(), minlength=len(self.words))


def key(heading: str) -> str:
    """Return a column's heading without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", heading).casefold()


def is_series(row: Row) -> bool:
    """Return whether these are the headings that a program makes up, after any that stand above row
    names: V1, V2 or 0, 1 or Var1, Var2."""
    row = tuple(dropwhile(lambda cell: ROW_NAMES.fullmatch(key(cell)), row))
    start = re.fullmatch(r"(?i)((?:[vx]|var|col(?:umn)?|field)?[ _]?)([01])", "".join(row[:1]))
    if not start or row[0] == "1":
        return False
    return all(cell == f"{start[1]}{k}" for k, cell in enumerate(row, int(start[2])))


def rectangular(
    sheet: Sheet, headed: bool | None = None, way: str = RAGGED, width: int = 0
) -> Table:
    rows, lines = sheet.rows, np.array(sheet.lines)
    width = width or commonest(map(len, rows))
    if set(map(len, rows)) != {width}:
        k = next(k for k, row in enumerate(rows) if len(row) != width)
        raise InputError(
            f"line {lines[k]}: the row is ragged, with {counted(len(rows[k]), 'cell')} where "
            f"{width} are expected; {way}"
        )
    if isinstance(sheet.tail, np.ndarray):
        numbers, _, ranks = distinct(sheet.tail)
        words, codes = coded(chain(chain.from_iterable(rows), map(str, numbers.tolist())))
        codes = np.concatenate([codes[: -len(numbers)], codes[-len(numbers) :][ranks]])
    else:
        words, codes = coded(chain(chain.from_iterable(rows), sheet.tail))
    cells = codes.reshape(-1, width)
    lines = np.concatenate([lines, lines[-1] + 1 + np.arange(len(cells) - len(rows))])
    above = [line.strip() for k, line in sheet.comments if k < lines[0]]
    return Table(words, cells, lines, sheet.separator, sheet.notes, above, headed)


def tabulate(sheet: Sheet, is_header: IsHeader, header: bool | None, way: str = RAGGED) -> Table:
    """The table in a sheet. Whatever stands above a row that `is_header` is a title."""
    sheet = _without_margins(_without_titles(sheet, is_header))
    _refuse_commented_rows(sheet)
    first, *rest = sheet.rows
    width = commonest(map(len, rest)) or len(first)
    if len(first) == width + 1 and not first[-1]:
        first = first[:-1]
    elif len(first) != width and header and all(map(str.isdecimal, first)):
        sheet.notes.append(f"Line {sheet.lines[0]} is skipped as a line of counts.")
        return rectangular(replace(sheet, rows=rest, lines=sheet.lines[1:]), False, way)
    elif len(first) == width - 1 and (
        _heads_named_rows(sheet, 0, is_header) if header is None else header
    ):
        first, header = ("", *first), True
    elif len(first) == width - 1 or (len(first) != width and "".join(first).isdecimal()):
        way = f"pass --header if line {sheet.lines[0]} holds counts or heads named rows; or {way}"
    return rectangular(replace(sheet, rows=[first, *rest]), header, way)


def _heads_named_rows(sheet: Sheet, k: int, is_header: IsHeader) -> bool:
    """Return whether row k is a header with no cell above the row names, as R writes it."""
    row, below = sheet.rows[k], sheet.rows[k + 1 : k + 1 + max(SAMPLE, len(sheet.rows[k]))]
    names = [other[0] for other in below]
    if not below or len(below[0]) != len(row) + 1 or not all(row):
        return False
    if len(row) == 1 and (len(below) > 1 or not is_number(below[0][1])):
        return False  # a title, unless the matrix has one entry
    if len(row) < 3 and is_number(row[0]) and sheet.lines[k] not in sheet.quoting:
        return False  # a count, or an edge that lacks its weight
    labels = set(map(key, names)) == set(map(key, row))
    words = is_header(row) and not is_number(below[0][1])
    numbered = all(map(str.isdecimal, names)) and (sheet.lines[k + 1] in sheet.quoting or words)
    made_up = is_series(row) and row[0] != "0"
    return len(set(names)) == len(names) and (labels or numbered or made_up)


def _refuse_commented_rows(sheet: Sheet) -> None:
    """Refuse a line like '#tag,b', which may be a comment or an edge from the node #tag."""
    for k, line in sheet.comments:
        row = split(line, sheet.separator) if re.match(r"\s*[#%]\w", line) else ()
        inside = k > sheet.lines[0] or any(cell[:1] in ("#", "%") for cell in row[1:])
        if inside and len(row) == len(sheet.rows[-1]) > 1:
            raise InputError(
                f"line {k}: {quoted(row[0])} may be a name or start a comment; put a name in "
                f"double quotes, or a space after the {row[0][0]} of a comment"
            )


def _without_margins(sheet: Sheet) -> Sheet:
    """Drop the columns at either side that are empty in every row."""
    if all(row[0] and row[-1] for row in sheet.rows):
        return sheet
    left = min(next(j for j, cell in enumerate(row) if cell) for row in sheet.rows)
    right = max(map(_extent, sheet.rows))
    return replace(sheet, rows=[row[left:right] for row in sheet.rows])


def _extent(row: Row) -> int:
    return next(j for j in range(len(row), 0, -1) if row[j - 1])


def _without_titles(sheet: Sheet, is_header: IsHeader) -> Sheet:
    top = range(min(len(sheet.rows), MAX_TITLE_ROWS + 1))
    heads = (k for k in top if is_header(sheet.rows[k]) or _has_corner(sheet.rows, k))
    count = next(heads, None)
    if count is None or any(_is_data_above(sheet.rows, k, count) for k in range(count)):
        data = (k for k in top if _heads_named_rows(sheet, k, is_header) or not _is_title(sheet, k))
        count = next(data, 0)
    if not count:
        return sheet
    first, last = sheet.lines[0], sheet.lines[count - 1]
    which = f"Line {first} is" if count == 1 else f"Lines {first} to {last} are"
    titles = [(sheet.lines[k], " ".join(sheet.rows[k]).strip()) for k in range(count)]
    sheet.notes.append(f"{which} skipped as a title: {quoted(titles[0][1])}.")
    rows, lines = sheet.rows[count:], sheet.lines[count:]
    return replace(sheet, rows=rows, lines=lines, comments=sheet.comments + titles)


def _has_corner(rows: list[Row], k: int) -> bool:
    """Return whether row k heads a matrix: an empty corner, then the next row's label."""
    row, following = rows[k], [other[0] for other in rows[k + 1 : k + 2]]
    lone = len(rows) == k + 2 and is_number(rows[-1][-1])  # the matrix has one entry
    labelled = len(row) > 2 - lone and all(row[1:]) and not is_number(row[-1])
    return labelled and not row[0] and ([row[1]] == following or is_series(row))


def _is_data_above(rows: list[Row], k: int, header: int) -> bool:
    """Return whether row k is data although it stands above the header, because it names a node."""
    row, below = rows[k], rows[k + 1 :]
    ends = set(row[:2]) if len(row) == len(rows[header]) and all(row) else set()
    return bool(ends) and any(ends.intersection(other[:2]) for other in below)


def _is_title(sheet: Sheet, k: int) -> bool:
    """Return whether row k is a title: its first word is no node, and later rows differ."""
    row, below = sheet.rows[k], sheet.rows[k + 1 : k + SAMPLE]
    filled = [cell for cell in row if cell]
    if not below or is_number(filled[0]):
        return False
    extent = commonest(map(_extent, below))
    numeric = all(is_number(cell) for other in below[-5:] for cell in other if cell)

    def recurs(cell: str) -> bool:
        return any(cell in other for other in sheet.rows[k + 1 :])

    if len(filled) == 1:
        stands_out = extent > 1
    elif _extent(row) == extent:
        # Words alone are headings. "Trade in 2024", above numbers, is not.
        stands_out = numeric and any(map(is_number, filled))
        stands_out = stands_out and not recurs(filled[1]) and sheet.separator == " "
    else:
        stands_out = numeric or not recurs(filled[1])
    return stands_out and not recurs(filled[0])
