"""Written numbers as exact ratios: 0.8, 0,8, 8e-1, 80% and 4/5 are all four fifths."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import chain, count

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import OPEN, SHOWN, Reading, weigh
from thresholdnet.readers.limits import MAX_EXPONENT, MAX_NUMBER_LENGTH
from thresholdnet.reading_options import Settings
from thresholdnet.wording import counted, quoted

Ratio = tuple[int, int]  # a numerator and a positive denominator, not always in lowest terms
Coded = tuple[list[str], np.ndarray]  # the distinct cells, and the place of each cell among them
Where = Callable[[int], str]  # the place of the k-th cell, such as "line 7"

MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "?", "."}
LOGICAL = {"true": "1", "false": "0"}
FRACTION = re.compile(r"([-+−]?)(\d+) ?/ ?(\d+)")
HEXADECIMAL = re.compile(r"(?i)(-?)0x[\da-f](?:\.[\da-f]*)?p[-+]?\d{1,3}")  # Java's and C's
TENS = [10**k for k in range(MAX_NUMBER_LENGTH)]  # one object each, for all the cells to share
SPACES = " '’\u00a0\u2009\u202f"


def _decimal(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d*|[1-9]\d{{0,2}}(?:[{group}{SPACES}]\d{{3}})+"
    return re.compile(
        rf"([-+−]?)(?=[{mark}]?\d)({whole})(?:[{mark}](\d*))?(?:[eEdD]([-+−]?\d+))?(\s?%)?"
    )


DECIMALS = {"point": _decimal(".", ","), "comma": _decimal(",", ".")}


def name_of(node: object) -> str:
    return unicodedata.normalize("NFC", str(node))


def written(value: object) -> str:
    """Return a number as text. A float gives the shortest decimal that rounds to it."""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    try:
        return str(value).strip()
    except ValueError:  # Python refuses to print an integer of thousands of digits
        raise InputError("a number has too many digits; round it") from None


def coded(cells: Iterable[str]) -> Coded:
    """Return the distinct cells in order of appearance, and each cell's index among them."""
    index: dict[str, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(index.__getitem__, cells), np.int64)
    return list(index), codes


