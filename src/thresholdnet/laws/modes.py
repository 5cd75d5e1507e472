"""The modes of a law, and the hypotheses that the cusp needs there: f > 0, f' = 0 and f'' < 0."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from flint import arb, ctx

from thresholdnet.errors import InputError
from thresholdnet.formula import MAX_EXPONENT, integer
from thresholdnet.laws.balls import BALLS, around
from thresholdnet.laws.families import shape
from thresholdnet.laws.law import Law
from thresholdnet.laws.survey import Sample, sample, survey

_FLAT = 1e-24  # a top is flat if |f''|/f^3, which does not depend on the scale, is below this


@dataclass(frozen=True, eq=False)
class Mode:
    """A local maximum of the density, inside the support."""

    law: Law
    near: arb
    height: arb
    flat: bool = False

    def __str__(self) -> str:
        """Its position, without the noise of the search."""
        return f"{float(self.near):.6g}" if abs(self.near * self.height) > 1e-15 else "0"

    def ball(self) -> arb:
        """z_c at the current precision. A searched mode is proved by an interval Newton step."""
        if (stated := _stated_mode(self.law)) is not None:
            return stated
        z = self.near
        for _ in range(ctx.prec.bit_length() + 2):
            _, f, slope, curvature = self.law.jet(z, 3)
            step = slope / curvature
            z = (z - step).mid()
        width = abs(f / curvature).sqrt()
        box = around(z, 2**10 * (abs(step) + (abs(z) + width) * arb(2) ** -ctx.prec))
        image = z - self.law.jet(z, 2)[2] / self.law.jet(box, 3)[3]
        return image if image.is_finite() and box.contains_interior(image) else arb("nan")

    def exact(self) -> sp.Expr | None:
        """z_c in closed form: as the family states it, or a simple fraction or its square root."""
        for part in self.law.components:
            exponent = part.parameters.get(shape, sp.S.One)
            if not exponent.is_Rational or max(exponent.p, exponent.q) > MAX_EXPONENT:
                return None  # SymPy would expand a power with an enormous exponent
        if _stated_mode(self.law) is not None:
            assert part.family.mode is not None
            return part.family.mode.subs(part.parameters) + part.shift
        with ctx.workprec(4 * self.law.bits):
            z = self.ball()
            guesses = (_simple(z), (-1 if z < 0 else 1) * sp.sqrt(_simple(z * z)))
            near = [guess for guess in guesses if z.overlaps(BALLS.constant(guess))]
        return next((at for at in near if sp.expand(self.law.jet(at, 2)[2]) == 0), None)


def _simple(x: arb) -> sp.Rational:
    return sp.Rational(float(x)).limit_denominator(10**4) if abs(x) < 1e12 else sp.S.Zero


def _stated_mode(law: Law) -> arb | None:
    return law.components[0].mode() if law.stated else None


@lru_cache(maxsize=64)
def modes(law: Law) -> tuple[Mode, ...]:
    """The modes from left to right. For a mixture or a typed CDF they are searched on a grid."""
    with ctx.workprec(2 * law.bits):
        if law.stated:
            at = _stated_mode(law)
            return () if at is None else (Mode(law, at.mid(), law.jet(at, 1)[1]),)
        points = [sample(law, z) for z in grid(law)]
        signed = [point for point in points if point.slope > 0 or point.slope < 0]
        return tuple(
            _bisect(law, a, b)
            for a, b in pairwise(signed)
            if a.slope > 0 > b.slope and not any(a.z < edge < b.z for edge in law.edges())
        )


def grid(law: Law) -> list[arb]:
    """Points that resolve every component."""
    return sorted(point.z for part in law.components for point in survey(part, law.bits))


def _bisect(law: Law, a: Sample, b: Sample) -> Mode:
    low, high = a.z, b.z
    for halvings in range(law.bits + 128):
        middle = ((low + high) / 2).mid()
        _, f, slope, curvature = law.jet(middle, 3)
        low, high = (middle, high) if slope.mid() > 0 else (low, middle)
        if halvings > 64 and (high - low) * f < 2.0**-64:
            break
    return Mode(law, middle, f, flat=not -curvature > _FLAT * f**3)


def choose_mode(law: Law, number: int | None = None) -> tuple[Mode, tuple[str, ...]]:
    """Mode `number`, counted from 1 at the left, or else the highest; and what to tell the user."""
    found, number = modes(law), law.preferred_mode if number is None else number
    if not found:
        raise InputError(f"{law} has no interior mode: its density has no smooth maximum")
    if number is None:
        with ctx.workprec(law.bits):
            top = max(mode.height.mid() for mode in found) * (1 - arb(1e-25))
        number = next(k for k, mode in enumerate(found, 1) if mode.height > top)
    chosen = found[integer(number, "the mode", 1, len(found)) - 1]
    if chosen.flat:
        raise InputError(f"{law} has a flat top at z = {chosen}: the cusp needs f'' < 0 there")
    if len(found) == 1:
        return chosen, law.notes
    listing = "; ".join(
        f"{k}: z = {mode}, f = {float(mode.height):.6g}" for k, mode in enumerate(found, 1)
    )
    note = f"the law has {len(found)} modes ({listing}); using mode {number}, --mode picks another"
    return chosen, (*law.notes, note)
