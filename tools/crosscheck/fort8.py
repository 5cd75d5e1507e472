"""Read the labelled points that AUTO writes to fort.8 for an algebraic problem."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

CROSSING, FOLD, CUSP = 1, 2, -22  # AUTO's type codes


@dataclass(frozen=True)
class Point:
    kind: int
    label: int
    state: tuple[float, ...]
    parameters: tuple[float, ...]


def read_points(text: str) -> Iterator[Point]:
    """Yield the points. Each is a line of integers, a time, the state, and last all parameters."""
    lines = iter(text.splitlines())
    for header in lines:
        _, _, kind, label, _, _, _, columns, rows, _, _, count, *_ = map(int, header.split())
        body = list(islice(lines, rows))
        if len(body) < rows:
            raise ValueError(f"fort.8 ends inside the point with label {label}")
        numbers = [_number(word) for line in body for word in line.split()]
        yield Point(kind, label, tuple(numbers[1:columns]), tuple(numbers[-count:]))


def _number(word: str) -> float:
    """Parse a Fortran number, which has no E before an exponent of three digits."""
    return float(re.sub(r"(?<=\d)(?=[+-])", "E", word))
