"""From text to rows of cells, which may be ragged: separators, quotes, comments and blank rows."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import NONE, OPEN, Reading, flag, weigh
from thresholdnet.readers.limits import MAX_ENTRIES, check_size
from thresholdnet.readers.numerals import is_number
from thresholdnet.wording import counted, quoted

Row = tuple[str, ...]
Numbered = list[tuple[int, str]]
Cells = Sequence[str] | np.ndarray  # small whole numbers are quicker in an array
IsHeader = Callable[[Row], bool]

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "white space"}
SPELT = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
SAMPLE = 200  # the rows that show what kind of cells a column holds
# #DIV/0! is a spreadsheet's error and no comment, while Markdown's |---| is as good as one.
COMMENT = re.compile(r"\s*(?:%|#(?!N/A|NAME\?|[A-Z/0]+!)|\|[ :]*---[-:| ]*$)")
SMALL = "(?:[1-9][0-9]{0,6}+|0)"  # a whole number, as `str` would write it
GROUP = r"\((?:[^()]|\([^()]{0,200}\)){0,200}\)|\{.*\}$"  # NetworkX's tuples and dictionaries
WORD = re.compile(rf'"((?:[^"]|"")*)"(?!\S)|(#(?:\s.*)?$)|((?:{GROUP})(?!\S)|\S+)')


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    lines: list[int]  # the line on which each row starts
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    comments: Numbered = field(default_factory=list)
    quoting: Collection[int] = ()  # those of the first lines that start with a quote
    tail: Cells = ()  # the cells of further rows, each as long as the last of `rows`


def read_sheet(
    text: str, separator: str | None, is_header: IsHeader, known: Collection[str] = ()
) -> Sheet:
    """Split a delimited text into rows. Headers and `known` names help to tell its separator."""
    check_size(text.count("\n"), 2 * MAX_ENTRIES, "lines")
    if declared := re.match(r'(?i)(\s*)"?sep=([\t;,| ])"?[ ,;]*(?=\n)', text):
        text, separator = declared[1] + text[declared.end() :], separator or declared[2]
    found = (m[0] for m in re.finditer(".+", text) if m[0].strip() and not COMMENT.match(m[0]))
    if not (sample := list(islice(found, SAMPLE))):
        raise InputError("the file has no rows of data, only comments; list the edges below them")
    if separator is None:
        line = text.count("\n", 0, f"\n{text}\n".index(f"\n{sample[0]}\n")) + 1
        separator = _separator(sample, f"line {line}", is_header, known)
    separator = SPELT.get(separator, separator.strip(" ") or " ")
    notes = [f"Cells are separated by {SEPARATORS.get(separator, quoted(separator))}."]
    if len(separator) > 1 or separator in '"\r\n':
        text, separator = text.replace(separator, "\x1f"), "\x1f"
    *top, end = text.split("\n", 5 * SAMPLE)
    tail = _plain(top[-1], end, separator) if len(top) == 5 * SAMPLE else []
    lines: Numbered = []
    comments: Numbered = []
    for numbered in enumerate(top if len(tail) else text.split("\n"), 1):
        if numbered[1].strip(" "):
            (comments if COMMENT.match(numbered[1]) else lines).append(numbered)
    indented = separator == " " and [line[0] == " " for _, line in lines[:2]] == [True, False]
    if not (rows := _filled(dict(_rows(lines, separator)), indented)):
        raise InputError("the file has no rows of data; fill in its cells")
    if comments:
        notes.append(f"Skipped: {counted(len(comments), 'line')} of comment.")
    quoting = [k for k, line in lines[:SAMPLE] if line[0] == '"']
    return Sheet(list(rows.values()), list(rows), separator, notes, comments, quoting, tail)


def _filled(rows: dict[int, Row], indented: bool) -> dict[int, Row]:
    """Return the rows that are not blank, with the cells that a matrix may leave out."""
    filled = {k: row for k, row in rows.items() if any(row)}
    gaps = all(len(row) == len(rows) and not row[i] for i, row in enumerate(rows.values()))
    if gaps and 0 < len(filled) == len(rows) - 1:  # a triangle with no diagonal and no labels
        return {k: tuple(cell or "NA" for cell in row) for k, row in rows.items()}
    if indented and len(filled) > 1:  # the first row, which may leave a corner empty
        (k, first), *rest = filled.items()
        if len({row[0] for _, row in rest if len(row) == len(first) + 1}) == len(rest):
            filled[k] = ("", *first)
    return filled


def commonest(lengths: Iterable[int]) -> int:
    """Return the most common length, or the greater of two that tie."""
    counts = Counter(lengths)
    return max(counts, key=lambda length: (counts[length], length), default=0)


def split(line: str, separator: str) -> Row:
    """Return the cells of one line."""
    if separator == " ":
        return _words(line)
    try:
        return tuple(map(str.strip, next(_csv([line], separator), ())))
    except csv.Error:
        return (line,)


def _words(line: str) -> Row:
    """Split a line into words. "a b", (a, b) and {a: b} are one each. A lone # starts a comment."""
    plain = '"' not in line and "#" not in line and "{" not in line and "(" not in line
    if plain or line.count("{") > 100:
        return tuple(line.split())
    found = WORD.findall(line.strip())
    return tuple(text.replace('""', '"') or word for text, end, word in found if not end)


