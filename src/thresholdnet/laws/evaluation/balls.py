"""Ball arithmetic for formulas. Part of the trusted core: see docs/certificates.md.

Inclusion principle: a finite result contains the true value at every point of the input balls.
Whatever cannot be enclosed comes back as a NaN ball, which no strict comparison accepts.
"""

from collections.abc import Callable
from operator import methodcaller
from typing import Any

from flint import acb, arb, arb_series, ctx, fmpq
from mpmath import libmp, mp

from thresholdnet.laws.evaluation.tree_walk import Arithmetic

NAN = arb("nan")


def _regularized_gamma(k: arb, x: arb) -> arb:
    if x > 2 * k + 50:
        return 1 - x.gamma_upper(k, regularized=1)
    if k < 50:
        kummer = x.hypgeom_1f1(1, k + 1)
    else:  # Arb's own choice of method fails here. With the term count given, it bounds the tail.
        kummer = acb(x).hypgeom([1], [k + 1], n=4 * int(float(k)) + 2 * ctx.prec).real
    return (k * x.log() - x - (k + 1).lgamma()).exp() * kummer


def _regularized_beta(a: arb, b: arb, odds: arb) -> arb:
    """Enclose I_x(a, b), from the side of the mean on which the terms of its series decrease."""
    if odds > (a + 1) / (b + 1):
        return 1 - _beta_tail(b, a, 1 / odds)
    return _beta_tail(a, b, odds)


def _beta_tail(a: arb, b: arb, odds: arb) -> arb:
    """Enclose I_x(a, b) as x^a (1 - x)^b 2F1(a + b, 1; a + 1; x) / (a B(a, b))."""
    x, log_beta = odds / (1 + odds), a.lgamma() + b.lgamma() - (a + b).lgamma()
    if not 0 < x < 1:
        return NAN
    slow = x > 0.95  # then Arb transforms the series
    series = x.hypgeom_2f1(a + b, 1, a + 1) if slow else _summed(x, a + b, a + 1)
    return (a * odds.log() - (a + b) * odds.log1p() - log_beta).exp() * series / a


def _summed(x: arb, above: arb, below: arb) -> arb:
    """2F1(above, 1; below; x). Given the term count, Arb bounds the tail."""
    terms, best = int(float(0.7 * (ctx.prec + 10) / -x.log())) + 4, NAN
    for doubling in range(12):
        series = acb(x).hypgeom([above, 1], [below], n=terms << doubling).real
        if series.rel_accuracy_bits() > min(ctx.prec, x.rel_accuracy_bits()) - 24:
            return series
        if best.is_finite() and series.rel_accuracy_bits() <= best.rel_accuracy_bits():
            break  # past about 1,500 bits, Arb sums in a way that loses more with each term
        best = series
    return best


def _owens_t(h: arb, a: arb) -> arb:
    """Enclose Owen's T(h, a). For |a| up to about 1, with q = h^2 (1 + a^2)/2, w = a^2/(1 + a^2),
    it is a/(2 pi (1 + a^2)) times the sum of w^k (2k)!!/(2k+1)!! P(Poisson(q) <= k)."""
    if a < -1:
        return -_owens_t(h, -a)
    if a > 1:
        both = (h / arb(2).sqrt()).erf() * (a * h / arb(2).sqrt()).erf()
        return (1 - both) / 4 - _owens_t(a * h, 1 / a)
    q, w = h * h * (1 + a * a) / 2, a * a / (1 + a * a)
    total, factor, small = arb(0), arb(1), arb(2) ** -ctx.prec
    mass = below = (-q).exp()
    for k in range(1, ctx.prec):
        total += factor * below
        factor, mass = factor * w * (2 * k) / (2 * k + 1), mass * q / k
        below += mass
        if factor < small:
            break
    return around(total, factor / (1 - w)) * a / (2 * arb.pi() * (1 + a * a))


def _erfc(x: arb) -> arb:
    """Enclose erfc. Far out, Arb's bound is too wide, so use the ball's ends: erfc is monotone."""
    return x.erfc() if x < 100 else x.lower().erfc().union(x.upper().erfc())


def _on_series(value: Callable[[arb], arb], slope: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Extend a function on balls to series, by the chain rule."""
    return lambda x: (
        value(x) if isinstance(x, arb) else (x.derivative() * slope(x)).integral() + value(x[0])
    )


BALLS = Arithmetic[arb](
    rational=lambda p, q: arb(fmpq(p, q)),
    pi=arb.pi,
    functions={
        **{
            name: methodcaller(name) for name in ("exp", "log", "erf", "sin", "cos", "asin", "atan")
        },
        "asinh": _on_series(arb.asinh, lambda x: (1 + x * x).rsqrt()),
        "expm1": _on_series(arb.expm1, lambda x: x.exp()),
        "erfc": _on_series(_erfc, lambda x: (-x * x).exp() * (-2 / arb.pi().sqrt())),
        "power": lambda x, y: (x.log() * y).exp(),
        "reciprocal": lambda x: 1 / x,
        "loggamma": methodcaller("lgamma"),
        "regularized_gamma": _regularized_gamma,
        "regularized_beta": _regularized_beta,
        "owens_t": _owens_t,
    },
)


def taylor(function: Callable[[Any], Any], at: arb, length: int) -> list[arb]:
    """Enclose the first `length` Taylor coefficients of `function` at every point of `at`."""
    cap, ctx.cap = ctx.cap, length  # FLINT cuts every series at this global length
    try:
        series = arb_series(function(arb_series([at, 1], prec=length)))
    except (ValueError, ZeroDivisionError):  # FLINT will not divide by a ball around zero
        return [NAN] * length
    finally:
        ctx.cap = cap
    if series.prec < length:
        return [NAN] * length
    coefficients = series.coeffs()  # FLINT drops exact zeros at the end
    return [*coefficients, *[arb(0)] * (length - len(coefficients))][:length]


def around(centre: arb, radius: Any) -> arb:
    """Return a ball that holds every point within `radius` of a point of `centre`."""
    return centre + arb(0, abs(arb(radius)).upper())


def to_mpf(x: arb) -> Any:
    """Return the midpoint of a ball as an mpmath number, exactly."""
    mantissa, exponent = x.mid().man_exp()
    return mp.make_mpf(libmp.from_man_exp(int(mantissa), int(exponent)))


def from_mpf(x: Any) -> arb:
    """Return an mpmath number as a ball of radius zero."""
    sign, mantissa, exponent, bits = x._mpf_
    with ctx.workprec(max(bits, 2)):
        return arb((-int(mantissa) if sign else int(mantissa), int(exponent)))


def simple_zero(function: Callable[[arb], list[arb]], z: arb, width: arb) -> arb:
    """Enclose a simple zero near z by the interval Newton test, or return NaN if that fails.

    `function` gives a value and its derivative, and `width` is the length on which they vary.
    """
    for _ in range(ctx.prec.bit_length() + 2):
        value, slope = function(z)
        step = value / slope
        z = (z - step).mid()
    box = around(z, 2**10 * (abs(step) + (abs(z) + width) * arb(2) ** -ctx.prec))
    image = z - function(z)[0] / function(box)[1]
    return image if image.is_finite() and box.contains_interior(image) else NAN
