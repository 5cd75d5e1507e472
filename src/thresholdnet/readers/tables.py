"""From text to rows of cells: separators, quotes, comments, blank rows and titles."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from thresholdnet.errors import InputError
from thresholdnet.readers.limits import MAX_ENTRIES, check_size
from thresholdnet.readers.numerals import is_number
from thresholdnet.wording import counted, quoted

if TYPE_CHECKING:
    from _csv import Reader

Row = tuple[str, ...]
Numbered = list[tuple[int, str]]

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "white space"}
MAX_TITLE_ROWS = 20
SAMPLE = 200
COMMENT = re.compile(r"\s*(?:%|#(?!N/A|NAME\?|[A-Z/0]+!))")  # #DIV/0! is a spreadsheet's error
WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(#(?:\s.*)?$)|(\{.*\}$)|(\S+)')


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    lines: list[int]  # the line on which each row starts
    separator: str
    comments: tuple[str, ...] = ()  # those above the first row
    notes: tuple[str, ...] = ()

    def where(self, k: int) -> str:
        return f"line {self.lines[k]}"

    def without_first(self, count: int = 1) -> "Table":
        return replace(self, rows=self.rows[count:], lines=self.lines[count:])

    def column(self, j: int) -> list[str]:
        return [row[j] for row in self.rows]

    @property
    def width(self) -> int:
        """The commonest length of a row; of two that tie, the greater."""
        lengths = Counter(map(len, self.rows))
        return max(lengths, key=lambda length: (lengths[length], length), default=0)

    def require_width(self, width: int) -> None:
        for k, row in enumerate(self.rows):
            if len(row) != width:
                raise InputError(
                    f"{self.where(k)}: the row is ragged, with {counted(len(row), 'cell')} "
                    f"where {width} are expected"
                )


def key(heading: str) -> str:
    """A column's heading without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", heading).casefold()


def read_table(text: str, is_header: Callable[[Row], bool] = lambda row: False) -> Table:
    """The rows of a delimited text. Whatever stands above a row that `is_header` is a title."""
    check_size(text.count("\n"), 2 * MAX_ENTRIES, "lines")
    lines = [(k, line) for k, line in enumerate(text.split("\n"), 1) if line.strip()]
    declared = re.fullmatch(r'"?sep=([\t;,| ])"?[ ,;]*', lines[0][1], re.IGNORECASE)
    lines, comments = _without_comments(lines[1:] if declared else lines)
    separator = declared[1] if declared else _separator([line for _, line in lines[:SAMPLE]])
    starts, rows = [], []
    for start, row in _rows(lines, separator):
        if any(row):
            starts.append(start)
            rows.append(row)
    if not rows:
        raise InputError("the file has no rows of data")
    above = tuple(line.strip() for k, line in comments if k < starts[0])
    notes = (f"Cells are separated by {SEPARATORS[separator]}.",)
    table = _without_titles(Table(rows, starts, separator, above, notes), is_header)
    table = replace(table, rows=_without_margins(table.rows))
    _refuse_commented_rows(table, comments)
    return table


def split(line: str, separator: str) -> Row:
    """The cells of one line."""
    if separator == " ":
        return _words(line)
    try:
        return tuple(map(str.strip, next(_csv([line], separator), ())))
    except csv.Error:
        return (line,)


def _csv(lines: list[str], separator: str) -> "Reader":
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _words(line: str) -> Row:
    """Words, where "a b" and {a: b} are one each and a lone # starts a comment."""
    if '"' not in line and "#" not in line and "{" not in line:
        return tuple(line.split())
    found = WORD.findall(line.strip()) if line.count("{") < 100 else []
    cells = (
        text.replace('""', '"') or braces or word for text, end, braces, word in found if not end
    )
    return tuple(cells) if found else tuple(line.split())


def _without_comments(lines: Numbered) -> tuple[Numbered, Numbered]:
    comments = [numbered for numbered in lines if COMMENT.match(numbered[1])]
    skipped = {k for k, _ in comments}
    return [numbered for numbered in lines if numbered[0] not in skipped], comments


def _refuse_commented_rows(table: Table, comments: Numbered) -> None:
    """'#tag,b' may be an edge from the node #tag, or an edge that is switched off."""
    for k, line in comments:
        row = split(line, table.separator) if re.match(r"\s*[#%]\w", line) else ()
        inside = k > table.lines[0] or any(cell[:1] in ("#", "%") for cell in row[1:])
        if inside and len(row) == len(table.rows[-1]) > 1:
            raise InputError(
                f"line {k}: {quoted(row[0])} may be a name or start a comment; put a name in "
                f"double quotes, or a space after the {row[0][0]} of a comment"
            )


def _separator(sample: list[str]) -> str:
    """The first separator that splits half of the lines, or else the last line."""
    candidates = list("\t;,|")
    for lines in (sample, sample[-1:]):
        for separator in candidates.copy():
            rows = [split(line.strip(" "), separator) for line in lines if separator in line]
            rows = [row for row in rows if sum(map(bool, row)) > 1 or row[:2] == ("", "")]
            if rows and 2 * len(rows) >= len(lines):
                if not _is_inner(separator, rows, lines):
                    return separator
                candidates.remove(separator)
    return " "


