"""Which columns of an edge list hold the ends of the edges, and which their weights."""

import re
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import (
    HINT,
    NONE,
    OPEN,
    SHOWN,
    Reading,
    flag,
    matching_names,
    weigh,
)
from thresholdnet.readers.numerals import counts_up, is_number, is_whole
from thresholdnet.readers.tables.headings import ROLE, SOURCE, TARGET, WEIGHT, matching
from thresholdnet.readers.tables.sheets import SAMPLE, Row
from thresholdnet.readers.tables.table import Table, is_series
from thresholdnet.reading_options import Settings
from thresholdnet.wording import counted, listed, quoted

Ends = tuple[int, int]

NO_END = re.compile(r"|unnamed\d+|weight|type|time(stamp)?|date(time)?")
NO_WEIGHT = re.compile(r"|unnamed\d+|(edge)?id|key|index|label|directed|t|time.*")


def column_name(header: Row, j: int) -> str:
    return f"column {quoted(header[j]) if header and header[j] else j + 1}"


def column_flag(option: str, header: Row, j: int) -> str:
    by_heading = header and header[j] and header.count(header[j]) == 1 and header[j].isprintable()
    return flag(option, header[j] if by_heading and len(header[j]) < 60 else str(j + 1))


def as_readings(option: str, header: Row, among: list[int], evidence: int) -> list[Reading[Any]]:
    says, flags = partial(column_name, header), partial(column_flag, option, header)
    return [Reading(j, evidence, says(j), flags(j)) for j in among]


def find_column(asked: str, header: Row, width: int, option: str) -> int:
    """Find a column by its heading, or else by its number from 1."""
    names = matching_names(asked, header)
    found = [j for j, cell in enumerate(header) if cell in names]
    if len(found := found or [j for j in range(width) if str(j + 1) == asked]) == 1:
        return found[0]
    choices = f"one of {listed(header)}, or " if header and not found else ""
    raise InputError(
        f"there is {'more than one' if found else 'no'} column {quoted(asked)} among "
        f"{counted(width, 'column')}; pass --{option} with {choices}its number from 1"
    )


def find_ends(header: Row, body: Table, settings: Settings, declared: bool) -> Ends:
    """Return the columns of the senders and the receivers: those that the user or the headings
    name, or else the first two, unless the cells suggest others."""
    source, target = (
        matching(pattern, header) if name is None else [find_column(name, header, body.width, end)]
        for end, name, pattern in (
            ("source", settings.source, SOURCE),
            ("target", settings.target, TARGET),
        )
    )
    free = [j for j in range(body.width) if j not in matching(NO_END, header)]
    if header[:1] == ("index",) and counts_up(body.column(0, SAMPLE)):
        free.remove(0)
    if settings.names_ends and len(others := [j for j in free if j not in source + target]) == 1:
        source, target = source or others, target or others
    if source and target and source[0] != target[0]:
        twice = any(header.count(header[j]) > 1 for j in (source[0], target[0]) if header)
        if not twice or None not in (settings.source, settings.target):
            return source[0], target[0]
    if len(free) < 2 and not {"weight", "type"} & {cell.lower() for cell in header[:2]}:
        free = [0, 1]
    misplaced = source not in ([], free[:1]) or target not in ([], free[1:2])
    if settings.names_ends or len(free) < 2 or misplaced:
        what = f"the headings {listed(header)}" if header else "the flags"
        raise InputError(
            f"{what} do not name both a source and a target; pass --source and --target, each "
            "with a column of its own"
        )
    usual = (free[0], free[1])
    free = [j for j in free[:6] if not any(j in matching(p, header) for p in WEIGHT)]
    if settings.weight is not None:
        free = [j for j in free if settings.weight not in (str(j + 1), *header[j : j + 1])]
    likely = (usual, tuple(matching(ROLE, header)))  # as in "wave,ego,alter"
    readings = [
        Reading(
            (a, b),
            OPEN if (a, b) in likely else NONE if declared else _evidence(body, usual, (a, b)),
            f"an edge from {column_name(header, a)} to {column_name(header, b)}",
            f"{column_flag('source', header, a)} {column_flag('target', header, b)}",
        )
        for a, b in dict.fromkeys([usual, *combinations(free, 2)])
    ]
    return weigh(f"{body.where(0)}: {body.shown(0)}", readings, body.notes)


