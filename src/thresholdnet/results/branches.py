"""The result of `branches`."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from thresholdnet.decimals import nearest, places
from thresholdnet.errors import InputError
from thresholdnet.results import branches_figure, figures, notebook
from thresholdnet.wording import counted, listed, printable, quoted

LISTED = 40  # events, in the text and in a notebook
CROWDED = 6  # with more nodes than this, a figure puts what is stable in front
COLUMNS = 8  # with more blocks or nodes than this, the text gives means


@dataclass(frozen=True, eq=False, repr=False)
class Branch:
    """Arrays with a row for each point, in order along the curve. `y` has a column for each block
    or node. An event is one of the points, and is not stable. A closed branch ends as it began."""

    parameter: np.ndarray
    y: np.ndarray
    stable: np.ndarray
    closed: bool

    def __post_init__(self) -> None:
        for array in (self.parameter, self.y, self.stable):  # mirror images share them
            array.flags.writeable = False

    @property
    def homogeneous(self) -> bool:
        return bool((self.y == self.y[:, :1]).all())

    def __len__(self) -> int:
        return len(self.parameter)

    def __repr__(self) -> str:
        kind = "homogeneous" if self.homogeneous else "mixed"
        if self.closed:
            kind += ", closed"
        return f"<Branch: {kind}, {counted(len(self), 'point')}>"


@dataclass(frozen=True, eq=False)
class Event:
    """`kind` is "fold" or "crossing". A certified fold has bounds on its parameter.

    `changes_stability` says whether a stable part of a branch ends here.
    """

    kind: str
    parameter: float
    y: np.ndarray
    enclosure: tuple[Decimal, Decimal] | None = None
    changes_stability: bool = False

    @property
    def certified(self) -> bool:
        return self.enclosure is not None


@dataclass(frozen=True)
class Level:
    """A value of the parameter at which branches were seeded, and the number of `equilibria`."""

    parameter: float
    equilibria: int
    complete: bool  # there is proved to be no other equilibrium here
    matched: bool  # each of them lies on just one branch


@dataclass(frozen=True, eq=False, repr=False)
class BranchesResult:
    """A bifurcation diagram. `names` labels the columns of y, and `groups` has the columns of each
    block of a network's partition."""

    vary: str
    branches: tuple[Branch, ...]
    events: tuple[Event, ...]
    levels: tuple[Level, ...]
    names: tuple[str, ...]
    groups: dict[str, np.ndarray]
    of_network: bool
    notes: tuple[str, ...]
    _in_doubt: bool = False  # whether a note says that a branch or an event may be missing

    def as_json(self) -> dict[str, Any]:
        return {
            "vary": self.vary,
            "names": list(self.names),
            "branches": [
                [{"parameter": repr(p), "y": [*map(repr, y)], "stable": s} for p, y, s in _rows(b)]
                for b in self.branches
            ],
            "events": [
                {
                    "kind": event.kind,
                    "parameter": repr(event.parameter),
                    "y": [*map(repr, event.y.tolist())],
                    "certified": event.certified,
                    "changes_stability": event.changes_stability,
                    "enclosure": event.enclosure and [*map(str, event.enclosure)],
                }
                for event in self.events
            ],
            "levels": [vars(level) | {"parameter": repr(level.parameter)} for level in self.levels],
            "notes": list(self.notes),
        }

    def as_csv(self) -> str:
        """Return CSV with a row for each point. Each name is prefixed with `y_`, so that no
        spreadsheet takes it for a formula, a number or a date."""
        text = io.StringIO()
        names = [f"y_{printable(name, len(name))}" for name in self.names]
        quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
        text.write(f"branch,{self.vary},stable,")
        quoting.writerow(names)
        for k, branch in enumerate(self.branches, 1):
            for p, y, stable in _rows(branch):
                text.write(",".join(map(repr, (k, p, int(stable), *y))) + "\n")
        return text.getvalue()

    def plot(self, ax: Any = None, *, block: str | int | None = None) -> Any:
        """Draw the diagram, and return its axes. It shows the activity of `block`, which may be a
        node too. By default that is the mean of all, or block 1 if blocks are followed in eps."""
        if block is None and self.vary == "eps" and not self.of_network:
            block = 1
        columns, label = self._shown(block)
        curves = [
            branches_figure.Curve(
                b.parameter, b.y[:, columns].mean(axis=1), b.stable, b.homogeneous
            )
            for b in self.branches
        ]
        marks = [
            branches_figure.Mark(e.kind, e.parameter, e.y[columns].mean(), e.changes_stability)
            for e in self.events
        ]
        crowded = self.of_network and len(self.names) > CROWDED
        ax = branches_figure.draw(figures.axes(ax), self.vary, label, curves, marks, crowded)
        if self._in_doubt:
            branches_figure.caption(ax, "Not shown complete: there may be other branches.")
        return ax

    def _shown(self, block: str | int | None) -> tuple[Any, str]:
        columns = shown_columns(block, self.names, self.groups)
        if block is None:
            return columns, "mean activity" if len(self.names) > 1 else "activity"
        if (name := str(block)) in self.groups:
            return columns, f"mean activity of {printable(name)}"
        return columns, f"activity of {'node' if self.of_network else 'block'} {printable(name)}"

    def _summary(self) -> list[str]:
        folds = [event for event in self.events if event.kind == "fold"]
        sound = sum(level.complete and level.matched for level in self.levels)
        closed = sum(branch.closed for branch in self.branches)
        tried = f"{len(self.levels)} values of {self.vary}"
        scope = f"The branches were started from {tried}, and are not shown complete at any."
        if sound:
            which = "each" if sound == len(self.levels) else sound
            scope = (
                f"At {which} of {tried}, a complete search found no equilibrium off these branches."
            )
        return [
            f"Branches in {self.vary}: {len(self.branches):,}, of which {closed:,} closed; "
            f"{counted(len(folds), 'fold')}, {sum(fold.certified for fold in folds):,} certified; "
            f"{counted(len(self.events) - len(folds), 'crossing')}",
            scope,
            "A branch that lies wholly between two of these values would be missed.",
        ]

    def _table(self) -> list[list[str]]:
        """Tabulate the first events, with six more digits than tell the ends of the range apart."""
        columns: dict[str, Any] = {f"y_{printable(n, 20)}": [k] for k, n in enumerate(self.names)}
        if len(columns) > COLUMNS:
            few = 0 < len(self.groups) <= COLUMNS
            columns = {printable(name, 20): nodes for name, nodes in self.groups.items() if few}
            columns = columns or {"mean": slice(None)}
        low, high = self.levels[0].parameter, self.levels[-1].parameter
        digits = int(np.clip(np.log10(max(abs(low), abs(high)) / (high - low)) + 7, 9, 15))
        rows = [
            [
                event.kind,
                nearest(event.enclosure or event.parameter, digits),
                *(places(event.y[nodes].mean(), 6) for nodes in columns.values()),
                "certified" if event.certified else "",
            ]
            for event in self.events[:LISTED]
        ]
        return [["event", self.vary, *columns, ""], *rows] if rows else []

    def _rest(self) -> list[str]:
        more = len(self.events) - LISTED
        return [f"The JSON and `events` have {more:,} more."] if more > 0 else []

    def __repr__(self) -> str:
        table = self._table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join([*self._summary(), *lines, *self._rest()])

    def _repr_html_(self) -> str:
        lines = [*self._summary(), *(f"Note: {note}." for note in self.notes), *self._rest()]
        return notebook.page(self.plot, lines, self._table())


def shown_columns(
    block: str | int | None, names: tuple[str, ...], groups: dict[str, np.ndarray]
) -> Any:
    """Return the columns of y that belong to a block or a node, or all of them."""
    if block is None:
        return slice(None)
    if (name := str(block)) in groups:
        return groups[name]
    if name not in names:
        known = listed([*groups, *names])
        raise InputError(f"there is no block or node {quoted(name)}, only {known}")
    return [names.index(name)]


def _rows(branch: Branch) -> Iterator[tuple[float, list[float], bool]]:
    return zip(branch.parameter.tolist(), branch.y.tolist(), branch.stable.tolist(), strict=True)