def _is_inner(separator: str, rows: list[Row], lines: list[str]) -> bool:
    """Whether `separator` is only padding, or punctuation in cells that white space parts."""
    last = rows[-1]
    if separator == "\t":
        padded = last[0].endswith((",", ";")) or last[1].startswith((",", ";"))
        numeric = all(word.replace(".", "").isdecimal() for word in lines[-1].split())
        aligned = any("" in row[1:-1] for row in rows) and not any(" " in line for line in lines)
        aligned = aligned and len({len(line.split()) for line in lines}) == 1
        return padded or aligned or (numeric and any(" " in cell for cell in last[:2]))
    if separator == ",":
        words = [_words(line) for line in lines if "," in line][-len(rows) // 2 :]
        inner = (word for row in words for word in row if "," in word)
        return all(len(row) > 2 or (len(row) == 2 and is_number(row[0])) for row in words) and all(
            word[0] == "{" or (is_number(word) and word[0] != "," != word[-1]) for word in inner
        )
    return False


def _rows(lines: Numbered, separator: str) -> Iterator[tuple[int, Row]]:
    if separator == " ":
        yield from ((k, _words(line)) for k, line in lines)
        return
    # One more line is read than there are, so that an open quote shows by swallowing it.
    reader, start = _csv([*(line + "\n" for _, line in lines), "\n"], separator), 0
    try:
        for row in reader:
            if reader.line_num > len(lines):
                break
            yield lines[start][0], tuple(map(str.strip, row))
            start = reader.line_num
    except csv.Error:
        raise InputError(
            f"line {lines[start][0]}: a cell is too long, or a quote is open"
        ) from None
    if start < len(lines):
        raise InputError(f"line {lines[start][0]}: a quote is opened and never closed")


def _without_margins(rows: list[Row]) -> list[Row]:
    """Drop the columns at either side that are empty in every row."""
    if all(row[0] and row[-1] for row in rows):
        return rows
    left = min(next(j for j, cell in enumerate(row) if cell) for row in rows)
    right = max(map(_extent, rows))
    return [row[left:right] for row in rows]


def _extent(row: Row) -> int:
    return next(j for j in range(len(row), 0, -1) if row[j - 1])


def _without_titles(table: Table, is_header: Callable[[Row], bool]) -> Table:
    top = table.rows[: MAX_TITLE_ROWS + 1]
    count = next((k for k, row in enumerate(top) if is_header(row) or _has_corner(top, k)), None)
    if count is None or any(_is_data_above(table, k, count) for k in range(count)):
        count = next((k for k in range(len(top)) if not _is_title(table, k)), 0)
    if not count:
        return table
    first, last = table.lines[0], table.lines[count - 1]
    which = f"Line {first} is" if count == 1 else f"Lines {first} to {last} are"
    titles = tuple(" ".join(row).strip() for row in top[:count])
    return replace(
        table.without_first(count),
        comments=table.comments + titles,
        notes=(*table.notes, f"{which} skipped as a title: {quoted(titles[0])}."),
    )


def _has_corner(rows: list[Row], k: int) -> bool:
    """Whether row k heads a matrix: an empty corner, and the label that starts the next row."""
    row, following = rows[k], rows[k + 1 : k + 2]
    return (
        bool(following)
        and not row[0]
        and all(row[1:])
        and row[1] == following[0][0]
        and (len(row) > 2 and not is_number(row[-1]))
    )


def _is_data_above(table: Table, k: int, header: int) -> bool:
    """A row that starts with a node is data, even above nodes named 'source' and 'target'."""
    row, below = table.rows[k], table.rows[header:]
    return len(row) == len(below[0]) and all(row) and any(row[0] in other[:2] for other in below)


def _is_title(table: Table, k: int) -> bool:
    """A title starts with a word that names no node, and stands out from the rows below it."""
    row, below = table.rows[k], table.rows[k + 1 : k + SAMPLE]
    filled = [cell for cell in row if cell]
    if not below or is_number(filled[0]):
        return False
    extents = Counter(map(_extent, below))
    extent = max(extents, key=lambda length: (extents[length], length))
    numeric = all(is_number(cell) for other in below[-5:] for cell in other if cell)

    def recurs(cell: str) -> bool:
        return any(cell in other for other in table.rows[k + 1 :])

    if len(filled) == 1:
        stands_out = extent > 1
    elif _extent(row) == extent:
        # Words alone are headings. "Trade in 2024", above numbers, is not.
        stands_out = numeric and any(map(is_number, filled))
        stands_out = stands_out and not recurs(filled[1]) and table.separator == " "
    else:
        stands_out = numeric or not recurs(filled[1])
    return stands_out and not recurs(filled[0])
