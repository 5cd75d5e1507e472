"""A formula beside an edge, where it may be 0/0 or unbounded. Part of the trusted core.

Let t in (0, r] be the distance from the edge, and s = -log t. A germ (p, q, I) of a formula states
that for every such t the formula is continuous, and equals t^p s^q times some number in I.
"""

from dataclasses import dataclass
from functools import lru_cache, reduce

import sympy as sp
from flint import arb

from thresholdnet.laws import intervals
from thresholdnet.laws.evaluate import power
from thresholdnet.laws.intervals import INFINITY, INTERVALS, ONE, UNIT, ZERO, Interval, Undefined
from thresholdnet.laws.special import z

MAX_DERIVATIVES = 6  # that are taken to find the order of a sum that cancels
MAX_ORDER = 10**6  # that is credited to a factor like exp(-1/t)


@dataclass(frozen=True)
class Germ:
    p: sp.Expr
    q: sp.Expr
    factor: Interval

    @property
    def trend(self) -> int:
        """-1, 0 or 1, as t^p s^q tends to 0, is 1, or tends to infinity."""
        order = -self.p if self.p != 0 else self.q
        if order == 0:
            return 0
        size = INTERVALS.constant(order)
        if not (size.low > 0 or size.high < 0):
            raise Undefined
        return 1 if size.low > 0 else -1

    def __mul__(self, other: "Germ") -> "Germ":
        return Germ(self.p + other.p, self.q + other.q, self.factor * other.factor)

    def over(self, p: sp.Expr | int, q: sp.Expr | int) -> "Germ":
        return Germ(self.p - p, self.q - q, self.factor)


def _plain(factor: Interval) -> Germ:
    return Germ(sp.S.Zero, sp.S.Zero, factor)


