"""Exact points near a ball, and exact algebra on a density's derivatives there."""

from collections.abc import Iterator
from itertools import combinations

import sympy as sp
from flint import arb

from thresholdnet.formula import MAX_EXPONENT
from thresholdnet.laws.balls import BALLS
from thresholdnet.laws.families import shape, z
from thresholdnet.laws.law import Component, Law


def tractable(law: Law) -> bool:
    """Whether SymPy can work with the law without expanding a power with an enormous exponent."""
    exponents = [part.parameters.get(shape, sp.S.One) for part in law.components]
    return all(x.is_Rational and max(abs(x.p), x.q) <= MAX_EXPONENT for x in exponents)


def stated_mode(part: Component) -> sp.Expr:
    assert part.family.mode is not None
    return part.family.mode.subs(part.parameters) + part.shift


def critical_point(law: Law, ball: arb, order: int) -> sp.Expr | None:
    """A point of the ball at which exact algebra shows f', ..., f^(order) to vanish."""
    near = dict.fromkeys(at for at in _guesses(law, ball) if ball.overlaps(BALLS.constant(at)))
    return next((at for at in near if all(map(_is_zero, law.jet(at, order + 1)[2:]))), None)


def _guesses(law: Law, ball: arb) -> Iterator[sp.Expr]:
    """A simple fraction or its square root, the centres of the parts, and points midway."""
    yield _simple(ball)
    yield (-1 if ball < 0 else 1) * sp.sqrt(_simple(ball * ball))
    centres = sorted({at for part in law.components for at in _centres(part)}, key=str)
    yield from centres
    yield from ((a + b) / 2 for a, b in combinations(centres, 2))


def _centres(part: Component) -> Iterator[sp.Expr]:
    if part.family.mode is not None:
        if part.mode() is not None:
            yield stated_mode(part)
        return
    for node in part.family.cdf.subs(part.parameters).atoms(sp.Add):
        if node.has(z) and (rate := node.diff(z)).is_number and rate != 0:
            yield part.shift - node.subs(z, 0) / rate


def _simple(x: arb) -> sp.Rational:
    return sp.Rational(float(x)).limit_denominator(10**4) if abs(x) < 1e12 else sp.S.Zero


def _is_zero(x: sp.Expr) -> bool:
    return bool(sp.expand(x) == 0 or sp.expand(sp.numer(sp.together(x))) == 0)