def distinct(codes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the distinct codes in order of appearance, their first places, and all ranks."""
    firsts = np.full(codes.max(initial=0) + 1, len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    ranks, firsts = np.empty_like(firsts), np.sort(firsts[firsts < len(codes)])
    ranks[codes[firsts]] = np.arange(len(firsts))
    return codes[firsts], firsts, ranks[codes]


def counts_up(cells: Sequence[str]) -> bool:
    """Return whether the cells are 0, 1, 2 and so on, or 1, 2, 3."""
    start = int(bool(cells) and cells[0] == "1")
    return bool(cells) and all(cell == str(k) for k, cell in enumerate(cells, start))


def is_number(cell: str) -> bool:
    return cell.isdecimal() or any(p.fullmatch(cell) for p in (*DECIMALS.values(), FRACTION))


def is_whole(cell: str) -> bool:
    """Return whether a cell could be the number of a node: 3, 3.0 or 3.000e+00."""
    match = re.fullmatch(r"\d+(?:[.,](\d*?)0*)?(?:[eE]\+?(\d{1,2}))?", cell[:40])
    return match is not None and len(match[1] or "") <= int(match[2] or 0)


def whole_numbers(names: Iterable[str]) -> dict[str, str]:
    """The plain spelling of each name, if all are whole numbers and some are written as floats."""
    names = list(names)
    if all(map(str.isdecimal, names)) or not all(len(n) < 40 and is_whole(n) for n in names):
        return {}
    if not any(re.search(r"\d[.,]\d|[eE]\+", name) for name in names):  # 1e3 may well be a name
        return {}
    return {name: str(int(Decimal(name.replace(",", ".")))) for name in names}


def read_weights(
    words: Sequence[str],
    codes: np.ndarray,
    where: Where,
    settings: Settings,
    notes: list[str],
    separator: str = "",
    matrix: bool = False,
) -> np.ndarray:
    """Return the numerator and denominator of each of the cells `words[codes]`."""
    used, firsts, ranks = distinct(codes)
    cells, decimal = [words[code] for code in used.tolist()], settings.decimal
    if decimal == "auto":
        decimal = _decimal_mark(cells, lambda cell: where(firsts[cells.index(cell)]), separator)
    if decimal == "comma":
        notes.append("Numbers have a decimal comma.")
    if matrix and settings.missing == "one":
        raise InputError("--missing one is for edges, and this is a matrix; pass --missing zero")
    if filler := {"zero": "0", "one": "1"}.get(settings.missing):
        gaps = [cell.lower() in MISSING for cell in cells]
        cells = [filler if gap else cell for cell, gap in zip(cells, gaps, strict=True)]
        if total := int(np.array(gaps)[ranks].sum()):
            notes.append(f"Read as {filler}, as asked: {counted(total, 'missing weight')}.")
    if settings.unweighted:
        cells = [cell.lstrip("-−") or cell for cell in cells]
    values: list[Ratio] = []
    try:
        for cell in cells:
            values.append(ratio(cell, decimal))
    except InputError as error:
        way = _way_on(cells[len(values)], str(error), matrix)
        raise InputError(f"{where(firsts[len(values)])}: {error}; {way}") from None
    if settings.unweighted:
        values = [(min(top, 1), 1) for top, _ in values]
        notes.append("Every entry that is not 0 counts as 1, as asked.")
    return np.fromiter(chain.from_iterable(values), object).reshape(-1, 2).take(ranks, axis=0)


def _way_on(cell: str, cause: str, matrix: bool) -> str:
    if cell.lower() in MISSING:
        others = "" if matrix else "--unweighted, --missing one to read it as 1, or "
        return f"pass {others}--missing zero to read it as 0"
    if cause.endswith(("point", "comma")):
        return "pass the other --decimal"
    if matrix and not cause.endswith("negative"):
        return "correct it, or pass --header or --layout edges if it is no entry of a matrix"
    return "correct it, or pass --unweighted" + ("" if matrix else " or another --weight")


def ratio(cell: str, decimal: str = "point", what: str = "weight") -> Ratio:
    """Parse a nonnegative number into its numerator and denominator."""
    if len(cell) > MAX_NUMBER_LENGTH:
        raise InputError(f"the {what} {quoted(cell)} is longer than {MAX_NUMBER_LENGTH} characters")
    whole, _, places = cell.partition("." if decimal == "point" else ",")
    if (digits := whole + places).isdecimal():  # by far the commonest form
        return int(digits), TENS[len(places)]
    if match := DECIMALS[decimal].fullmatch(cell):
        value = _decimal_value(match, what)
    elif (match := FRACTION.fullmatch(cell)) and int(match[3]):
        value = int(match[2]), int(match[3])
    elif match := HEXADECIMAL.fullmatch(cell):
        value = float.fromhex(cell).as_integer_ratio()
    elif cell.lower() in MISSING:
        raise InputError(f"the {what} is missing" + (f" ({quoted(cell)})" if cell else ""))
    else:
        kind = f"a number with a decimal {decimal}" if is_number(cell) and "/" not in cell else None
        raise InputError(f"the {what} {quoted(cell)} is not {kind or 'a finite number'}")
    if value[0] and match[1] in ("-", "−"):
        raise InputError(f"the {what} {quoted(cell)} is negative")
    return value


def _decimal_value(match: re.Match[str], what: str) -> Ratio:
    _, whole, places, exponent, percent = match.groups("")
    if not whole.isdecimal():
        whole = re.sub(r"\D", "", whole)
    power = int(exponent.replace("−", "-")) if exponent else 0
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"the {what} {quoted(match[0])} has an exponent past ±{MAX_EXPONENT}")
    power -= len(places) + (2 if percent else 0)
    digits = int(whole + places)
    return (digits * 10**power, 1) if power >= 0 else (digits, 10**-power)


def _decimal_mark(cells: Iterable[str], where: Callable[[str], str], separator: str) -> str:
    """Return the decimal mark that the cells show. 1,234 and 1.234 are ambiguous, and show none."""
    marked = [cell for cell in cells if "," in cell or "." in cell]
    if separator != ";" and not any("," in cell for cell in marked):
        return "point"
    witnesses: dict[tuple[str, ...], str] = {}
    for cell in marked:
        witnesses.setdefault(tuple(m for m in DECIMALS if DECIMALS[m].fullmatch(cell)), cell)
    point, comma, either = (witnesses.get(key) for key in (("point",), ("comma",), (*DECIMALS,)))
    if point and comma:
        raise InputError(
            f"{where(comma)}: {quoted(comma)} has a decimal comma, "
            f"but {quoted(point)} ({where(point)}) has a decimal point; write them alike"
        )
    if point or comma or not either:
        return "comma" if comma else "point"
    european = separator == ";" and not any("." in cell for cell in marked)
    readings = [
        Reading(m, SHOWN if european and m == "comma" else OPEN, says, f"--decimal {m}")
        for m, mark in (("point", "."), ("comma", ","))
        if (says := "a number with decimals" if mark in either else "a number of thousands")
    ]
    return weigh(f"{where(either)}: {quoted(either)}", readings, [])
