"""Exact points near a ball, and exact algebra on a density's derivatives there."""

from collections.abc import Iterator
from itertools import combinations

import sympy as sp
from flint import arb
from sympy.utilities.iterables import uniq

from thresholdnet.formula import MAX_EXPONENT
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.evaluation.component import Component
from thresholdnet.laws.families.special import z
from thresholdnet.laws.law import Law


def tractable(law: Law) -> bool:
    """Return whether exact jets stay small: no huge exponent, and no mode a + sqrt(b)."""
    exponents = [part.parameters[x] for part in law.components for x in part.family.shapes]
    if not all(x.is_Rational and max(abs(x.p), x.q) <= MAX_EXPONENT for x in exponents):
        return False
    return not any(_surd(part) for part in law.components if part.peaked)


def _surd(part: Component) -> bool:
    standard = part.parameters | dict.fromkeys(part.family.location, sp.S.Zero)
    sums = part.family.mode.xreplace(standard).atoms(sp.Add)  # type: ignore[union-attr]
    return any(root.exp == sp.S.Half for x in sums for root in x.atoms(sp.Pow))


def stated_mode(part: Component) -> sp.Expr:
    assert part.family.mode is not None
    return part.family.mode.subs(part.parameters) + part.shift


def critical_point(law: Law, ball: arb, order: int) -> sp.Expr | None:
    """Return a point of the ball at which exact algebra shows f', ..., f^(order) to vanish."""
    if not ball.is_finite():
        return None
    near = (at for at in _guesses(law, ball) if ball.overlaps(BALLS.constant(at)))
    return next((at for at in uniq(near) if all(map(_is_zero, law.jet(at, order + 1)[2:]))), None)


def _guesses(law: Law, ball: arb) -> Iterator[sp.Expr]:
    """Yield guesses at a closed form: a centre plus a simple fraction, its root or its logarithm,
    and the midpoints between centres."""
    centres = sorted({at for part in law.components for at in _centres(part)}, key=str)
    for centre in (sp.S.Zero, *centres):
        offset = ball - BALLS.constant(centre)
        yield centre + _simple(offset)
        yield centre + (-1 if offset < 0 else 1) * sp.sqrt(_simple(offset * offset))
        if abs(offset) < 9:
            yield centre + sp.log(_simple(offset.exp()))
    yield from ((a + b) / 2 for a, b in combinations(centres, 2))


def _centres(part: Component) -> Iterator[sp.Expr]:
    if part.peaked:
        yield stated_mode(part)
    for node in part.formulas[0].atoms(sp.Add) if part.typed else ():
        if node.has(z) and (rate := node.diff(z)).is_number and rate != 0:
            yield part.shift - node.subs(z, 0) / rate
    yield from (part.parameters[x] + part.shift for x in part.family.location)
    if not any(end.is_infinite for end in part.ends):
        yield sum(part.ends) / 2


def _simple(x: arb) -> sp.Rational:
    return sp.Rational(float(x)).limit_denominator(10**4) if abs(x) < 1e12 else sp.S.Zero


def _is_zero(x: sp.Expr) -> bool:
    return bool(sp.expand(x) == 0 or sp.expand(sp.numer(sp.together(x))) == 0)
