"""The results of `equilibria`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
from flint import acb, arb

from thresholdnet.certify.equilibria.search import SearchResult
from thresholdnet.decimals import nearest, outward, places, rounded
from thresholdnet.results.notebook import paragraphs, table
from thresholdnet.wording import assuming

Interval = tuple[Decimal, Decimal]

PLACES, SHOWN = 20, 12  # of an activity, in the data and in the text
EIGENVALUE_DIGITS = 10
NOTEBOOK_ROWS = 100


@dataclass(frozen=True)
class Equilibrium:
    """One equilibrium. `y` has only the decimal places that `enclosure` fixes: 20 if `narrowed`.

    An equilibrium that is not stable has a positive eigenvalue. `index` is the number of
    eigenvalues with positive real part, or None if that is not proved.
    """

    y: tuple[Decimal, ...]
    stable: bool
    enclosure: tuple[Interval, ...]
    index: int | None = None
    _eigenvalues: tuple[str, ...] = field(default=(), repr=False)

    @property
    def eigenvalues(self) -> tuple[complex, ...]:
        """The Jacobian's eigenvalues, rightmost first. Any not proved complex is a float."""
        return tuple(complex(x) if "j" in x else float(x) for x in self._eigenvalues)

    @property
    def narrowed(self) -> bool:
        return all(_places(x) >= PLACES for x in self.y)


