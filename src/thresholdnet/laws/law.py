"""A threshold law as a weighted sum of components, and its values in each arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from math import factorial, isfinite
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, ctx
from mpmath import mp

from thresholdnet.formula import size
from thresholdnet.laws.arithmetics import EXACT, MPMATH, NUMPY
from thresholdnet.laws.balls import BALLS, NAN, taylor
from thresholdnet.laws.evaluate import Arithmetic
from thresholdnet.laws.families import Family, z
from thresholdnet.series import Series, untouched


@dataclass(frozen=True)
class Bound:
    """A component with its constants computed in one arithmetic, at one precision."""

    weight: Any
    shift: Any
    cdf: Callable[[Any], Any]
    density: Callable[[Any], Any]


@dataclass(frozen=True)
class Component:
    """weight * family.cdf(z - shift), with `values` for the family's parameters."""

    family: Family
    values: tuple[sp.Expr, ...] = ()
    weight: sp.Expr = sp.S.One
    shift: sp.Expr = sp.S.Zero

    @property
    def parameters(self) -> dict[sp.Symbol, sp.Expr]:
        return dict(zip(self.family.parameters, self.values, strict=True))

    def mode(self) -> arb | None:
        """Where the density peaks, if the family states it and it is inside the support."""
        return _mode(self, ctx.prec)

    def ball_jet(self, at: arb, n: int) -> list[arb]:
        """F and its first n derivatives, enclosed over the ball `at`.

        F is its value at the midpoint plus density times distance, by the mean value theorem.
        """
        bound = _bind(self, BALLS, ctx.prec)
        x = at - bound.shift
        if self.family.half_line and not x > 0:
            return [arb(0) if x < 0 else NAN] * (n + 1)
        if self.family.mode is None and not bound.cdf(x).is_finite():
            return [NAN] * (n + 1)  # a typed formula can jump where its derivative looks smooth
        density = taylor(bound.density, x, max(n, 1))
        cdf = bound.cdf(x.mid()) + density[0] * (x - x.mid())
        return [bound.weight * c for c in (cdf, *(density[k] * factorial(k) for k in range(n)))]

    def series_jet(self, at: Any, n: int, exact: bool) -> list[Any]:
        bound = _bind(self, EXACT, 0) if exact else _bind(self, MPMATH, mp.prec)
        x = at - bound.shift
        if self.family.half_line and x <= 0:
            return [0 * x] * (n + 1)
        line = Series([x, 0 * x + 1, *[0 * x] * n][: max(n, 1)], sp.expand if exact else untouched)
        density = bound.density(line)
        jet = [bound.cdf(x), *(density[k] * factorial(k) for k in range(n))]
        return [bound.weight * c for c in jet]


@lru_cache(maxsize=256)
def _bind(part: Component, arithmetic: Arithmetic, precision: int) -> Bound:
    return Bound(
        arithmetic.constant(part.weight),
        arithmetic.constant(part.shift),
        arithmetic.function(part.family.cdf, z, part.parameters),
        arithmetic.function(part.family.density, z, part.parameters),
    )


@lru_cache(maxsize=256)
def _mode(part: Component, precision: int) -> arb | None:
    if part.family.mode is None:
        return None
    at = BALLS.constant(part.family.mode, part.parameters)
    return at + BALLS.constant(part.shift) if at > 0 or not part.family.half_line else None


@dataclass(frozen=True)
class Law:
    """The distribution of the thresholds. A jet is the list [F, f, f', ...] at a point."""

    text: str
    components: tuple[Component, ...] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    preferred_mode: int | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return self.text

    @cached_property
    def bits(self) -> int:
        """A precision that resolves the law's shape, whatever its location and scale."""
        parts = [(c.family.cdf, c.weight, c.shift, *c.values) for c in self.components]
        with ctx.workprec(64):  # a lognormal mode can be far smaller than any parameter
            peaks = [replace(c, shift=sp.S.Zero).mode() for c in self.components]
            spans = [
                int(abs(float(abs(z).log())) * 1.45) for z in peaks if z is not None and z != 0
            ]
        return 128 + sum(sorted(size(x) for part in parts for x in part)[-2:]) + max([0, *spans])

    @property
    def stated(self) -> bool:
        """Whether this is one built-in law, whose shape is known without a search."""
        return len(self.components) == 1 and self.components[0].family.mode is not None

    def edges(self) -> list[arb]:
        """The points at which a component's support begins."""
        return [BALLS.constant(c.shift) for c in self.components if c.family.half_line]

    def jet(self, at: Any, n: int) -> list[Any]:
        """F and its first n derivatives, in the arithmetic of `at`: Arb, SymPy, or else mpmath."""
        if isinstance(at, arb):
            jets = [c.ball_jet(at, n) for c in self.components]
        else:
            exact = isinstance(at, sp.Expr)
            jets = [c.series_jet(at if exact else mp.mpf(at), n, exact) for c in self.components]
        return jets[0] if len(jets) == 1 else [sum(column) for column in zip(*jets, strict=True)]

    def cdf(self, at: Any) -> Any:
        """F in floating point, on a number or an array."""
        return self._floats(at, 0)

    def pdf(self, at: Any) -> Any:
        """The density in floating point, on a number or an array."""
        return self._floats(at, 1)

    @cached_property
    def _numpy(self) -> list[tuple[bool, Bound]]:
        with mp.workprec(53):
            return [(c.family.half_line, _bind(c, NUMPY, 53)) for c in self.components]

    def _floats(self, at: Any, order: int) -> Any:
        at = np.asarray(at, dtype=float)
        total: Any = 0
        with np.errstate(all="ignore"):
            for half_line, bound in self._numpy:
                x = at - bound.shift
                value = (bound.density if order else bound.cdf)(x)
                total = total + bound.weight * (np.where(x <= 0, 0, value) if half_line else value)
        if not isfinite(total.sum()):  # an overflow on the way, far out in a tail
            total = np.array(total)
            with ctx.workprec(self.bits):
                for k in np.flatnonzero(~np.isfinite(total)):
                    total.flat[k] = float(self.jet(arb(at.flat[k]), 1)[order])
        return total[()]
