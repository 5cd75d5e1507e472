"""Written numbers as exact ratios: 0.8, 0,8, 8e-1, 80% and 4/5 are all four fifths."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from thresholdnet.errors import InputError
from thresholdnet.readers.limits import MAX_EXPONENT, MAX_NUMBER_LENGTH
from thresholdnet.wording import quoted

Ratio = tuple[int, int]  # a numerator and a positive denominator, not always in lowest terms
Where = Callable[[int], str]  # the place of the k-th cell, such as "line 7"

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "."}
FRACTION = re.compile(r"([-+−]?)(\d+) ?/ ?(\d+)")
TENS = [10**k for k in range(MAX_NUMBER_LENGTH)]  # one object each, for all the cells to share
SPACES = " '’\u00a0\u2009\u202f"


def _decimal(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d*|[1-9]\d{{0,2}}(?:[{group}{SPACES}]\d{{3}})+"
    return re.compile(
        rf"([-+−]?)(?=[{mark}]?\d)({whole})(?:[{mark}](\d*))?(?:[eEdD]([-+−]?\d+))?(\s?%)?"
    )


DECIMALS = {"point": _decimal(".", ","), "comma": _decimal(",", ".")}


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (*DECIMALS.values(), FRACTION))


def is_whole(cell: str) -> bool:
    """Whether a cell could be the number of a node: 3, 3.0 or 3.000e+00."""
    match = re.fullmatch(r"\d+(?:[.,](\d*?)0*)?(?:[eE]\+?(\d{1,2}))?", cell[:40])
    return match is not None and len(match[1] or "") <= int(match[2] or 0)


def whole_numbers(names: Iterable[str]) -> dict[str, str]:
    """The plain spelling of each name, if all are whole numbers and some are written as floats."""
    names = list(names)
    if all(map(str.isdecimal, names)) or not all(len(n) < 40 and is_whole(n) for n in names):
        return {}
    if not any(re.search(r"\d[.,]\d", name) for name in names):  # 1e3 alone may well be a name
        return {}
    return {name: str(int(Decimal(name.replace(",", ".")))) for name in names}


def read_weights(
    cells: Sequence[str], where: Where, decimal: str = "point", separator: str = ""
) -> tuple[list[Ratio], list[str]]:
    """The nonnegative value of each cell, and a note if the decimal mark is a comma."""
    distinct = dict.fromkeys(cells)
    if decimal == "auto":
        decimal = _decimal_mark(distinct, lambda cell: where(cells.index(cell)), separator)
    values: dict[str, Ratio] = {}
    for cell in distinct:
        try:
            values[cell] = ratio(cell, decimal)
        except InputError as error:
            raise InputError(f"{where(cells.index(cell))}: {error}") from None
    notes = ["Numbers have a decimal comma."] if decimal == "comma" else []
    return [values[cell] for cell in cells], notes


def ratio(cell: str, decimal: str = "point", what: str = "weight") -> Ratio:
    """The value of a nonnegative number."""
    if len(cell) > MAX_NUMBER_LENGTH:
        raise InputError(f"the {what} {quoted(cell)} is longer than {MAX_NUMBER_LENGTH} characters")
    whole, _, places = cell.partition("." if decimal == "point" else ",")
    if (digits := whole + places).isdecimal():  # by far the commonest form
        return int(digits), TENS[len(places)]
    if match := DECIMALS[decimal].fullmatch(cell):
        value = _decimal_value(match, what)
    elif (match := FRACTION.fullmatch(cell)) and int(match[3]):
        value = int(match[2]), int(match[3])
    elif cell.lower() in MISSING:
        raise InputError(f"the {what} is missing" + (f" ({quoted(cell)})" if cell else ""))
    else:
        kind = f"a number with a decimal {decimal}" if match is None and is_number(cell) else None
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
    """The mark that the cells show. 1,234 and 1.234 show nothing: either may group thousands."""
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
            f"but {quoted(point)} ({where(point)}) has a decimal point"
        )
    if point or comma or not either:
        return "comma" if comma else "point"
    if separator == ";" and not any("." in cell for cell in marked):
        return "comma"
    raise InputError(
        f"{where(either)}: {quoted(either)} may have decimals or group thousands; "
        "pass --decimal point or --decimal comma"
    )