def _csv(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """Read CSV rows, in which a tuple or a dictionary is one cell, as if it stood in quotes."""
    mark = re.escape(separator)
    group = re.compile(rf'"[^"]*"|(?<![^{mark}])({GROUP})(?![^{mark}\n])')

    def guarded(line: str) -> str:
        if ("(" not in line and "{" not in line) or line.count("{") > 100:
            return line
        return group.sub(lambda m: '"' + m[1].replace('"', '""') + '"' if m[1] else m[0], line)

    return csv.reader(map(guarded, lines), delimiter=separator, skipinitialspace=True)


def _rows(lines: Numbered, separator: str) -> Iterator[tuple[int, Row]]:
    if separator == " ":
        yield from ((k, _words(line)) for k, line in lines)
        return
    # One more line is read than there are, so that an open quote shows by swallowing it.
    start = 0
    try:
        for row in _csv([*(line + "\n" for _, line in lines), "\n"], separator):
            if (end := start + 1 + "".join(row).count("\n")) > len(lines):
                break
            yield lines[start][0], tuple(map(str.strip, row))
            start = end
    except csv.Error:
        pass  # the cell is too long to be anything but an open quote
    if start < len(lines):
        raise InputError(f"line {lines[start][0]}: a quote is opened and never closed; close it")


def _plain(last: str, text: str, separator: str) -> Cells:
    """Return the cells of a long text in one pass, if its rows and the `last` row before it are all
    plain. Otherwise return ()."""
    mark, more = re.escape(separator), max(len(split(last, separator)) - 1, 0)
    gap, lines = "[ \t]++" if separator == " " else mark, f"{last}\n{text}".rstrip("\n") + "\n"
    for cell in (SMALL, rf'[^\s"#%({{{mark}]++'):
        if text.strip() and re.fullmatch(f"(?:{cell}(?:{gap}{cell}){{{more}}}\n)*+", lines):
            spaced = text.replace(separator, " ")
            return np.fromstring(spaced, int, sep=" ") if cell == SMALL else spaced.split()
    return ()


def _separator(sample: list[str], where: str, is_header: IsHeader, known: Collection[str]) -> str:
    """Choose the separator of a table. If two fit almost equally well, ask the user."""
    present = [s for s in SEPARATORS if s == " " or any(s in line for line in sample)]
    fits = {s: _fit(sample, s, is_header, known) for s in present}
    best = max(present, key=fits.__getitem__)
    if best.isspace():
        return best
    readings = [
        Reading(s, OPEN if fits[s] > fits[best] - 0.1 else NONE, says, flag("separator", s))
        for s in present
        if not s.isspace() and (says := f"cells between {SEPARATORS[s]}")
    ]
    return weigh(f"{where}: {quoted(sample[0])}", readings, [])


def _fit(sample: list[str], separator: str, is_header: IsHeader, known: Collection[str]) -> float:
    """Score how well a separator fits the sample.

    The right separator leaves rows of one length, and cells that make sense: numbers, names that
    stand in two columns, or what quotes and brackets enclose. A wrong one leaves the right one in
    the cells. The score of a row is the share of its start that makes sense, less its faults.
    """
    rows = [split(line, separator) for line in sample]
    width = commonest(map(len, rows))
    places = Counter(cell for cell, _ in {(c, j) for row in rows for j, c in enumerate(row[:9])})

    def makes_sense(cell: str, row: Row, line: str) -> bool:
        if f'"{cell}"' in line.replace('""', '"') or re.fullmatch(GROUP, cell) or cell in known:
            return True
        number = is_number(cell) and (len(row) > 2 or "," not in cell or is_number(row[0]))
        return cell == cell.strip(",;|") and (number or places[cell] > 1)

    def score(row: Row, line: str) -> float:
        odd = [cell for cell in row[:9] if cell and not makes_sense(cell, row, line)]
        sense = sum(len(cell) for cell in row[:3] if cell not in odd) / (len("".join(row[:3])) or 1)
        across_tabs = separator == " " and re.search(r"\S\t+\S", line) and re.search(r"\S \S", line)
        faults = (
            (1.0, sum(map(bool, row)) < 2),
            (1.0, any(re.search(r'[|"]|[;,](?! )', cell) for cell in odd)),
            (2.0, any("\t" in cell for cell in odd)),
            (2.0, across_tabs and not all(map(is_number, row))),
            (0.5, any(" " in cell for cell in row[:2] if cell in odd)),
            (1.0, any(re.fullmatch(r"\d+( +\d+)+", cell) for cell in row[:2] if cell in odd)),
            (0.5, len(row) != width),
            (0.3, separator == "|"),
            (0.1, "" in row),
        )
        return sense - sum(weight for weight, found in faults if found)

    headed = any(len(row) == width and is_header(row) for row in rows[:20])
    return headed + sum(map(score, rows, sample)) / len(rows)
