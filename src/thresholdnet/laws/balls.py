"""Ball arithmetic for formulas. Part of the trusted core: see docs/certificates.md.

Inclusion principle: a finite result contains the true value at every point of the input balls.
Whatever cannot be enclosed comes back as a NaN ball, which no strict comparison accepts.
"""

from collections.abc import Callable
from operator import methodcaller
from typing import Any

from flint import acb, arb, arb_series, ctx, fmpq
from mpmath import libmp, mp

from thresholdnet.laws.evaluate import Arithmetic

NAN = arb("nan")


def _regularized_gamma(k: arb, x: arb) -> arb:
    if x > 2 * k + 50:
        return 1 - x.gamma_upper(k, regularized=1)
    if k < 50:
        kummer = x.hypgeom_1f1(1, k + 1)
    else:  # Arb's own choice of method fails here. With the term count given, it bounds the tail.
        kummer = acb(x).hypgeom([1], [k + 1], n=4 * int(float(k)) + 2 * ctx.prec).real
    return (k * x.log() - x - (k + 1).lgamma()).exp() * kummer


BALLS = Arithmetic(
    rational=lambda p, q: arb(fmpq(p, q)),
    pi=arb.pi,
    functions={
        **{name: methodcaller(name) for name in ("exp", "log", "atan", "erf")},
        "reciprocal": lambda x: 1 / x,
        "loggamma": methodcaller("lgamma"),
        "regularized_gamma": _regularized_gamma,
    },
)


def taylor(function: Callable[[Any], Any], at: arb, length: int) -> list[arb]:
    """The first `length` Taylor coefficients of `function`, at every point of the ball `at`."""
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
    return [*coefficients, *[arb(0)] * length][:length]


def around(centre: arb, radius: Any) -> arb:
    """A ball that holds every point within `radius` of a point of `centre`."""
    return centre + arb(0, abs(arb(radius)).upper())


def to_mpf(x: arb) -> Any:
    """The midpoint, exactly."""
    mantissa, exponent = x.mid().man_exp()
    return mp.make_mpf(libmp.from_man_exp(int(mantissa), int(exponent)))


def from_mpf(x: Any) -> arb:
    """An mpmath number as a ball of radius zero."""
    sign, mantissa, exponent, bits = x._mpf_
    with ctx.workprec(max(bits, 2)):
        return arb((-int(mantissa) if sign else int(mantissa), int(exponent)))


def simple_zero(function: Callable[[arb], list[arb]], z: arb, width: arb) -> arb:
    """A ball around a simple zero near z, by the interval Newton test; NaN if that fails.

    `function` gives a value and its derivative, and `width` is the length on which they vary.
    """
    for _ in range(ctx.prec.bit_length() + 2):
        value, slope = function(z)
        step = value / slope
        z = (z - step).mid()
    box = around(z, 2**10 * (abs(step) + (abs(z) + width) * arb(2) ** -ctx.prec))
    image = z - function(z)[0] / function(box)[1]
    return image if image.is_finite() and box.contains_interior(image) else NAN
