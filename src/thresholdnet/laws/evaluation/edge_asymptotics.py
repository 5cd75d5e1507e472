"""A formula beside an edge or far out in a tail, where it may be 0/0 or unbounded. Part of the
trusted core.

Let t in (0, r] be the distance from the edge, or 1/|z| in a tail, and s = -log t. The leading
order (p, q, I) of a formula states that for every such t the formula is continuous, and equals
t^p s^q times some number in I. Within a formula, an order may also carry a factor exp(g), so that
exponentials of different rates can be compared.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, reduce

import sympy as sp
from flint import arb, ctx

from thresholdnet.laws.evaluation import intervals, limits
from thresholdnet.laws.evaluation.intervals import (
    INFINITY,
    INTERVALS,
    ONE,
    UNIT,
    ZERO,
    Interval,
    OutsideDomain,
)
from thresholdnet.laws.evaluation.limits import Limit
from thresholdnet.laws.evaluation.tree_walk import power
from thresholdnet.laws.families.family import LINE
from thresholdnet.laws.families.special import erfc, z

MAX_DERIVATIVES = 6  # that are taken to find the order of a sum that cancels
MAX_ORDER = 10**6  # that is credited to a factor like exp(-1/t)
MAX_EXPANDED = 8  # the highest power that is multiplied out to compare two exponents
HAIR = arb(2) ** -100_000  # a distance from an edge at which any law has its limiting behaviour


@dataclass(frozen=True)
class LeadingOrder:
    p: sp.Expr
    q: sp.Expr
    factor: Interval
    g: sp.Expr = sp.S.Zero

    @property
    def trend(self) -> int:
        """-1, 0 or 1, as t^p s^q tends to 0, is 1, or tends to infinity."""
        order = -self.p if self.p != 0 else self.q
        if order == 0:
            return 0
        size = INTERVALS.constant(order)
        if not (size.low > 0 or size.high < 0):
            raise OutsideDomain
        return 1 if size.low > 0 else -1

    @property
    def plain(self) -> bool:
        """Whether p, q and g are all zero, so that only the factor is left."""
        return bool(self.p == 0 and self.q == 0 and self.g == 0)

    def __mul__(self, other: "LeadingOrder") -> "LeadingOrder":
        return LeadingOrder(
            self.p + other.p, self.q + other.q, self.factor * other.factor, self.g + other.g
        )

    def over(self, other: "LeadingOrder") -> "LeadingOrder":
        """Return this order divided by the other's t^p s^q exp(g)."""
        return LeadingOrder(
            self.p - other.p, self.q - other.q, self.factor, _difference(self.g, other.g)
        )


def _plain(factor: Interval) -> LeadingOrder:
    return LeadingOrder(sp.S.Zero, sp.S.Zero, factor)