def _kinship(body: Table, ends: Ends) -> tuple[float, float]:
    """Return how far two columns share their words in different rows, as the ends of edges do, and
    the share of the rows that would be loops."""
    a, b = (body.uses(j) > 0 for j in ends)
    loops = float(np.mean(body.cells[:, ends[0]] == body.cells[:, ends[1]]))
    return (a & b).sum() / (a | b).sum() * (1 - loops), loops


def _evidence(body: Table, usual: Ends, rival: Ends) -> int:
    """Return the evidence that the `rival` columns hold the ends, as after a column of times."""
    first, second, last = (body.column(j, SAMPLE) for j in (usual[0], usual[1], rival[1]))
    cells = body.column(rival[0], SAMPLE) + last
    words = not all(map(is_number, cells[: len(last)])) and not all(map(is_number, last))
    arrow = len(set(second)) == 1 < len(body) and not is_number(second[0])  # "pp", as SIF has it
    arrow = arrow or not any(map(str.isalnum, "".join(second)))
    if not (words or arrow or (rival[1] == rival[0] + 1 and all(map(is_whole, cells)))):
        return NONE
    (kin, loops), (rival_kin, rival_loops) = _kinship(body, usual), _kinship(body, rival)
    credible = rival_kin >= 0.5 or (not rival_loops and len(set(last)) > 1)
    if len(body) > 1 and rival == (usual[1], usual[1] + 1) and _numbers_rows(body, usual[0]):
        if words:
            return SHOWN if rival_kin > kin or rival_loops else OPEN
        doubtful = loops or (kin < 0.5 and (kin < rival_kin or "0" in last))
        return OPEN if doubtful and credible else HINT if len(set(last)) > 1 else NONE
    star = len(set(first)) == 1 and not re.fullmatch("[ae]", first[0])  # those mark arcs and edges
    if not words and (len(body) < 3 or star or _are_numbers(first + second)):
        return NONE
    times = len(set(first)) == len(first) and len(set(last)) > 1
    return OPEN if rival_kin > 4 * kin and (credible or words or times) else NONE


def _numbers_rows(body: Table, j: int) -> bool:
    """Return whether column j numbers the rows, as R and pandas do, even in a re-sorted table."""
    in_order = counts_up(body.column(j, SAMPLE))
    return in_order or (body.uses(j).max() == 1 and _are_numbers(body.column(j)))


def _are_numbers(cells: list[str]) -> bool:
    """Return whether the cells number something from 0 or 1, in any order."""
    return counts_up(sorted(sorted(set(cells)), key=len))


def find_weights(header: Row, body: Table, ends: Ends, settings: Settings) -> int | None:
    """Return the column of the weights, or None. Ask if unsure, since numbers may also be years."""
    if settings.unweighted:
        return None
    if settings.weight is not None:
        if (asked := find_column(settings.weight, header, body.width, "weight")) in ends:
            raise InputError(
                f"{column_name(header, asked)} cannot hold both nodes and weights; pass --source "
                "and --target, or another --weight"
            )
        return asked
    free = [j for j in range(body.width) if j not in ends]
    if not any(header) or is_series(header):  # these headings say nothing
        found = [j for j in free if j == max(ends) + 1]
        sure = not (found and _holds_times(body.column(found[0], SAMPLE)))
    else:
        headed = ([j for j in matching(pattern, header) if j in free] for pattern in WEIGHT)
        sure = bool(found := next(filter(None, headed), []))
        free = [j for j in free if j not in matching(NO_WEIGHT, header)]
        found = found or [j for j in free if any(map(is_number, body.column(j, SAMPLE)))]
    readings = as_readings("weight", header, found[:5], SHOWN if sure else OPEN)
    readings.append(Reading(None, OPEN, "1 for every edge", "--unweighted"))
    column: int | None = weigh(f"{body.where(0)}: the weight", readings, body.notes)
    return column


def _holds_times(cells: list[str]) -> bool:
    """Return whether the cells are Unix times (s or ms) from 1995 to 2033, and not round."""
    times = all(re.fullmatch(r"(1\d|[89])\d{8}(\d{3}|\.\d+)?", cell) for cell in cells)
    return times and len(set(cells)) > 2 and any(cell[6:9] != "000" for cell in cells)