@dataclass(frozen=True)
class Beside:
    """The points z = edge + side * t for t in (0, r], with `values` for the parameters."""

    edge: sp.Expr
    side: int
    r: arb
    values: dict[sp.Symbol, sp.Expr]

    def range(self, x: Germ) -> Interval:
        """All values of a germ."""
        if x.trend == 0:
            return x.factor
        if x.trend < 0:
            return Interval(ZERO, self._largest(x.p, x.q)) * x.factor
        least = intervals.reciprocal(Interval(self._largest(-x.p, -x.q))).low
        return Interval(least, INFINITY) * x.factor

    def _largest(self, p: sp.Expr, q: sp.Expr) -> arb:
        """The supremum of exp(-p s) s^q, which rises up to s = q/p and then falls to 0."""
        a, b, s = INTERVALS.constant(p).ball(), INTERVALS.constant(q).ball(), -self.r.log()
        if q == 0:
            return (-a * s).exp().upper()
        s = s if p == 0 else s.max(b / a)
        return (b * s.log() - a * s).exp().upper()

    def germ(self, expr: sp.Expr, derivatives: int = MAX_DERIVATIVES) -> Germ:
        """A formula that tends to 0 is the integral of its derivative, which shows its order."""
        found = self._direct(expr, derivatives)
        unclear = found.trend == 0 and found.factor.low <= 0 <= found.factor.high
        if unclear and derivatives and expr.has(z) and _vanishes(expr, self.edge):
            slope = self.germ(_derivative(expr), derivatives - 1)
            order = INTERVALS.constant(slope.p + 1)
            if slope.q == 0 and order.low > 0:
                factor = slope.factor * intervals.reciprocal(order) * Interval(arb(self.side))
                return Germ(slope.p + 1, slope.q, factor)
        return found

    def _direct(self, expr: sp.Expr, derivatives: int) -> Germ:
        if not expr.has(z):
            return _plain(INTERVALS.constant(expr, self.values))
        if expr == z:
            reach = UNIT * Interval(self.side * self.r)
            return _plain(INTERVALS.constant(self.edge, self.values) + reach)
        if isinstance(expr, sp.exp):
            return self._exponential(expr.exp, derivatives)
        if expr.is_Pow:
            return self._power(self.germ(expr.base, derivatives), expr.exp)
        parts = [self.germ(x, derivatives) for x in expr.args]
        if expr.is_Add or expr.is_Mul:
            return reduce(self._sum if expr.is_Add else Germ.__mul__, parts)
        if isinstance(expr, sp.log):
            return self._log(parts[0])
        return _plain(INTERVALS.functions[type(expr).__name__](*map(self.range, parts)))

    def _sum(self, x: Germ, y: Germ) -> Germ:
        x, y = (y, x) if y.over(x.p, x.q).trend > 0 else (x, y)
        return Germ(x.p, x.q, x.factor + self.range(y.over(x.p, x.q)))

    def _power(self, x: Germ, exponent: sp.Expr) -> Germ:
        if exponent.has(z):
            raise Undefined
        n = exponent.xreplace(self.values)
        if n == 0:
            return _plain(Interval(ONE))
        if n.is_Integer:
            factor = power(x.factor if n > 0 else intervals.reciprocal(x.factor), abs(int(n)))
        else:
            factor = intervals.power(x.factor, INTERVALS.constant(n))
        return Germ(x.p * n, x.q * n, factor)

    def _log(self, x: Germ) -> Germ:
        """log(t^p s^q I) = s (-p + q log(s)/s + log(I)/s), and 0 < log(s)/s < 2/sqrt(s)."""
        rest = _plain(intervals.log(x.factor))
        if x.trend == 0:
            return rest
        if not self.r < 0.25:  # all powers of s begin here, so s > 1 wherever there is one
            raise Undefined
        first = Germ(sp.S.Zero, sp.S.One, INTERVALS.constant(-x.p))
        second = Germ(sp.S.Zero, sp.S.Half, UNIT * INTERVALS.constant(2 * x.q))
        return self._sum(self._sum(first, second), rest)

    def _exponential(self, exponent: sp.Expr, derivatives: int) -> Germ:
        """Terms c log(x) are powers. Of the rest, exp(-m s) = t^m is below t^n for m >= n."""
        powers, rest = _logarithms(exponent)
        x = self.germ(rest, derivatives)
        result = _plain(intervals.exp(self.range(x)))
        if x.trend > 0 and self.r < 0.25:
            rate = self.range(x.over(0, 1))
            if rate.high < -1:
                result = Germ(_floor(-rate.high), sp.S.Zero, UNIT)
            elif rate.low > 1:
                result = Germ(-_floor(rate.low), sp.S.Zero, Interval(ONE, INFINITY))
        for base, c in powers:
            result *= self._power(self.germ(base, derivatives), c)
        return result


def _floor(x: arb) -> sp.Integer:
    return sp.Integer(int(min(x, arb(MAX_ORDER)).floor().unique_fmpz()))


@lru_cache(maxsize=1024)
def _logarithms(exponent: sp.Expr) -> tuple[list[tuple[sp.Expr, sp.Expr]], sp.Expr]:
    """The x and c of each term c log(x), and the sum of the other terms."""
    terms = [term.as_independent(z, as_Add=False) for term in sp.Add.make_args(exponent)]
    powers = [(x.args[0], c) for c, x in terms if isinstance(x, sp.log)]
    return powers, sp.Add(*(c * x for c, x in terms if not isinstance(x, sp.log)))


@lru_cache(maxsize=1024)
def _vanishes(expr: sp.Expr, edge: sp.Expr) -> bool:
    """Whether the formula is 0 at the edge, with no infinite part: SymPy has 0 * erfc(1/0) = 0."""
    inner = [x for f in expr.atoms(sp.Function) for x in f.args if x.has(z)]
    finite = (not x.subs(z, edge).has(sp.zoo, sp.nan, sp.oo, -sp.oo) for x in inner)
    return bool(sp.expand_mul(expr.subs(z, edge)) == 0) and all(finite)


@lru_cache(maxsize=1024)
def _derivative(expr: sp.Expr) -> sp.Expr:
    return expr.diff(z)