@dataclass(frozen=True)
class Beside:
    """The points z = edge + side * t for t in (0, r], with `values` for the parameters.

    If the edge is infinite, they are z = -side / t.
    """

    edge: sp.Expr
    side: int
    r: arb
    values: dict[sp.Symbol, sp.Expr]

    def range(self, x: LeadingOrder) -> Interval:
        """Enclose all values of a formula with this leading order."""
        x = self._without_exponential(x)
        if x.trend == 0:
            return x.factor
        if x.trend < 0:
            return Interval(ZERO, self._largest(x.p, x.q)) * x.factor
        least = intervals.reciprocal(Interval(self._largest(-x.p, -x.q))).low
        return Interval(least, INFINITY) * x.factor

    def _largest(self, p: sp.Expr, q: sp.Expr) -> arb:
        """Return the supremum of exp(-p s) s^q, which rises up to s = q/p and then falls to 0."""
        a, b, s = INTERVALS.constant(p).ball(), INTERVALS.constant(q).ball(), -self.r.log()
        if q == 0:
            return (-a * s).exp().upper()
        s = s if p == 0 else s.max(b / a)
        return (b * s.log() - a * s).exp().upper()

    def leading_order(self, expr: sp.Expr, derivatives: int = MAX_DERIVATIVES) -> LeadingOrder:
        """Return the formula's leading order t^p s^q I, with no exponential factor."""
        return self._without_exponential(self._order(expr, derivatives))

    def limit(self, expr: sp.Expr, derivatives: int = MAX_DERIVATIVES) -> Limit:
        """Return the formula's exact limit as t tends to 0, or None if it is not found."""
        place = self.edge, self.side, tuple(self.values.items())
        return _limit(expr, *place, derivatives, ctx.prec)

    def limit_of_parts(self, expr: sp.Expr, derivatives: int) -> Limit:
        """Return the formula's limit as it follows from the limits of its arguments."""
        if expr == z:
            return self.edge
        return limits.combined(expr, [self.limit(x, derivatives) for x in expr.args], self.values)

    def leading(self, expr: sp.Expr, derivatives: int) -> Limit:
        """Return the limit of the formula divided by its own t^p s^q exp(g)."""
        x = self._order(expr, derivatives)
        if not expr.has(z) or (expr == z and x.p != 0):
            return expr if expr != z else sp.Integer(-self.side if self.edge in LINE else self.side)
        if not x.over(self._direct(expr, derivatives)).plain:
            return None
        if expr.is_Add:
            ratios = {term: self._order(term, derivatives).over(x) for term in expr.args}
            rest = [self._without_exponential(y) for y in ratios.values() if not y.plain]
            if not all(y.trend < 0 and y.factor.finite() for y in rest):
                return None
            leads = [self.leading(term, derivatives) for term, y in ratios.items() if y.plain]
            return limits.combined(expr, leads, self.values)
        if expr.is_Mul or expr.is_Pow:
            leads = [self.leading(factor, derivatives) for factor in expr.args]
            return limits.combined(expr, leads, self.values)
        if isinstance(expr, sp.exp) and x.g == expr.exp:
            return sp.S.One
        return self.limit_of_parts(expr, derivatives) if x.plain else None

    def _order(self, expr: sp.Expr, derivatives: int) -> LeadingOrder:
        """Return the formula's leading order. If that is unclear and the formula tends to 0, it is
        found by integrating the order of the derivative."""
        found = self._direct(expr, derivatives)
        unclear = found.g == 0 and found.trend == 0 and found.factor.low <= 0 <= found.factor.high
        if not (unclear and derivatives and expr.has(z)):
            return found
        if limits.is_zero(self.limit_of_parts(expr, derivatives - 1)):
            speed = LeadingOrder(
                sp.Integer(-2 * (self.edge in LINE)), sp.S.Zero, Interval(arb(self.side))
            )
            slope = self.leading_order(_derivative(expr), derivatives - 1) * speed
            order = INTERVALS.constant(slope.p + 1)
            if slope.q == 0 and order.low > 0:
                return LeadingOrder(
                    slope.p + 1, slope.q, slope.factor * intervals.reciprocal(order)
                )
        return found

    def _direct(self, expr: sp.Expr, derivatives: int) -> LeadingOrder:
        if not expr.has(z):
            return _plain(INTERVALS.constant(expr, self.values))
        if expr == z and self.edge in LINE:
            return LeadingOrder(-sp.S.One, sp.S.Zero, Interval(arb(-self.side)))
        if expr == z:
            reach = UNIT * Interval(self.side * self.r)
            return _plain(INTERVALS.constant(self.edge, self.values) + reach)
        if isinstance(expr, sp.exp):
            return self._exponential(expr.exp, derivatives)
        if expr.is_Pow:
            return self._power(self._order(expr.base, derivatives), expr.exp)
        parts = [self._order(x, derivatives) for x in expr.args]
        if expr.is_Add or expr.is_Mul:
            return reduce(self._sum if expr.is_Add else LeadingOrder.__mul__, parts)
        if isinstance(expr, sp.log):
            return self._log(parts[0], derivatives)
        ranges = [*map(self.range, parts)]
        if isinstance(expr, sp.asin) and all(
            self.range(self._order(1 + sign * expr.args[0], derivatives)).low >= 0
            for sign in (1, -1)
        ):  # rounding may have carried the argument's range past 1
            ranges[0] &= Interval(-ONE, ONE)
        if isinstance(expr, erfc) and ranges[0].low > 1 and not ranges[0].finite():
            return self._far_erfc(expr.args[0], parts[0], ranges[0].low)
        return _plain(INTERVALS.functions[type(expr).__name__](*ranges))

    def _sum(self, x: LeadingOrder, y: LeadingOrder) -> LeadingOrder:
        """Add two orders, by writing the smaller term as a multiple of the larger one's order."""
        if not self.range(LeadingOrder(y.p, y.q, Interval(ONE), y.g).over(x)).finite():
            x, y = y, x
        return LeadingOrder(x.p, x.q, x.factor + self.range(y.over(x)), x.g)

    def _power(self, x: LeadingOrder, exponent: sp.Expr) -> LeadingOrder:
        if exponent.has(z):
            raise OutsideDomain
        n = exponent.xreplace(self.values)
        if n == 0:
            return _plain(Interval(ONE))
        if n.is_Integer:
            factor = power(x.factor if n > 0 else intervals.reciprocal(x.factor), abs(int(n)))
        else:
            factor = intervals.power(x.factor, INTERVALS.constant(n))
        return LeadingOrder(x.p * n, x.q * n, factor, x.g * n)

    def _log(self, x: LeadingOrder, derivatives: int) -> LeadingOrder:
        """Return the order of a logarithm. It uses log(t^p s^q I) = s (-p + q log(s)/s + log(I)/s),
        and 0 < log(s)/s < 2/sqrt(s)."""
        rest = _plain(intervals.log(x.factor))
        if x.g != 0:
            rest = self._sum(self._order(x.g, derivatives), rest)
        if x.trend == 0:
            return rest
        if not self.r < 0.25:  # all powers of s begin here, so s > 1 wherever there is one
            raise OutsideDomain
        if x.p == 0:
            log_s = Interval((-self.r.log()).log(), INFINITY)
            return self._sum(_plain(log_s * INTERVALS.constant(x.q)), rest)
        first = LeadingOrder(sp.S.Zero, sp.S.One, INTERVALS.constant(-x.p))
        second = LeadingOrder(sp.S.Zero, sp.S.Half, UNIT * INTERVALS.constant(2 * x.q))
        return self._sum(self._sum(first, second), rest)

    def _far_erfc(self, argument: sp.Expr, x: LeadingOrder, least: arb) -> LeadingOrder:
        """Return the order of erfc(x) for large x. For x > 0, sqrt(pi) x exp(x^2) erfc(x) lies
        between 1 - 1/(2 x^2) and 1."""
        share = Interval(1 - 1 / (2 * least**2), ONE) * Interval(arb.pi().rsqrt())
        return LeadingOrder(sp.S.Zero, sp.S.Zero, share, -(argument**2)) * self._power(x, -sp.S.One)

    def _exponential(self, exponent: sp.Expr, derivatives: int) -> LeadingOrder:
        """Return the order of an exponential. Terms c log(x) of the exponent become powers, and the
        rest is kept as exp(g) if it grows."""
        powers, rest = _logarithms(exponent)
        x = self.leading_order(rest, derivatives)
        result = _plain(intervals.exp(self.range(x)))
        if x.trend > 0:
            result = LeadingOrder(sp.S.Zero, sp.S.Zero, Interval(ONE), rest)
        for base, c in powers:
            result *= self._power(self._order(base, derivatives), c)
        return result

    def _without_exponential(self, x: LeadingOrder) -> LeadingOrder:
        """Bound an order's exp(g) by a power of t, since exp(-m s) = t^m <= t^n if m >= n."""
        if x.g == 0:
            return x
        exponent = self.leading_order(x.g)
        bound = _plain(intervals.exp(self.range(exponent)))
        if exponent.trend > 0 and self.r < 0.25:
            rate = self.range(LeadingOrder(exponent.p, exponent.q - 1, exponent.factor))
            if rate.high < -1:
                bound = LeadingOrder(_floor(-rate.high), sp.S.Zero, UNIT)
            elif rate.low > 1:
                bound = LeadingOrder(-_floor(rate.low), sp.S.Zero, Interval(ONE, INFINITY))
        return LeadingOrder(x.p, x.q, x.factor) * bound


