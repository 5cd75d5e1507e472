"""Where each of SymPy's functions is known to be smooth, and its series where it is not.

A function that is not listed here is never expanded.
"""

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import acb, ctx

from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.numbers import NoValue, ball
from thresholdnet.perturbation.numerical_roots import constant

_k = sp.Dummy("k", integer=True, nonnegative=True)


def _each(names: str, rule: Any) -> dict[Any, Any]:
    return {getattr(sp, name): rule for name in names.split()}


# A function is smooth wherever it is finite and none of these expressions of its arguments is zero.
# On a branch cut that holds only while the argument stays real.
SMOOTH_UNLESS_ZERO: dict[Any, Callable[..., list[sp.Expr]]] = {
    **_each("exp sin cos tan sinh cosh tanh sech erf erfc erfi erf2 Si Shi", lambda *_: []),
    **_each("fresnels fresnelc airyai airybi airyaiprime airybiprime", lambda *_: []),
    **_each("gamma factorial polygamma beta binomial hermite laguerre", lambda *_: []),
    **_each("log Ei Ci Chi loggamma expint lowergamma uppergamma", lambda *x: [x[-1]]),
    **_each("bessely besselk hankel1 hankel2 jn yn", lambda _, z: [z]),
    **_each("besselj besseli", lambda nu, z: [] if nu.is_integer else [z]),
    **_each("asin acos atanh acosh erfinv", lambda z: [1 - z, 1 + z]),
    **_each("legendre chebyshevt chebyshevu", lambda _, z: [1 - z, 1 + z]),
    **_each("acoth asec acsc asech", lambda z: [z, 1 - z, 1 + z]),
    **_each("atan asinh", lambda z: [1 + z**2]),
    **_each("acot acsch", lambda z: [z, 1 + z**2]),
    **_each("li Li", lambda z: [z, 1 - z]),
    sp.erfcinv: lambda z: [z, 2 - z],
    sp.LambertW: lambda z, k=0: [1 + sp.E * z] + ([z] if k != 0 else []),
    sp.polylog: lambda _, z: [1 - z],
    sp.elliptic_k: lambda m: [1 - m],
    **_each(
        "elliptic_e elliptic_f",
        lambda *x: [1 - x[-1]] + ([x[-1], 1 - x[-1] * sp.sin(x[0]) ** 2] if len(x) > 1 else []),
    ),
}


def _conjugate(x: sp.Expr) -> sp.Expr:
    return sp.conjugate(x, evaluate=False)


def _modulus(x: sp.Expr) -> sp.Expr:
    return sp.Pow(sp.Mul(x, _conjugate(x), evaluate=False), sp.S.Half, evaluate=False)


def _angle(x: sp.Expr) -> sp.Expr:
    return (sp.log(x) - _conjugate(sp.log(x))) / (2 * sp.I)


# Functions with a pole or a corner, in terms of ones without.
REWRITTEN: dict[type, Callable[..., sp.Expr]] = {
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.coth: lambda x: 1 / sp.tanh(x),
    sp.csch: lambda x: 1 / sp.sinh(x),
    sp.sinc: lambda x: sp.sin(x) / x,
    sp.Abs: _modulus,
    sp.sign: lambda x: sp.Mul(x, sp.Pow(_modulus(x), -1, evaluate=False), evaluate=False),
    sp.re: lambda x: (x + _conjugate(x)) / 2,
    sp.im: lambda x: (x - _conjugate(x)) / (2 * sp.I),
    sp.arg: _angle,
    sp.atan2: lambda y, x: _angle(x + sp.I * y),
}


class PowerSeries(sp.Function):  # type: ignore[misc]
    """The sum over k of coefficient(k) z^k, for a Lambda `coefficient` and a z that tends to 0."""

    nargs = 2


def _series(coefficient: sp.Expr, z: sp.Expr) -> sp.Expr:
    return PowerSeries(sp.Lambda(_k, coefficient), z)


def _bessel(sign: int) -> Callable[[sp.Expr, sp.Expr], sp.Expr]:
    return lambda nu, z: (
        (z / 2) ** nu * _series(sign**_k / (sp.factorial(_k) * sp.gamma(nu + _k + 1)), z**2 / 4)
    )


def _elliptic(weight: sp.Expr) -> Callable[..., sp.Expr | None]:
    coefficient = sp.pi / 2 * (sp.binomial(2 * _k, _k) / 4**_k) ** 2 * weight
    return lambda m, *incomplete: None if incomplete else _series(coefficient, m)


def _polylog_at_one(s: sp.Expr, z: sp.Expr) -> sp.Expr | None:
    """Return the series of a polylogarithm near 1, or None for a whole s, which has a logarithm."""
    if not s.is_Rational or s.is_Integer:
        return None
    regular = _series(sp.zeta(s - _k) / sp.factorial(_k), sp.log(z))
    return sp.gamma(1 - s) * (-sp.log(z)) ** (s - 1) + regular


# By the value that the last argument tends to: the function in powers and a power series. The other
# arguments must be constant.
NEAR: dict[Any, dict[int, Callable[..., sp.Expr | None]]] = {
    sp.besselj: {0: _bessel(-1)},
    sp.besseli: {0: _bessel(1)},
    sp.elliptic_k: {0: _elliptic(sp.S.One)},
    sp.elliptic_e: {0: _elliptic(1 / (1 - 2 * _k))},
    sp.lowergamma: {0: lambda s, z: z**s * _series((-1) ** _k / (sp.factorial(_k) * (s + _k)), z)},
    sp.polylog: {0: lambda s, z: z * _series((_k + 1) ** -s, z), 1: _polylog_at_one},
}


def on_a_cut(function: Callable[[sp.Expr], sp.Expr], at: sp.Expr) -> bool:
    """Return whether the function jumps as its argument passes `at`, in either direction."""
    z = sp.Dummy()
    with ctx.workprec(400):
        try:
            centre = ball(Evaluation(constant)(at))
            for h in (acb(1) / 2**150, acb(0, 1) / 2**150):
                left, right = (Evaluation(constant, {z: centre + y})(function(z)) for y in (-h, h))
                if abs(left - right) > (1 + abs(left)) / 2**40:
                    return True
        except NoValue:
            return False
    return False
