"""SymPy's named functions on numbers. Arb evaluates the common ones, and mpmath the others."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import sympy as sp
from flint import acb, arb, fmpq

from thresholdnet.instances.numbers import (
    NoValue,
    Undefined,
    Value,
    as_sympy,
    ball,
    from_sympy,
    may_be_zero,
    real,
    whole,
    widened,
)


def _atan2(y: acb, x: acb) -> acb:
    if x.imag.is_zero() and y.imag.is_zero():
        return acb(acb(x.real, y.real).arg())
    return ((x + 1j * y) / (x * x + y * y).sqrt()).log() / 1j


_SAME_NAME = """exp log sin cos tan cot sec csc sinc sinh cosh tanh coth sech csch
    asin acos atan asinh acosh atanh erf erfc erfi gamma conjugate elliptic_k elliptic_e"""
# By the function and its number of arguments.
BY_ARB: dict[tuple[Any, int], Callable[..., acb]] = {
    **{(getattr(sp, name), 1): getattr(acb, name) for name in _SAME_NAME.split()},
    (sp.re, 1): lambda z: acb(z.real),
    (sp.arg, 1): lambda z: acb(z.arg()),
    (sp.atan2, 2): _atan2,
    (sp.im, 1): lambda z: acb(z.imag),
    (sp.factorial, 1): lambda z: (z + 1).gamma(),
    (sp.LambertW, 1): acb.lambertw,
    (sp.polylog, 2): lambda s, z: z.polylog(s),
    (sp.besselj, 2): lambda nu, z: z.bessel_j(nu),
    (sp.bessely, 2): lambda nu, z: z.bessel_y(nu),
    (sp.besseli, 2): lambda nu, z: z.bessel_i(nu),
    (sp.besselk, 2): lambda nu, z: z.bessel_k(nu),
    (sp.lowergamma, 2): lambda s, z: z.gamma_lower(s),
    (sp.uppergamma, 2): lambda s, z: z.gamma_upper(s),
}
_LARGEST = 10**4  # of an argument for mpmath, which can take very long past it


def sign(x: Value) -> int:
    """Return the sign of a real number, or raise NoValue if it is too near zero to tell."""
    y = real(x)
    if not (y > 0 or y < 0 or y == 0):
        raise NoValue("a number is too near zero to tell its sign")
    return int(y > 0) - int(y < 0)


def _floor(x: Value) -> Value:
    return fmpq(x.floor()) if isinstance(x, fmpq) else acb(real(x).floor())


def _larger(x: Value, y: Value) -> Value:
    if isinstance(x, fmpq) and isinstance(y, fmpq):
        return max(x, y)
    return acb(arb(real(ball(x))).max(real(ball(y))))


# These keep a rational exact, which matters at their jumps.
_PIECEWISE: dict[Any, Callable[..., Value]] = {
    sp.Abs: lambda x: abs(x) if isinstance(x, fmpq) else acb(abs(ball(x))),
    sp.sign: lambda x: fmpq(sign(x)) if isinstance(x, fmpq) else ball(x).sgn(),
    sp.floor: _floor,
    sp.ceiling: lambda x: -_floor(-x),
    sp.frac: lambda x: x - _floor(x),
    sp.Mod: lambda x, y: x - y * _floor(x / y),
    sp.Max: lambda *xs: reduce(_larger, xs),
    sp.Min: lambda *xs: -reduce(_larger, (-x for x in xs)),
    sp.Heaviside: lambda x, at_zero: (fmpq(0), at_zero, fmpq(1))[sign(x) + 1],
    sp.KroneckerDelta: lambda i, j, *_: fmpq(int(whole(i) == whole(j))),
}


def apply(function: Any, arguments: Sequence[Value]) -> Value:
    if function in _PIECEWISE:
        return _PIECEWISE[function](*arguments)
    if (function, len(arguments)) not in BY_ARB:
        return _by_mpmath(function, arguments)
    if function is sp.log and may_be_zero(arguments[0]):
        raise Undefined("it takes the logarithm of zero")
    return BY_ARB[function, len(arguments)](*map(ball, arguments))


def _by_mpmath(function: Any, arguments: Sequence[Value]) -> acb:
    """Evaluate a function by mpmath. The radius is estimated from two corners of the arguments."""

    def at(side: int, x: Value) -> Any:
        if isinstance(x, tuple):  # the parameters of a hypergeometric function
            return sp.Tuple(*(at(side, y) for y in x))
        if not abs(ball(x)) < _LARGEST:
            raise NoValue(f"an argument of {function.__name__} is too large")
        corner = x if isinstance(x, fmpq) else x.mid() + 2 * side * acb(x.real.rad(), x.imag.rad())
        return as_sympy(corner)

    try:
        low, high = (from_sympy(function(*(at(side, x) for x in arguments))) for side in (-1, 1))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise Undefined(f"{function.__name__} has no value there") from error
    return widened(low, 2 * abs(high - low))
