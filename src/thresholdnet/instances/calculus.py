"""Derivatives, integrals, sums and limits of a function of one number, by numerical means alone.

Each result is a ball whose radius is an estimate of the error, and not a bound.
"""

import warnings
from collections.abc import Callable
from math import comb, inf
from typing import Any

from flint import acb, arb, ctx, fmpq
from mpmath import mp

from thresholdnet.instances.numbers import NoValue, Value, ball, real, widened
from thresholdnet.laws.balls import from_mpf, to_mpf

Function = Callable[[Value], Value]


def derivative(g: Function, x: Value, order: int) -> acb:
    """A forward and a backward difference. At a corner they part, and the ball is wide."""
    h = fmpq(1, 2 ** (ctx.prec // 2))
    with ctx.workprec(ctx.prec * (order + 1)):
        x = x if isinstance(x, fmpq) else ball(x).mid()
        values = {k: g(x + k * h) for k in range(-order, order + 1)}
        weights = [(-1) ** (order - k) * comb(order, k) for k in range(order + 1)]
        forward, backward = (
            ball(sum(w * values[k - shift] for k, w in enumerate(weights)) / h**order)
            for shift in (0, order)
        )
    return widened(forward, 2 * abs(forward - backward) + (1 + abs(forward)) * h * 2**30)


def _in_mpmath(g: Function, whole: bool = False) -> Callable[[Any], Any]:
    def function(x: Any) -> Any:
        y = ball(g(fmpq(int(x)) if whole else acb(from_mpf(mp.mpf(x)))))
        if not y.rad() < 1e-16 * (1 + abs(y.mid())):
            raise NoValue("a term is not known well enough")
        return mp.mpc(to_mpf(y.real), to_mpf(y.imag))

    return function


def _estimate(value: Any, error: Any) -> acb:
    value = mp.mpc(value)
    if not (mp.isfinite(value) and error < 1e-8 * (1 + abs(value))):
        raise NoValue("a numerical method did not converge")
    return widened(acb(from_mpf(value.real), from_mpf(value.imag)), from_mpf(mp.mpf(error)))


def integral(g: Function, low: Value, high: Value) -> acb:
    """By the double-exponential rule, or by an adaptive one where that is slow, as at a corner."""
    function = _in_mpmath(g)
    with mp.workdps(30):
        a, b = (x if isinstance(x, float) else to_mpf(arb(real(x))) for x in (low, high))
        value, error = mp.quad(function, [a, b], error=True, maxdegree=6)
        if error < 1e-22:
            return _estimate(value, 1e-13 * (1 + abs(value)))
        from scipy.integrate import quad

        with warnings.catch_warnings(action="error"):
            try:
                accuracy = {"epsabs": 1e-12, "epsrel": 1e-12, "limit": 400, "complex_func": True}
                value, error = quad(
                    lambda x: complex(function(x)), *sorted(map(float, (a, b))), **accuracy
                )
            except Warning:
                raise NoValue("the quadrature did not converge") from None
        return _estimate(value if a < b else -value, 100 * abs(error) + 1e-9 * (1 + abs(value)))


def infinite_sum(g: Function, first: int) -> acb:
    """Extrapolated twice, from different terms on."""
    term = _in_mpmath(g, whole=True)
    with mp.workdps(20):
        one, other = (
            mp.fsum(map(term, range(first, start))) + mp.nsum(term, [start, inf])
            for start in (first, first + 7)
        )
        return _estimate(one, 100 * abs(one - other) + 1e-13 * (1 + abs(one)))


def approaching() -> Any:
    """The precision of a sequence, whose terms may cancel many digits."""
    return ctx.workprec(max(ctx.prec, 3000))


def limit(g: Function, x: Value, side: int) -> Value:
    """Along a sequence that tends to x from this side. It must settle, or grow, quickly."""
    with approaching():
        steps = (fmpq(2**40 + 1), fmpq(2**80), fmpq(2**160 + 1))
        points = (-side * n if isinstance(x, float) else x + side / n for n in steps)
        first, second, last = (ball(g(point)) for point in points)
        early, late = abs(second - first), abs(last - second)
        if late < early / 1000 or late < 1e-40:
            return widened(last, 2 * late + 1e-40)
        if abs(last) > 1000 * abs(second) > 10**6 * abs(first):
            for direction in (1, -1):
                if all(direction * real(y) > 0 for y in (first, second, last)):
                    return direction * inf
    raise NoValue("a sequence did not settle")
