"""The branch of cusps of two symmetric blocks, proved in one cell of s after another.

A cell starts at a known point of the branch: the onset, or the end of the cell before.
In it, s is that point's s plus t, and each quantity is a Taylor model in t.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_poly

from thresholdnet.certify.krawczyk import Map, nonzero, require, tighten
from thresholdnet.certify.taylor_models import Model, composed
from thresholdnet.laws import Mode
from thresholdnet.model.scaled_cusp import ScaledCusp

_LOST = 4  # coefficients of a model, in the divisions by s at the onset


@dataclass(frozen=True)
class Start:
    """A point of the branch, whose r is in the ball `r`. Its cells keep `terms` coefficients."""

    mode: Mode
    terms: int
    s: arb
    r: arb

    def cusp(self, r: Model) -> ScaledCusp[Model]:
        """Return the equations along a curve r(t)."""
        s = r.like(self.s, 1)
        fields = (s * (r + sign) + self.mode.ball() for sign in (1, -1))
        jets = [composed(self.mode.law.jet, z, 4) for z in fields]
        if self.s == 0:  # f' is zero at the mode, so each of these quotients is bounded
            return ScaledCusp(r, s, jets, Model.lowered)
        inverse = 1 / s
        return ScaledCusp(r, s, jets, lambda x, k: x * (inverse if k == 1 else inverse * inverse))

    @cached_property
    def series(self) -> arb_poly:
        """The Taylor coefficients of r along the branch. Each Newton step doubles their number."""
        r, known = arb_poly([self.r]), 1
        while known < self.terms:
            wanted = min(2 * known, self.terms)
            value, slope = self.cusp(Model.of(r, wanted + _LOST, arb(0))).equation()
            r -= (value.lowered(known) / slope).head.left_shift(known).truncate(wanted)
            known = wanted
        return r


def onset(mode: Mode, terms: int) -> Start:
    """Return the point s = r = 0, at which the two halves of the scaled equation cancel."""
    require(mode.law.jet(mode.ball(), 3)[3] < 0, "f'' is not shown to be negative at the mode")
    return Start(mode, terms, arb(0), arb(0))


@dataclass(frozen=True)
class Cell:
    """A step of the branch: for 0 <= t <= width it continues from `start`, with a generic cusp."""

    start: Start
    width: arb
    cusp: ScaledCusp[Model]
    state: Mapping[str, Model]

    def excess(self) -> Model:
        height = self.start.mode.law.jet(self.start.mode.ball(), 1)[1]
        return self.cusp.s * self.cusp.s * self.state["delta"] * height

    def end(self) -> Start:
        """Return the point at which the next cell starts."""
        mode, terms, s = self.start.mode, self.start.terms, self.start.s + self.width

        def equation(r: Sequence[arb]) -> list[arb]:
            point = Start(mode, terms, s, r[0]).cusp(Model.of(arb_poly([r[0]]), 1, arb(0)))
            return [x[0] for x in point.equation()]

        G = Map(lambda r: equation(r)[:1], lambda r: [equation(r)[1:]])
        return Start(mode, terms, s, tighten(G, [self.cusp.r(self.width)])[0])


def cell(start: Start, width: arb) -> Cell:
    """Prove that the branch goes on for this width, or raise Refused."""
    span, n = arb(0).union(width), start.terms
    guess = Model.of(start.series, n + _LOST, span)
    value, slope = start.cusp(guess).equation()
    # The guess has the true coefficients, so the equation along it is t^n times this residual.
    residual = value.lowered(n).range()
    radius = 2 * abs(residual / slope.range()).upper() * width**n + arb(2) ** -100
    _, slope = start.cusp(guess + arb(0, radius.upper())).equation()
    require(nonzero(slope.range()), "the equation may not fix r")
    # It is monotone in r across that tube. If this error fits in the tube, so does just one zero.
    error = -residual / slope.range()
    require(abs(error) * width**n < radius, "the branch may leave its tube")
    cusp = start.cusp(Model(start.series, n, error, span))
    require(all(gap.range() > 0 for gap in cusp.gaps), "a gap may vanish")
    require(all(nonzero(x.range()) for x in cusp.whitney()), "the cusp may be degenerate")
    state = cusp.state(*start.mode.law.jet(start.mode.ball(), 1))
    require(state["beta"].range() > 0 and state["w"].range() > 0, "beta may not exceed beta_c")
    return Cell(start, width, cusp, state)
