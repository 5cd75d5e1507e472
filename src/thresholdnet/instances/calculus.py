"""Derivatives, integrals, sums and limits of a function of one number, by numerical means alone.

Each result is a ball. Only that of `enclosed_integral` is proved: the radius of any other is an
estimate of the error.
"""

import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from math import comb, inf
from typing import Any

from flint import acb, arb, ctx, fmpq
from mpmath import mp

from thresholdnet.instances.numbers import Diverges, NoValue, Undefined, Value, ball, real, widened
from thresholdnet.laws.evaluation.balls import from_mpf, to_mpf

Function = Callable[[Value], Value]

NEAR = 8  # a peak within this distance of 0 is found by the methods themselves
MAX_TERMS = 2000  # of an infinite sum, that are added one by one
_SCANNED = [sign * 1.2**k for k in range(51) for sign in (1, -1)]  # for a peak, out to 9,000


def derivative(g: Function, x: Value, order: int) -> acb:
    """Estimate a derivative by forward and backward differences. A corner gives a wide ball."""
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


def _largest(function: Callable[[Any], Any], points: Iterable[Any]) -> Any:
    """Return the point at which the function is largest in size, or 0 if it has no value at any."""
    sizes = {0: 0}
    for x in points:
        with suppress(NoValue):
            sizes[x] = abs(function(x))
    return max(sizes, key=sizes.__getitem__)


def enclosed_integral(g: Function, low: Value, high: Value) -> acb:
    """Integrate over a finite range with Arb, which can miss no peak. The function must have no
    value on a ball on which it is not analytic."""

    def function(x: acb, _: bool) -> acb:
        try:
            return ball(g(x))
        except NoValue:
            return acb("nan")

    a, b = ball(low), ball(high)
    g(a), g(b)  # Arb would spend all its effort on an end at which there is no value
    value = acb.integral(function, a, b, rel_tol=1e-20, abs_tol=1e-20, eval_limit=3000)
    if not value.rad() < 1e-15 * (1 + abs(value.mid())):
        raise NoValue("the integral could not be enclosed")
    return value


def integral(g: Function, low: Value, high: Value, breaks: Iterable[Value] = ()) -> acb:
    """Estimate an integral in pieces, cut at the `breaks` and around any peak that lies far out."""
    function = _in_mpmath(g)
    with mp.workdps(30):
        a, b, *cuts = (
            mp.mpf(x) if isinstance(x, float) else to_mpf(arb(real(x)))
            for x in (low, high, *breaks)
        )
        left, right = sorted((a, b))
        if right - left > NEAR:
            peak = _largest(function, (x for x in _SCANNED if left < x < right))
            cuts += [peak * x for x in (0.5, 0.8, 0.9, 1, 1.1, 1.25, 2) if abs(peak) > NEAR]
        ends = [left, right]
        for x in cuts:  # a float next to an end is that end, rounded
            if left < x < right and all(abs(x - end) > 1e-13 * abs(x) for end in ends):
                ends.append(x)
        total = sum((_quadrature(function, *piece) for piece in pairwise(sorted(ends))), acb(0))
        return total if a < b else -total


def _quadrature(function: Callable[[Any], Any], a: Any, b: Any) -> acb:
    """Integrate by the double-exponential rule, or adaptively if that fails, as at a corner."""
    value, error = mp.quad(function, [a, b], error=True, maxdegree=6)
    if error < 1e-22:
        return _estimate(value, 1e-13 * (1 + abs(value)))
    from scipy.integrate import quad

    with warnings.catch_warnings(action="error"):
        try:
            accuracy = {"epsabs": 1e-12, "epsrel": 1e-12, "limit": 400, "complex_func": True}
            value, error = quad(lambda x: complex(function(x)), float(a), float(b), **accuracy)
        except Warning:
            kind = Diverges if mp.isfinite(b - a) else NoValue
            raise kind("the quadrature did not converge") from None
    return _estimate(value, 100 * abs(error) + 1e-9 * (1 + abs(value)))


def infinite_sum(g: Function, first: int, breaks: Iterable[Value] = ()) -> acb:
    """Estimate a sum: term by term past the `breaks` and the peak, then by two extrapolations."""
    term = _in_mpmath(g, whole=True)
    with mp.workdps(20), approaching():
        peak = _largest(term, (int(k) for k in _SCANNED if first <= k < MAX_TERMS))
        last = max([first, 2 * peak, *(int(float(real(x))) + 2 for x in breaks)])
        if last - first > MAX_TERMS:
            raise NoValue("its terms settle too late")
        one, other = (
            mp.fsum(map(term, range(first, start))) + mp.nsum(term, [start, inf])
            for start in (last, last + 7)
        )
        return _estimate(one, 100 * abs(one - other) + 1e-13 * (1 + abs(one)))


def approaching() -> Any:
    """Return a context with enough precision for a sequence whose terms cancel many digits."""
    return ctx.workprec(max(ctx.prec, 3000))


def limit(g: Function, x: Value, side: int) -> Value:
    """Estimate the limit at x from one side, by a sequence that must settle or grow quickly. At
    zero or infinity a far quicker sequence is tried next, along which logarithms settle too."""
    with approaching():
        try:
            return _along(g, x, side, (fmpq(2**40 + 1), fmpq(2**80), fmpq(2**160 + 1)))
        except NoValue as reason:
            if isinstance(reason, Undefined) or not (isinstance(x, float) or x == 0):
                raise
            return _along(g, x, side, [acb(arb((7, 2**k))) / 5 for k in (40, 80, 160)])


def _along(g: Function, x: Value, side: int, steps: Iterable[Value]) -> Value:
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
