"""An upper bound on a density over an interval, by bisecting wherever the bound is highest."""

import heapq
from itertools import count

from flint import arb

from thresholdnet.laws import Law
from thresholdnet.laws.enclosure import enclose

INFINITY = arb("inf")
BUDGET, DEPTH, TOLERANCE = 3000, 200, 1e-10


def density_bound(law: Law, low: arb, high: arb, corners: bool = False) -> arb:
    """A number that f does not exceed from `low` to `high`. If it is finite, F is C1 there, or
    with `corners` at least Lipschitz.

    The cells always cover the interval, so the bound is true whenever the search stops.
    """
    cells: list[tuple[arb, int, int, arb, arb]] = []
    order, seen = count(), arb(0)

    def add(a: arb, b: arb, depth: int) -> None:
        heapq.heappush(cells, (-_ceiling(law, a.union(b), corners), -next(order), depth, a, b))

    add(low.lower(), high.upper(), 0)
    for _ in range(BUDGET):
        negated, _, depth, a, b = cells[0]
        middle = ((a + b) / 2).mid()
        for z in (middle,) if depth else (a, middle, b):
            value = enclose(law, z).f.mid()
            seen = value if value > seen else seen
        if -negated <= seen * (1 + TOLERANCE) or depth >= DEPTH:
            break
        heapq.heappop(cells)
        add(a, middle, depth + 1)
        add(middle, b, depth + 1)
    return -cells[0][0]


def _ceiling(law: Law, z: arb, corners: bool) -> arb:
    """The lower of the direct bound and the mean value bound, as an exact number."""
    direct = enclose(law, z)
    if not (direct.most.is_finite() and (direct.smooth or corners)):
        return INFINITY
    centred = law.jet(z.mid(), 1)[1] + law.jet(z, 2)[2] * (z - z.mid())
    return min(direct.most, centred.upper()) if centred.is_finite() else direct.most