@dataclass(frozen=True, repr=False)
class EquilibriaResult:
    """A list of distinct equilibria. Any other lies in one of the `undecided` boxes."""

    equilibria: tuple[Equilibrium, ...]
    undecided: tuple[tuple[Interval, ...], ...]
    boxes: int
    budget: int
    notes: tuple[str, ...]
    complete: bool
    _assumption: str = ""  # about a typed CDF; the notes hold it too

    @property
    def y(self) -> Any:
        """The activities as floats: a row for each equilibrium, and a column for each block."""
        return np.array([e.y for e in self.equilibria], float).reshape(-1, self._blocks)

    @property
    def stable(self) -> Any:
        return np.array([e.stable for e in self.equilibria], bool)

    @property
    def eigenvalues(self) -> Any:
        """The eigenvalues, complex and shaped like `y`. A row is NaN where f is unbounded."""
        rows = [e.eigenvalues or (np.nan,) * self._blocks for e in self.equilibria]
        return np.array(rows, complex).reshape(-1, self._blocks)

    @property
    def _blocks(self) -> int:
        return len(self.equilibria[0].y if self.equilibria else self.undecided[0])

    def as_json(self) -> dict[str, Any]:
        return {
            "complete": self.complete,
            "equilibria": [
                {
                    "y": [f"{x:f}" for x in e.y],
                    "stable": e.stable,
                    "index": e.index,
                    "eigenvalues": list(e._eigenvalues),
                    "narrowed": e.narrowed,
                    "enclosure": _strings(e.enclosure),
                }
                for e in self.equilibria
            ],
            "undecided": list(map(_strings, self.undecided)),
            "boxes": self.boxes,
            "budget": self.budget,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        rows = ("  " + "  ".join(_row(e)) for e in self.equilibria)
        return "\n".join([self._headline(), *rows, *self._undecided()])

    def _repr_html_(self) -> str:
        names = ["", *(f"y_{a + 1}" for a in range(self._blocks)), "", "rightmost λ"]
        rows = [[*_row(e), "".join(e._eigenvalues[:1])] for e in self.equilibria[:NOTEBOOK_ROWS]]
        more = len(self.equilibria) - len(rows)
        after = [f"... and {more} more"] if more else []
        after += [*self._undecided(), *self.notes]
        return paragraphs([self._headline()]) + table([names, *rows]) + paragraphs(after)

    def _headline(self) -> str:
        status = "proved complete" if self.complete else "NOT complete"
        stable = sum(e.stable for e in self.equilibria)
        headline = f"Equilibria: {len(self.equilibria)}, of which {stable} stable; {status}"
        return assuming(headline, self._assumption)

    def _undecided(self) -> list[str]:
        boxes = ((outward(side, SHOWN) for side in box) for box in self.undecided)
        lines = ["  " + " x ".join(f"[{a}, {b}]" for a, b in box) for box in boxes]
        title = f"Undecided, after {self.boxes} boxes of a budget of {self.budget}:"
        return [title, *lines] if lines else []


@dataclass(frozen=True, repr=False)
class CountResult:
    """There are at least `stable_count` stable states, and no more if the count is `complete`."""

    stable_count: int
    complete: bool
    boxes: int
    budget: int
    notes: tuple[str, ...]
    _assumption: str = ""  # about a typed CDF; the notes hold it too

    def as_json(self) -> dict[str, Any]:
        return {
            "complete": self.complete,
            "stable_count": str(self.stable_count),
            "boxes": self.boxes,
            "budget": self.budget,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        if self.complete:
            headline = f"Stable states: {self.stable_count}; proved complete"
        else:
            headline = f"Stable states: at least {self.stable_count}; NOT complete"
        return assuming(headline, self._assumption)

    def _repr_html_(self) -> str:
        return paragraphs([repr(self), *self.notes])


def equilibrium(
    activities: Sequence[arb], stable: bool, eigenvalues: Sequence[acb], index: int | None
) -> Equilibrium | None:
    """Build an Equilibrium from balls, or return None if they fix no digit of some activity."""
    box = enclosure(activities)
    y = tuple(x for side in box if (x := _fixed(side, PLACES)) is not None)
    spelled = tuple(sorted(map(_eigenvalue, eigenvalues), key=_leftward))
    return Equilibrium(y, stable, box, index, spelled) if len(y) == len(box) else None


def enclosure(activities: Sequence[arb]) -> tuple[Interval, ...]:
    """Return bounds on each activity, rounded outward and clipped to [0, 1]."""
    ends = (outward(y, PLACES + 10) for y in activities)
    return tuple((max(low, Decimal(0)), min(high, Decimal(1))) for low, high in ends)


def _fixed(side: Interval, wanted: int) -> Decimal | None:
    """Round to `wanted` places, or to one more for a tie, whose rounding no enclosure can fix."""
    value = rounded(side, wanted)
    return value if value is not None and _places(value) == wanted else rounded(side, wanted + 1)


def _places(x: Decimal) -> int:
    return -int(x.as_tuple().exponent)


def _eigenvalue(x: acb) -> str:
    """Format an eigenvalue for Python's `complex`. A part with no fixed digit is `nan`."""
    real, imaginary = _part(x.real), _part(x.imag) if x.imag > 0 or x.imag < 0 else ""
    sign = "" if imaginary.startswith("-") else "+"
    return f"{real}{sign}{imaginary}j" if imaginary else real


def _leftward(eigenvalue: str) -> tuple[float, float]:
    return -complex(eigenvalue).real, -complex(eigenvalue).imag


def _part(x: arb) -> str:
    text = (nearest if x > 0 or x < 0 else places)(x, EIGENVALUE_DIGITS)
    return "nan" if text.startswith("[") else text


def _row(e: Equilibrium) -> list[str]:
    digits = (f"{_fixed(side, SHOWN):f}".ljust(SHOWN + 2) for side in e.enclosure)
    index = "index not proved" if e.index is None else f"index {e.index}"
    remark = "" if e.narrowed else "; could not be narrowed"
    return ["stable  " if e.stable else "unstable", *digits, index + remark]


def _strings(box: tuple[Interval, ...]) -> list[list[str]]:
    return [[str(low), str(high)] for low, high in box]


def listing(
    outcome: SearchResult, budget: int, notes: tuple[str, ...], assumption: str
) -> EquilibriaResult:
    found, undecided = [], [*outcome.undecided_activities]
    for zero in outcome.zeros:
        if shown := equilibrium(zero.activities, zero.stable, zero.eigenvalues, zero.index):
            found.append(shown)
        else:
            undecided.append(zero.activities)
    if not all(e.narrowed for e in found):
        notes += ("an equilibrium could not be narrowed, and has only the digits that are proved",)
    if undecided:
        spent = outcome.boxes >= budget
        notes += (
            "the budget ran out"
            if spent
            else "a box stays undecided: an equilibrium there may be degenerate",
        )
    found.sort(key=lambda e: e.y)
    boxes = tuple(map(enclosure, undecided))
    complete = outcome.complete and len(found) == len(outcome.zeros)  # each of them can be shown
    return EquilibriaResult(tuple(found), boxes, outcome.boxes, budget, notes, complete, assumption)
