"""One term of a law, and its values on balls. Part of the trusted core."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import factorial
from operator import mul
from typing import Any

import sympy as sp
from flint import arb, ctx

from thresholdnet.laws.evaluation.balls import BALLS, NAN, simple_zero, taylor
from thresholdnet.laws.evaluation.stable_rewrite import collected, lowest_terms, stable_form
from thresholdnet.laws.evaluation.tree_walk import Arithmetic
from thresholdnet.laws.families.family import LINE, Family, loc, scale
from thresholdnet.laws.families.special import z


@dataclass(frozen=True)
class Bound:
    """A component in one arithmetic, at one precision. An edge that it lacks is None.

    `cdf` and `density` are at unit weight, and hold between the edges.
    """

    weight: Any
    low: Any
    high: Any
    cdf: Callable[[Any], Any]
    density: Callable[[Any], Any]


@dataclass(frozen=True)
class Component:
    """weight * family.cdf(z - shift), with `values` for the family's parameters."""

    family: Family
    values: tuple[sp.Expr, ...] = ()
    weight: sp.Expr = sp.S.One
    shift: sp.Expr = sp.S.Zero

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.family.cdf, self.values, self.weight, self.shift))

    @property
    def parameters(self) -> dict[sp.Symbol, sp.Expr]:
        return dict(zip(self.family.parameters, self.values, strict=True))

    @cached_property
    def typed(self) -> bool:
        """Whether this is a user's formula, about whose shape no family states anything."""
        return not self.family.parameters

    @cached_property
    def ends(self) -> tuple[sp.Expr, ...]:
        """The two ends of the support, exactly. They may be infinite."""
        return tuple(end.xreplace(self.parameters) + self.shift for end in self.family.support)

    @cached_property
    def formulas(self) -> tuple[sp.Expr, sp.Expr]:
        """F and f, before the shift, as they are spelled for numbers."""
        cdf = stable_form(self.family.cdf)
        return cdf, stable_form(
            collected(lowest_terms(cdf.diff(z))) if self.typed else self.family.density
        )

    @cached_property
    def peaked(self) -> bool:
        """Whether the family states that the density rises to a smooth maximum, and then falls."""
        return self.family.mode is not None and not self.peakless

    @cached_property
    def peakless(self) -> bool:
        """Whether the family states that the density has no smooth maximum."""
        return not self.family.peaked.xreplace(self.parameters)

    def mode(self) -> arb | None:
        """Return the density's mode, if the family states that it has one smooth maximum."""
        if self.family.log_concave:
            return _only_zero_of_slope(self, ctx.prec)
        return _mode(self, ctx.prec) if self.peaked else None

    def support(self) -> tuple[arb, arb]:
        bound = bind(self, BALLS, ctx.prec)
        return (
            arb("-inf") if bound.low is None else bound.low,
            arb("inf") if bound.high is None else bound.high,
        )

    def ball_jet(self, at: arb, n: int, with_cdf: bool = True) -> list[arb]:
        """Enclose F and its first n derivatives over the ball `at`, or NaN if it touches an edge.

        F is its value at the midpoint plus density times distance, by the mean value theorem. It is
        often the costliest part, and may be NaN if it is not asked for.
        """
        bound = bind(self, BALLS, ctx.prec)
        if bound.low is not None and not at > bound.low:
            return [arb(0) if at < bound.low else NAN] * (n + 1)
        if bound.high is not None and not at < bound.high:
            return [bound.weight, *[arb(0)] * n] if at > bound.high else [NAN] * (n + 1)
        cdf = bound.cdf(at.mid()) if with_cdf or self.typed else NAN
        if self.typed and not (cdf if at.is_exact() else bound.cdf(at)).is_finite():
            return [NAN] * (n + 1)  # a typed formula can jump where its derivative looks smooth
        density = taylor(bound.density, at, n) if n > 1 else [bound.density(at)]
        jet = [cdf + density[0] * (at - at.mid()), *map(mul, density, map(factorial, range(n)))]
        return jet if self.weight is sp.S.One else [bound.weight * c for c in jet]


@lru_cache(maxsize=512)
def bind(part: Component, arithmetic: Arithmetic[Any], precision: int) -> Bound:
    """The precision only keys the cache."""
    formulas = (part.family.cdf, part.family.density) if precision == 0 else part.formulas
    cdf, density = (arithmetic.function(x, z, part.parameters, part.shift) for x in formulas)
    low, high = (None if end in LINE else arithmetic.constant(end) for end in part.ends)
    return Bound(arithmetic.constant(part.weight), low, high, cdf, density)


@lru_cache(maxsize=256)
def _mode(part: Component, precision: int) -> arb:
    return BALLS.constant(part.family.mode, part.parameters) + BALLS.constant(part.shift)


@lru_cache(maxsize=256)
def _only_zero_of_slope(part: Component, precision: int) -> arb | None:
    """Enclose the mode of a log-concave density, by bisection and the interval Newton test."""
    centre, width = (BALLS.constant(x, part.parameters) for x in (loc + part.shift, scale))
    low, high = (centre - 8 * width).mid(), (centre + 8 * width).mid()
    for _ in range(min(precision, 128)):
        middle = ((low + high) / 2).mid()
        rising = part.ball_jet(middle, 2, with_cdf=False)[2] > 0
        low, high = (middle, high) if rising else (low, middle)
    with ctx.workprec(2 * precision):
        mode = simple_zero(lambda x: part.ball_jet(x, 3, with_cdf=False)[2:], low, width)
    return mode if mode.is_finite() else None
