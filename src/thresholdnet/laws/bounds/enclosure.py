"""Enclosures of a law over any ball: wide, far out, or across an edge. Part of the trusted core."""

from dataclasses import dataclass
from functools import reduce
from math import factorial
from operator import add

import sympy as sp
from flint import arb, ctx

from thresholdnet.laws.evaluation.balls import BALLS, NAN
from thresholdnet.laws.evaluation.component import Component, bind
from thresholdnet.laws.evaluation.component_ranges import cdf_range, density_range, vanishes
from thresholdnet.laws.evaluation.intervals import EVERYTHING, NOTHING, Interval
from thresholdnet.laws.law import Law


@dataclass(frozen=True)
class Enclosure:
    """Bounds on a law over a ball. `F` holds the CDF. The density lies between `least` and `most`,
    which are exact or infinite, also on both sides of any edge. If `smooth`, F is C1 there."""

    F: arb
    least: arb
    most: arb
    smooth: bool

    @property
    def slopes(self) -> arb:
        """A ball that holds every difference quotient of F. NaN unless F is shown Lipschitz."""
        return Interval(self.least, self.most).ball()

    @property
    def f(self) -> arb:
        """A ball that holds the density. NaN unless F is shown to be C1."""
        return self.slopes if self.smooth else NAN


def enclose(law: Law, z: arb) -> Enclosure:
    if not z.is_finite():
        return Enclosure(NAN, EVERYTHING.low, EVERYTHING.high, False)
    a, b = z.lower(), z.upper()
    parts = law.components
    densities = [density_range(part, a, b) for part in parts]
    F = _weighted(law, [cdf_range(p, a, b, f) for p, f in zip(parts, densities, strict=True)])
    touched = [(part, side) for part in parts for side in _edges_in(part, a, b)]
    if touched:  # the two sides of one edge are kept apart, since a corner has a part on each
        part, side = touched[0]
        edge = part.ends[side < 0]
        f = _one_side(law, densities, a, b, edge, 1) | _one_side(law, densities, a, b, edge, -1)
    else:
        f = _weighted(law, densities)
    smooth = f.finite() and all(vanishes(part, side) for part, side in touched)
    return Enclosure(F.ball(), f.low, f.high, smooth)


def beside(law: Law, edge: sp.Expr, side: int, width: arb) -> tuple[arb, arb]:
    """Bound the density from an exact edge, which is left out, to edge + side * width."""
    at = BALLS.constant(edge)
    stretch = Interval(at) | Interval(at + side * arb(width))
    densities = [density_range(part, stretch.low, stretch.high) for part in law.components]
    f = _one_side(law, densities, stretch.low, stretch.high, edge, side)
    return f.low, f.high


def _edges_in(part: Component, a: arb, b: arb) -> list[int]:
    """R, for each edge that may lie in [a, b], the side of it on which the support lies."""
    bound = bind(part, BALLS, ctx.prec)
    ends = ((1, bound.low), (-1, bound.high))
    return [side for side, end in ends if end is not None and not (end < a or end > b)]


def _one_side(
    law: Law, densities: list[Interval], a: arb, b: arb, edge: sp.Expr, side: int
) -> Interval:
    """Return the density on that part of [a, b] which lies on one side of an edge."""

    def term(part: Component, f: Interval) -> Interval:
        if part.ends[side > 0] == edge:  # its support lies on the other side
            return NOTHING
        return f | NOTHING if any(part.ends[s < 0] != edge for s in _edges_in(part, a, b)) else f

    return _weighted(law, list(map(term, law.components, densities)))


def _weighted(law: Law, terms: list[Interval]) -> Interval:
    if law.components[0].weight is sp.S.One and len(terms) == 1:
        return terms[0]
    weights = (Interval(bind(part, BALLS, ctx.prec).weight) for part in law.components)
    return reduce(add, map(Interval.__mul__, weights, terms))


def ranges(law: Law, z: arb) -> tuple[arb, arb]:
    """Enclose F and f over the ball z. The ball for f is NaN unless F is C1 there."""
    enclosure = enclose(law, z)
    return enclosure.F, enclosure.f


def taylor_coefficients(law: Law, centre: arb, cell: arb, degree: int) -> list[arb]:
    """Return the Taylor coefficients of F at `centre`, the last enclosed over the whole `cell`. By
    Lagrange's remainder the polynomial then holds F on the cell, and its derivative holds f."""
    jet = [*law.jet(centre, degree - 1), law.jet(cell, degree)[degree]]
    return [x / factorial(n) for n, x in enumerate(jet)]
