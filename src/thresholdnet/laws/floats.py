"""A law's F and f in floating point. Where floats overflow or cancel, balls take over."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import inf, isfinite
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet.laws.arithmetics import NUMPY
from thresholdnet.laws.balls import BALLS
from thresholdnet.laws.component import Component, bind
from thresholdnet.laws.special import z
from thresholdnet.laws.stretches import value
from thresholdnet.laws.survey import resolving_bits, survey
from thresholdnet.precision import serial

Function = Callable[[Any], Any]

TOLERANCE = 1e-12  # for a typed formula at its samples: on F, and on f over its largest value


def moved(part: Component, origin: sp.Expr) -> Component:
    """The component as a function of z - origin."""
    family, by = part.family, part.shift - origin
    if part.typed:
        low, high = (end + by for end in family.support)
        family = replace(family, cdf=family.cdf.subs(z, z - by), support=(low, high))
    elif not family.location:
        return replace(part, shift=by)
    values = (x + by if name in family.location else x for name, x in part.parameters.items())
    return Component(family, tuple(values), part.weight)


@lru_cache(maxsize=256)
def in_floats(parts: tuple[Component, ...], order: int) -> Function:
    """F (order 0) or f (order 1) of a sum of components."""
    with serial(), np.errstate(all="ignore"):
        first, *others = [_term(part, order, resolving_bits(parts)) for part in parts]

    @np.errstate(all="ignore")
    def total(at: Any) -> Any:
        at = np.asarray(at, dtype=float)[()]
        result = first(at)
        for term in others:
            result = result + term(at)
        return result

    return total


def _term(part: Component, order: int, bits: int) -> Function:
    quick = _formula(part, order, bits)
    with ctx.workprec(bits):
        low, high = map(float, part.support())
        weight = float(BALLS.constant(part.weight))
    above = 0.0 if order else 1.0

    def slow(x: float) -> float:
        if x <= low or x >= high:
            return 0.0 if x <= low else above
        with serial(), ctx.workprec(bits + 64):
            return float(value(part, order, arb(x)).ball()) if isfinite(x) else x

    def term(at: Any) -> Any:
        if not at.ndim:
            y = quick(at) if low < at < high else np.nan
            return np.float64(weight * (y if isfinite(y) else slow(at)))
        y = quick(at)
        y = y if np.ndim(y) and y is not at else np.array(np.broadcast_to(y, at.shape))
        if low > -inf:
            y[at <= low] = 0
        if high < inf:
            y[at >= high] = above
        if not isfinite(y.sum()):
            lost = ~np.isfinite(y)
            points, where = np.unique(at[lost], return_inverse=True)
            y[lost] = np.array([slow(x) for x in points])[where]
        return y if weight == 1 else weight * y

    return term


def _formula(part: Component, order: int, bits: int) -> Function:
    """A typed formula is centred on its mass, and gives NaN if it still strays from its samples."""

    def compiled(part: Component) -> Function:
        bound = bind(part, NUMPY, 53)
        return bound.density if order else bound.cdf

    if not part.typed:
        return compiled(part)
    samples = survey(part, bits)
    top = max(samples, key=lambda point: point.f.mid())
    origin = float(top.z) if abs(top.z) * top.f > 16 else 0.0
    centred = compiled(moved(part, sp.Rational(origin)) if origin else part)
    with ctx.workprec(bits):
        at = np.array([float(point.z - origin) for point in samples])
    F, f, slope = np.array([[float(x) for x in (p.F, p.f, p.slope)] for p in samples]).T
    true, change, size = (f, slope, f + np.median(f[(F > 0.1) & (F < 0.9)])) if order else (F, f, 1)
    if np.any(abs(centred(at) - true) > TOLERANCE * size + 1e-14 * abs(at * change)):
        return lambda at: np.nan
    return (lambda at: centred(at - origin)) if origin else centred
