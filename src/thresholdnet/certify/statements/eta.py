"""Prove that the generic cusp exists for every beta from the onset up to a given excess."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, reduce
from math import factorial

from flint import arb, arb_poly

from thresholdnet.certify.krawczyk import Map, Refused, image, inside, nonzero, require, unique_zero
from thresholdnet.certify.statements import blown_up
from thresholdnet.laws import Mode
from thresholdnet.laws.evaluation.balls import around

TERMS = 20


@dataclass(frozen=True)
class Link:
    """For every s in the ball `s`, the box holds just one cusp. It is generic, and is in `A`."""

    s: arb
    box: arb
    A: arb
    excess: arb
    deviations: list[arb]  # (ratio - 1) / delta, for eps, the contrast and u


class Onset:
    def __init__(self, mode: Mode) -> None:
        self.law, self.z_c = mode.law, mode.ball()
        self.x_c, self.height, _, curvature = self.law.jet(self.z_c, 3)
        require(curvature < 0, "f'' is not shown to be negative at the mode")
        self.unit = (self.height / -curvature).sqrt().mid()  # only sizes the boxes
        self.at_mode = self._derivatives(self.z_c, TERMS + 1)
        self._tile = cache(self._top_derivatives)

    def _derivatives(self, z: arb, n: int) -> list[arb]:
        """f and n derivatives over the ball z, divided by f(z_c).

        They are the derivatives of a Taylor polynomial at the midpoint whose last coefficient is
        taken over the ball. That is Lagrange's form of each, and far narrower than a jet on z.
        """
        degree = n + TERMS
        jet = [*self.law.jet(z.mid(), degree)[1:], self.law.jet(z, degree + 1)[-1]]
        polynomial = arb_poly([d / factorial(k) for k, d in enumerate(jet)])
        out = []
        for _ in range(n + 1):
            out.append(polynomial(z - z.mid()) / self.height)
            polynomial = polynomial.derivative()
        return out

    def _top_derivatives(self, k: int) -> list[arb]:
        """The three derivatives that the remainders need, on the k-th tile from the mode."""
        tile = around(self.z_c + (k + 0.5) * self.unit / 32, self.unit / 64)
        return self._derivatives(tile, TERMS + 2)[-3:]

    def parts(self, A: arb, s: arb) -> blown_up.Parts:
        reach = around(s * s * A, s).union(0) * 32 / self.unit
        require(abs(reach) < 10_000, "the fields are too far from the mode")
        first, last = (int(x.floor().unique_fmpz()) for x in (reach.lower(), reach.upper()))
        columns = zip(*map(self._tile, range(first, last + 1)), strict=True)
        rest = [reduce(arb.union, column) * arb(0, 2) / factorial(TERMS) for column in columns]
        middle = self._derivatives(self.z_c + s * s * A, TERMS + 1)
        return blown_up.parts(
            A, s, blown_up.DensityJet(self.at_mode, rest), blown_up.DensityJet(middle, rest)
        )

    def link(self, s: arb, box: arb, previous: Link | None) -> Link:
        """Certify one box. The previous cusp at the shared s lies in it, and so is its cusp."""
        if previous is None:
            require(s.contains(0), "the first box does not hold the onset")
        else:
            require(s.overlaps(previous.s), "the boxes leave a gap")
            require(inside([previous.A], [box]), "the box does not hold the previous cusp")

        def equation(A: arb) -> tuple[arb, arb]:
            return blown_up.equation(s, self.parts(A, s))

        G = Map(lambda A: [equation(A[0])[0]], lambda A: [[equation(A[0])[1]]])
        (A,) = image(G, image(G, unique_zero(G, [box])))
        state = blown_up.state(A, s, self.parts(A, s), arb.sqrt)
        require(all(x > 0 for x in (state.excess, *state.positive)), "a divisor may vanish")
        require(nonzero(state.cubic) and nonzero(state.unfolding), "the cusp may be degenerate")
        eps, contrast, u = (d * self.height for d in state.deviations)
        deviations = [eps, contrast, u * self.height / self.x_c]
        require(all(d.is_finite() for d in deviations), "a ratio is not bounded")
        return Link(s, box, A, s * s * state.excess, deviations)


def chain(mode: Mode, excess: arb, fineness: int = 256) -> Iterator[Link]:
    """Links from s = 0 until the excess is passed. Raises Refused, with the reach, if it cannot.

    The excess is continuous along the chain and starts at zero, so it takes every value between.
    """
    onset = Onset(mode)
    start, step, previous = arb(0), onset.unit / fineness, None
    A = around(-onset.at_mode[3].mid() / (8 * onset.at_mode[2].mid()), 0)
    while previous is None or not previous.excess > excess:
        end = (start + step).mid()
        box = around(A.mid(), 2 * A.rad() + 8 * step / onset.unit**2)
        try:
            previous = onset.link(start.union(end), box, previous)
        except Refused as reason:
            step /= 2
            if step < onset.unit / fineness / 1024:
                reached = 0 if previous is None else float(previous.excess.lower())
                raise Refused(f"proved up to excess {reached:.4g} only: {reason}") from None
        else:
            yield previous
            start, A = end, previous.A