@lru_cache(maxsize=4096)
def _limit(
    expr: sp.Expr,
    edge: sp.Expr,
    side: int,
    values: tuple[tuple[sp.Symbol, sp.Expr], ...],
    derivatives: int,
    precision: int,
) -> Limit:
    """Find a limit from the formula's order, parts or leading terms, or by l'Hopital's rule."""
    if expr == z or not expr.has(z):
        return edge if expr == z else expr
    near = Beside(edge, side, HAIR, dict(values))
    with suppress(OutsideDomain):
        x = near.leading_order(expr, derivatives)
        if x.trend < 0 and x.factor.finite():
            return sp.S.Zero
        if x.trend > 0 and (x.factor.low > 0 or x.factor.high < 0):
            return sp.oo if x.factor.low > 0 else -sp.oo
        found = near.limit_of_parts(expr, derivatives)
        if found is None and near._order(expr, derivatives).plain:
            found = near.leading(expr, derivatives)
        if found is not None or not derivatives:
            return found
        fraction = sp.fraction(sp.together(expr))
        if all(limits.is_zero(near.limit(part, derivatives - 1)) for part in fraction):
            above, below = map(_derivative, fraction)
            near.leading_order(1 / below, derivatives - 1)  # which shows that it has no zeros
            return near.limit(above / below, derivatives - 1)
    return None


def _floor(x: arb) -> sp.Integer:
    return sp.Integer(int(min(x, arb(MAX_ORDER)).floor().fmpz()))


@lru_cache(maxsize=1024)
def _logarithms(exponent: sp.Expr) -> tuple[list[tuple[sp.Expr, sp.Expr]], sp.Expr]:
    """Return the x and c of each term c log(x), and the sum of the other terms."""
    terms = [term.as_independent(z, as_Add=False) for term in sp.Add.make_args(exponent)]
    powers = [(x.args[0], c) for c, x in terms if isinstance(x, sp.log)]
    return powers, sp.Add(*(c * x for c, x in terms if not isinstance(x, sp.log)))


@lru_cache(maxsize=1024)
def _difference(g: sp.Expr, h: sp.Expr) -> sp.Expr:
    """Return g - h, multiplied out if the leading terms of two polynomials may cancel."""
    small = all(x.exp.is_Rational and abs(x.exp) <= MAX_EXPANDED for x in (g - h).atoms(sp.Pow))
    return sp.expand(g - h) if g != 0 and h != 0 and small and (g - h).is_polynomial(z) else g - h


@lru_cache(maxsize=1024)
def _derivative(expr: sp.Expr) -> sp.Expr:
    return expr.diff(z)
