"""The result of `simulate`."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np

from thresholdnet.decimals import nearest, places
from thresholdnet.errors import InputError
from thresholdnet.results import figures, notebook
from thresholdnet.results.branches_figure import AXES, legend_above
from thresholdnet.wording import counted, printable

STYLES = ["-", "--", "-.", ":", (0, (7, 2)), (0, (5, 1, 1, 1, 1, 1)), (0, (1, 3)), (0, (3, 3))]


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory:
    """A simulation. `u` and `y` have a row for each of the `times`. `names` labels the columns of
    y, and `groups` has the columns of each block of a network's partition."""

    times: np.ndarray
    u: np.ndarray
    y: np.ndarray
    names: tuple[str, ...]
    groups: dict[str, np.ndarray]
    notes: tuple[str, ...]

    def plot(self, ax: Any = None, *, against: str = "time") -> Any:
        """Draw the activities against "time", or against "u" for a hysteresis loop."""
        if against not in ("time", "u"):
            raise InputError(f"against is time or u, not {str(against)[:60]!r}")
        ax, x = figures.axes(ax), self.u if against == "u" else self.times
        curves, label = self._curves()
        lines = {
            name: ax.plot(x, y, linestyle=style)[0]
            for (name, y), style in zip(curves.items(), cycle(STYLES))
        }
        ax.set(xlabel=AXES.get(against, against), ylabel=label)
        if len(lines) > 1:
            legend_above(ax, lines, 4)
        return ax

    def _curves(self) -> tuple[dict[str, np.ndarray], str]:
        if 0 < len(self.groups) <= len(STYLES):
            return {k: self.y[:, g].mean(axis=1) for k, g in self.groups.items()}, "mean activity"
        if len(self.names) <= len(STYLES):
            return dict(zip(self.names, self.y.T, strict=True)), "activity"
        y = self.y
        return {
            "mean": y.mean(axis=1),
            "least": y.min(axis=1),
            "greatest": y.max(axis=1),
        }, "activity"

    def _lines(self) -> list[str]:
        curves, label = self._curves()
        first, last = (nearest(t, 6) for t in self.times[[0, -1]])
        ends = (f"{printable(name, 20)}: {places(y[-1], 6)}" for name, y in curves.items())
        return [
            f"Trajectory of {counted(len(self.names), 'variable')} at {len(self.times):,} times, "
            f"from {first} to {last}",
            f"Last {label}  {', '.join(ends)}",
            *(f"Note: {note}." for note in self.notes),
        ]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        return notebook.page(self.plot, self._lines())
