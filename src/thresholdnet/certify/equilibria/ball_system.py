"""A quotient system in its fields: G(z) = stimulus + beta B F(z) - z, enclosed over boxes."""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import lru_cache, partial
from typing import TypeAlias

import sympy as sp
from flint import arb, arb_mat, ctx

from thresholdnet.certify.equilibria.taylor_table import Ranges, tabulated
from thresholdnet.certify.krawczyk import Box, Map
from thresholdnet.formula import size
from thresholdnet.laws import Law
from thresholdnet.laws.bounds.enclosure import beside, enclose
from thresholdnet.laws.evaluation.balls import BALLS, NAN

Pins = Mapping[int, arb]  # blocks whose activity is held at a given value

Datum: TypeAlias = "arb | sp.Rational"


class FieldEquations:
    """The equations G(z) = 0, on rationals or balls. A proof holds for every point of the balls.

    The fields of every equilibrium lie between `start` and `start + length`.
    """

    def __init__(
        self, law: Law, beta: Datum, stimulus: Datum, B: Sequence[Sequence[Datum]]
    ) -> None:
        self.law, self.m, self.given = law, len(B), (beta, stimulus, B)
        self.stimulus = _ball(stimulus)
        self.rows = [[_ball(beta) * _ball(entry) for entry in row] for row in B]
        self.gain = arb_mat(self.rows)
        reach = max(sum(row, arb()).upper() for row in self.rows)
        margin = (reach if reach > 0 else arb(1)) / 61  # off the grid of round numbers
        self.start = (self.stimulus - margin).lower()
        self.length = (self.stimulus + reach + 2 * margin - self.start).upper()
        self.edges = list(zip(law.exact_edges, law.edges(), strict=True))
        known = lru_cache(2**15)(lambda mid, rad: _enclosed(law, arb(mid, rad)))
        # For a ball z, balls that hold F on it, and every difference quotient of F.
        self.ranges: Ranges = lambda z: known(z.mid(), z.rad())
        # For an edge, a side and an exact width, bounds on the density there.
        self.beside = lru_cache(2**12)(partial(beside, law))
        self.exact_cdf = lru_cache(2**12)(lambda z: law.jet(z, 0)[0])

    def quick(self) -> "FieldEquations":
        """Return a copy that is quicker for many blocks, but good to 33 digits only."""
        twin = copy(self)
        if self.m > 3:
            twin.ranges = tabulated(self.law, self.start, self.length, self.ranges)
        return twin

    def edges_in(self, z: arb) -> list[sp.Expr]:
        return [edge for edge, ball in self.edges if ball.overlaps(z)]

    def activities(self, box: Box) -> list[arb]:
        """Enclose the activities of any equilibrium whose fields lie in the box."""
        return [F if F.rad() < 0.5 else arb(0.5, 0.5) for F, _ in map(self.ranges, box)]

    def fields(self, y: Box) -> list[arb]:
        return [self.stimulus + x for x in (self.gain * arb_mat(self.m, 1, y)).entries()]

    def linearised(self, slopes: Box) -> list[list[arb]]:
        """Return beta B diag(f) - I. It has the spectrum of the Jacobian, beta diag(f) B - I."""
        J = [[g * f for g, f in zip(row, slopes, strict=True)] for row in self.rows]
        for i, row in enumerate(J):
            row[i] -= 1
        return J

    def law_on(self, box: Box, pins: Pins) -> list[tuple[arb, arb]]:
        return [(pins[j], arb(0)) if j in pins else self.ranges(z) for j, z in enumerate(box)]

    def map(self, pins: Pins) -> Map:
        def value(box: Box) -> list[arb]:
            fields = self.fields([F for F, _ in self.law_on(box, pins)])
            return [w - z for w, z in zip(fields, box, strict=True)]

        return Map(value, lambda box: self.linearised([f for _, f in self.law_on(box, pins)]))


def _ball(x: Datum) -> arb:
    return x if isinstance(x, arb) else BALLS.constant(sp.Rational(x))


def _enclosed(law: Law, z: arb) -> tuple[arb, arb]:
    if z.rad() < 1e-12:  # on a narrow ball the formula itself is as good, and quicker
        F, f = law.jet(z, 1)
        if F.is_finite() and f.is_finite() and f.rad() <= 1e-9 * abs(f):
            return F, f
    enclosure = enclose(law, z)
    return _finite(enclosure.F), _finite(enclosure.slopes)


def _finite(x: arb) -> arb:
    """Replace a non-finite ball by NAN. Arb's infinities have radius 0, and would seem narrow."""
    return x if x.is_finite() else NAN


def resolution(
    law: Law, beta: Datum, stimulus: Datum, B: Sequence[Sequence[Datum]]
) -> tuple[int, int]:
    """How often a field may be halved, and a precision that resolves a cubic on such a part."""
    numbers = [beta, stimulus, *(entry for row in B for entry in row)]
    with ctx.workprec(64):
        reach, offset = (
            int(abs(_ball(x)).upper().ceil().mid().fmpq().p).bit_length() for x in numbers[:2]
        )
    spelled = max((size(x) for x in numbers if isinstance(x, sp.Rational)), default=0)
    depth = max(law.bits - 88 + reach, min(spelled + 12, 256))
    return depth, 3 * depth + 40 + offset
