"""A law's F and f in floating point. Where floats overflow or cancel, balls take over."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from math import inf, isfinite
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet.laws.evaluation.arithmetics import NUMPY
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.evaluation.component import Component, bind
from thresholdnet.laws.evaluation.component_ranges import value
from thresholdnet.laws.evaluation.sample_grid import GridPoint, resolving_bits, sample_grid
from thresholdnet.laws.families.special import z
from thresholdnet.precision import serial

Function = Callable[[Any], Any]

TOLERANCE = 1e-12  # of a typed formula at its samples: on F, and on f over its usual size
NEGLIGIBLE = 1e-25
CHUNK = 8192  # points at a time, so that the intermediate arrays stay in the cache


def moved(part: Component, origin: sp.Expr) -> Component:
    """Return the component as a function of z - origin."""
    family, by = part.family, part.shift - origin
    if part.typed:
        low, high = (end + by for end in family.support)
        family = replace(family, cdf=part.formulas[0].subs(z, z - by), support=(low, high))
    elif not family.location:
        return replace(part, shift=by)
    values = (x + by if name in family.location else x for name, x in part.parameters.items())
    return Component(family, tuple(values), part.weight)


@lru_cache(maxsize=256)
def in_floats(parts: tuple[Component, ...], order: int) -> Function:
    """Return F (order 0) or f (order 1) of a sum of components, as a function on floats."""
    with serial(), np.errstate(all="ignore"):
        first, *others = [_term(part, order, resolving_bits(parts)) for part in parts]

    @np.errstate(all="ignore")
    def total(at: Any) -> Any:
        at = np.asarray(at, dtype=float)[()]
        if at.size > CHUNK:
            flat = at.ravel()
            chunks = [total(flat[k : k + CHUNK]) for k in range(0, at.size, CHUNK)]
            return np.concatenate(chunks).reshape(at.shape)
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

    def slow(at: Any) -> Any:
        """Evaluate in ball arithmetic, at points where the float formula gave no value."""
        with serial(), ctx.workprec(bits + 64):
            first, last = _body(part, bits)
            y = np.where(at <= first, 0, np.where(at >= last, above, np.nan))
            inside = (at > first) & (at < last)
            points, where = np.unique(at[inside], return_inverse=True)
            y[inside] = np.array([_from_balls(part, order, x) for x in points])[where]
        return y

    def term(at: Any) -> Any:
        if not at.ndim:
            y = 0.0 if at <= low else above if at >= high else quick(at)
            return np.float64(weight * (y if isfinite(y) else slow(np.array([at]))[0]))
        y = quick(at)
        if y is at or not np.ndim(y):
            y = np.array(np.broadcast_to(y, at.shape))
        if low > -inf:
            y[at <= low] = 0
        if high < inf:
            y[at >= high] = above
        if not isfinite(y.sum()):
            lost = ~np.isfinite(y)
            y[lost] = slow(at[lost])
        return y if weight == 1 else weight * y

    return term


def _from_balls(part: Component, order: int, x: float) -> float:
    for doubling in range(6):
        with ctx.workprec(ctx.prec << doubling):
            ball = value(part, order, arb(x)).ball()
        if ball.rad() < 1e-17 * (abs(ball.mid()) + NEGLIGIBLE):
            break
    return float(ball)


@lru_cache(maxsize=64)
def _body(part: Component, bits: int) -> tuple[float, float]:
    """Return two points beyond which F and f are negligible, or the ends of the support."""
    samples = sample_grid(part, bits)
    usual = _usual(samples)

    def end(points: list[GridPoint], limit: int) -> float:
        tail = takewhile(lambda p: abs(p.F - limit) + abs(p.f) / usual < NEGLIGIBLE, points)
        return float([part.support()[limit], *(point.z for point in tail)][-1])

    return end(samples, 0), end(samples[::-1], 1)


def _usual(samples: list[GridPoint]) -> float:
    """Return the size of the density where the mass is."""
    return float(np.median([float(point.f) for point in samples if 0.01 < point.F < 0.99] or [1]))


def _formula(part: Component, order: int, bits: int) -> Function:
    """Compile F or f for floats. A typed formula is centred on its mass, and gives NaN beyond its
    samples, or everywhere if it is inaccurate at one of them."""

    def compiled(part: Component) -> Function:
        bound = bind(part, NUMPY, 53)
        return bound.density if order else bound.cdf

    if not part.typed:
        return compiled(part)
    samples = sample_grid(part, bits)
    top = max(samples, key=lambda point: point.f.mid())
    origin = float(top.z) if abs(top.z) * top.f > 16 else 0.0
    centred = compiled(moved(part, sp.Rational(origin)) if origin else part)
    with ctx.workprec(bits):
        at = np.array([float(point.z - origin) for point in samples])
    F, f, slope = np.array([[float(x) for x in (p.F, p.f, p.slope)] for p in samples]).T
    true, change, size = (f, slope, f + _usual(samples)) if order else (F, f, 1)
    error = abs(centred(at) - true)
    if np.any(np.isfinite(error) & (error > TOLERANCE * size + 1e-14 * abs(at * change))):
        return lambda at: np.nan
    reach = 2 * abs(at).max()

    def checked(at: Any) -> Any:
        x = at - origin
        return centred(np.where(abs(x) > reach, np.nan, x)[()])

    return checked
