"""A threshold law as a weighted sum of components, and its values in each arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import factorial
from typing import Any, overload

import sympy as sp
from flint import arb, ctx
from mpmath import mp

from thresholdnet.laws.evaluation.arithmetics import EXACT, MPMATH
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.evaluation.component import Component, bind
from thresholdnet.laws.evaluation.floats import in_floats, moved
from thresholdnet.laws.evaluation.sample_grid import resolving_bits
from thresholdnet.laws.families.family import LINE
from thresholdnet.series import Series, untouched

__all__ = ["Component", "Law"]


@dataclass(frozen=True)
class Law:
    """The distribution of the thresholds. A jet is the list [F, f, f', ...] at a point."""

    text: str
    components: tuple[Component, ...] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    preferred_mode: int | None = field(default=None, repr=False)
    assumption: str = field(default="", repr=False)  # what could not be proved of a typed CDF

    def __str__(self) -> str:
        return self.text

    @cached_property
    def bits(self) -> int:
        """A precision that resolves the law's shape, whatever its location and scale."""
        return resolving_bits(self.components)

    @property
    def stated(self) -> bool:
        """Whether this is one built-in law, whose shape is known without a search."""
        return len(self.components) == 1 and self.components[0].family.mode is not None

    @cached_property
    def exact_edges(self) -> tuple[sp.Expr, ...]:
        """The points at which a component's support begins or ends, from left to right."""
        edges = {end for part in self.components for end in part.ends if end not in LINE}
        with ctx.workprec(2 * self.bits):
            return tuple(sorted(edges, key=lambda edge: BALLS.constant(edge).mid()))

    def edges(self) -> list[arb]:
        return [BALLS.constant(edge) for edge in self.exact_edges]

    def support(self) -> tuple[arb, arb]:
        """Return where the law's mass begins and ends: balls, or infinite."""
        lows, highs = zip(*(part.support() for part in self.components), strict=True)
        return _extreme(arb.min, lows, arb("-inf")), _extreme(arb.max, highs, arb("inf"))

    def moved(self, origin: sp.Expr) -> "Law":
        """Return the law with F(origin + z) as its CDF. The origin cancels exactly."""
        return replace(self, components=tuple(moved(part, origin) for part in self.components))

    @overload
    def jet(self, at: arb, n: int) -> list[arb]: ...
    @overload
    def jet(self, at: Any, n: int) -> list[Any]: ...
    def jet(self, at: Any, n: int) -> list[Any]:
        """Return F and n derivatives, in the arithmetic of `at`: Arb, SymPy, or else mpmath."""
        if isinstance(at, arb):
            jets = [part.ball_jet(at, n) for part in self.components]
        else:
            exact = isinstance(at, sp.Expr)
            jets = [_jet(part, at if exact else mp.mpf(at), n, exact) for part in self.components]
        return jets[0] if len(jets) == 1 else [sum(column) for column in zip(*jets, strict=True)]

    def cdf(self, at: Any) -> Any:
        """Return F in floating point, on a number or an array."""
        return in_floats(self.components, 0)(at)

    def pdf(self, at: Any) -> Any:
        """Return the density in floating point, on a number or an array. It is 0 at an edge."""
        return in_floats(self.components, 1)(at)


def _extreme(pick: Callable[[arb, arb], arb], ends: tuple[arb, ...], infinite: arb) -> arb:
    found = ends[0]
    for end in ends[1:]:
        found = pick(found, end)
    return found if all(end.is_finite() for end in ends) else infinite


def _jet(part: Component, at: Any, n: int, exact: bool) -> list[Any]:
    bound, zero = bind(part, EXACT, 0) if exact else bind(part, MPMATH, mp.prec), 0 * at
    if bound.low is not None and at <= bound.low:
        return [zero] * (n + 1)
    if bound.high is not None and at >= bound.high:
        return [bound.weight, *[zero] * n]
    if n > 1:
        line = Series([at, zero + 1, *[zero] * (n - 2)], sp.expand if exact else untouched)
        density = bound.density(line)
        density = density.c if isinstance(density, Series) else [density, *[zero] * n]
    else:
        density = [bound.density(at)] if n else []
    jet = [bound.cdf(at), *(density[k] * factorial(k) for k in range(n))]
    return jet if part.weight is sp.S.One else [bound.weight * c for c in jet]
