"""The supremum of a density, enclosed from both sides by branch and bound."""

import heapq
from dataclasses import dataclass
from itertools import count

from flint import arb

from thresholdnet.laws import Law
from thresholdnet.laws.bounds.cells import Cell, cover
from thresholdnet.laws.bounds.enclosure import beside, enclose
from thresholdnet.laws.evaluation.edge_asymptotics import HAIR
from thresholdnet.laws.evaluation.intervals import INFINITY

BUDGET = 1500  # cells that are cut
TOLERANCE = 1e-13  # the relative distance of the two bounds at which the search stops


@dataclass(frozen=True)
class Supremum:
    """The density reaches `least` somewhere, and nowhere exceeds `most`.

    If `most` is finite, F is Lipschitz. If `smooth`, it is also C1.
    """

    least: arb
    most: arb
    smooth: bool

    @property
    def tight(self) -> bool:
        """Whether the two bounds agree to nine digits."""
        return bool(self.most < self.least * (1 + 1e-9))


def supremum(law: Law, low: arb = -INFINITY, high: arb = INFINITY) -> Supremum:
    """Enclose the supremum of f on an interval, by bisecting the cell with the highest bound.

    The cells always cover the interval, so the bounds are true whenever the search stops.
    """
    stated = (mode for part in law.components if (mode := part.mode()) is not None)
    least = max(_height(law, z) for z in (low, high, *(z for z in stated if low < z < high)))
    smooth = True
    for edge, at in zip(law.exact_edges, law.edges(), strict=True):
        if not (at < low or at > high):
            sides = [beside(law, edge, side, HAIR) for side in (-1, 1)]
            least = max([least, *(side[0] for side in sides if low < at < high)])
            if not all(side[1].is_finite() for side in sides):
                return Supremum(least, INFINITY, False)
            smooth &= enclose(law, at).smooth

    cells: list[tuple[arb, int, Cell]] = []
    order = count()

    def add(cell: Cell) -> None:
        loose = not cell.density.high <= least * (1 + TOLERANCE)
        ceiling = (cell.refined(0, cell.density) if loose else cell.density).high
        heapq.heappush(cells, (-ceiling, -next(order), cell))

    for cell in cover(law, low, high):
        add(cell)
    for _ in range(BUDGET if cells else 0):
        negated, _, cell = cells[0]
        if -negated <= least * (1 + TOLERANCE) or not (halves := cell.halves()):
            break
        heapq.heappop(cells)
        least = max(least, _height(law, halves[0].high))
        for half in halves:
            add(half)
    most = -cells[0][0] if cells else arb(0)
    return Supremum(least, most, smooth and most.is_finite())


def density_bound(law: Law, low: arb, high: arb) -> arb:
    """Return an upper bound on f from `low` to `high`. If it is finite, F is C1 there."""
    if not (low.is_finite() and high.is_finite()):
        return INFINITY
    found = supremum(law, low, high)
    return found.most if found.smooth else INFINITY


def _height(law: Law, z: arb) -> arb:
    """Return a lower bound on f(z)."""
    if not z.is_finite():
        return arb(0)
    height = sum((part.ball_jet(z, 1, with_cdf=False)[1] for part in law.components), arb(0))
    return max(height.lower(), arb(0)) if height.is_finite() else arb(0)
