"""Cells that cover the line, with ranges of the density on each. Part of the trusted core.

A cell lies between two neighbouring edges of the support, so the density is one formula on it. Its
halves cover it wherever it is cut. The grid only suggests where.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from math import factorial
from operator import add

import sympy as sp
from flint import arb

from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.evaluation.component import Component
from thresholdnet.laws.evaluation.component_ranges import density_range, slope_range
from thresholdnet.laws.evaluation.intervals import INFINITY, NOTHING, Interval
from thresholdnet.laws.evaluation.sample_grid import sample_grid
from thresholdnet.laws.law import Law

TERMS = 22  # of a Taylor polynomial; enough for the flattest top that is allowed
MAX_DEPTH = 400


@lru_cache(maxsize=64)
def grid(law: Law) -> list[arb]:
    """Return points that resolve every component, in order."""
    return sorted(point.z for part in law.components for point in sample_grid(part, law.bits))


@dataclass(frozen=True, eq=False)
class Cell:
    """The points of [low, high] between two neighbouring edges, where `parts` have their mass.

    The ends are exact or infinite.
    """

    law: Law
    parts: tuple[Component, ...]
    low: arb
    high: arb
    depth: int = 0

    @cached_property
    def density(self) -> Interval:
        return reduce(add, self._densities, NOTHING)

    @cached_property
    def slope(self) -> Interval:
        return reduce(add, self._slopes, NOTHING)

    def refined(self, order: int, known: Interval) -> Interval:
        """Narrow the range `known` of f (order 0) or f' (order 1) by Taylor's theorem.

        Components are added term by term, so that slopes of opposite signs cancel.
        """
        total, terms = NOTHING, [arb(0)] * (TERMS + 1)
        for jet, plain in zip(self._jets, self._slopes if order else self._densities, strict=True):
            remainder = abs(jet[-1]) * self._radius ** (TERMS - order) / factorial(TERMS - order)
            if all(x.is_finite() for x in jet) and not remainder.upper() > plain.high - plain.low:
                terms = list(map(add, terms, jet))
            else:
                total += plain
        return known & (total + self._polynomial(terms[order:])) if self._finite else known

    def signed_derivative(self) -> int | None:
        """Return the least order, from 2 on, of a derivative of f that has no zero in the cell."""
        terms = [sum(column, arb(0)) for column in zip(*self._jets, strict=True)]
        for order in range(2, TERMS) if terms and all(x.is_finite() for x in terms) else ():
            values = self._polynomial(terms[order:])
            if values.low > 0 or values.high < 0:
                return order
        return None

    def halves(self, suits: Callable[[arb], bool] = lambda z: True) -> list["Cell"]:
        """Return two cells that cover this one, or none if it is too narrow to cut."""
        inside = (z for z in self._cuts() if self.low < z < self.high and suits(z))
        cut = next(inside, None) if self.depth < MAX_DEPTH else None
        ends = [] if cut is None else [(self.low, cut), (cut, self.high)]
        return [replace(self, low=a, high=b, depth=self.depth + 1) for a, b in ends]

    @staticmethod
    def where(cells: Sequence["Cell"]) -> str:
        """Describe in words the interval that holds these cells."""
        low, high = min(cell.low for cell in cells), max(cell.high for cell in cells)
        a, b = (f"{float(x):.6g}" for x in (low, high))
        return f"near z = {a}" if a == b else f"between z = {a} and z = {b}"

    def _cuts(self) -> Iterator[arb]:
        """Yield points at which to cut the cell, best first. Cuts approach an end of the support
        slowly, since asymptotics settle that cell at once, where intervals would be slow."""
        ends = (self.low, self.high)
        outer = [
            any(not side * (end - part.support()[side < 0]) > 0 for part in self.parts)
            for side, end in zip((1, -1), ends, strict=True)
        ]
        if outer[0] != outer[1]:
            end, other = ends if outer[0] else ends[::-1]
            away = (1 + abs(other)) * (-3 if outer[0] else 3)
            for share in (0.87, 0.71):
                yield (other + share * (end - other if end.is_finite() else away)).mid()
        points = grid(self.law)
        first, last = bisect_right(points, self.low), bisect_left(points, self.high)
        for share in (0.5, 0.1, 0.9) if first < last else ():
            yield points[first + int((last - first) * share)]
        if self._finite:
            yield from ((self.low + (self.high - self.low) * x).mid() for x in (0.499, 0.37))

    @property
    def _finite(self) -> bool:
        return bool(self.low.is_finite() and self.high.is_finite())

    @cached_property
    def _densities(self) -> list[Interval]:
        return [_weighted(part, density_range(part, self.low, self.high)) for part in self.parts]

    @cached_property
    def _slopes(self) -> list[Interval]:
        return [_weighted(part, slope_range(part, self.low, self.high)) for part in self.parts]

    @cached_property
    def _ball(self) -> arb:
        return self.low.union(self.high) if self._finite else arb("nan")

    @property
    def _radius(self) -> arb:
        return self._ball.rad()

    @cached_property
    def _jets(self) -> list[list[arb]]:
        """For each part, f and its derivatives at the midpoint, the last over the whole cell."""
        jets = []
        for part in self.parts:
            last = part.ball_jet(self._ball, TERMS + 1, with_cdf=False)[-1]
            at = self._ball.mid()
            first = part.ball_jet(at, TERMS, with_cdf=False)[1:] if last.is_finite() else []
            jets.append([*first, *[last] * (TERMS + 1 - len(first))])
        return jets

    def _polynomial(self, derivatives: Sequence[arb]) -> Interval:
        """Return the range of the Taylor polynomial with these derivatives."""
        low = high = derivatives[0]
        power, radius = arb(1), self._radius
        for k, derivative in enumerate(derivatives[1:], 1):
            power = power * radius / k
            term = derivative * power
            low -= abs(term) if k % 2 else (-term).max(0)
            high += abs(term) if k % 2 else term.max(0)
        return Interval(low, high)


def _weighted(part: Component, values: Interval) -> Interval:
    return values if part.weight is sp.S.One else Interval(BALLS.constant(part.weight)) * values


def cover(law: Law, low: arb = -INFINITY, high: arb = INFINITY) -> list[Cell]:
    """Return cells that hold every point from `low` to `high` at which the law has a density."""
    edges = (-sp.oo, *law.exact_edges, sp.oo)
    balls = (-INFINITY, *law.edges(), INFINITY)
    cells = []
    for left, right, a, b in zip(edges, edges[1:], balls, balls[1:], strict=False):
        parts = tuple(
            part
            for part in law.components
            if not (part.ends[1] == left or part.support()[1] <= a)
            and not (part.ends[0] == right or part.support()[0] >= b)
        )
        ends = max(a.lower(), low.lower()), min(b.upper(), high.upper())
        if parts and ends[0] <= ends[1]:
            cells.append(Cell(law, parts, *ends))
    return cells
