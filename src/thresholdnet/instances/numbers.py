"""The numbers of an evaluation: exact rationals for as long as possible, and then complex balls."""

from typing import Any

import numpy as np
import sympy as sp
from flint import acb, arb, ctx, fmpq
from mpmath import libmp

from thresholdnet.laws.evaluation.balls import from_mpf, to_mpf

Value = Any  # an fmpq, an acb, an array of those, a truth value, or an infinite float
_EXACT_BITS = 100_000  # past which a power of a rational becomes a ball
_NARROW = 1e-8


class NoValue(Exception):
    """The evaluation cannot give this value."""


class Undefined(NoValue):
    """The expression has no value at this instance, as where it divides by zero."""


class Diverges(NoValue):
    """The quadrature does not converge on a finite range, as where the integrand has a pole."""


def ball(x: Value) -> acb:
    if not isinstance(x, fmpq | acb):
        raise NoValue("an infinity or a matrix stands where a number should")
    return acb(x)


def real(x: Value) -> Any:
    """Return a real value as an fmpq, an arb or an infinity. Raise Undefined if it is not real."""
    if isinstance(x, fmpq | float):
        return x
    if not is_real(x):
        raise Undefined("a number that must be real is not")
    return x.real


def whole(x: Value) -> int:
    if isinstance(x, fmpq) and x.q == 1:
        return int(x.p)
    if isinstance(x, acb) and x.is_exact() and (n := x.unique_fmpz()) is not None:
        return int(n)
    raise Undefined("a number that must be whole is not")


def is_real(x: Value) -> bool:
    if isinstance(x, np.ndarray):
        return all(map(is_real, x.flat))
    return not isinstance(x, acb) or bool(x.imag.contains(0))


def may_be_zero(x: Value) -> bool:
    return bool(x == 0 if isinstance(x, fmpq) else ball(x).contains(0))


def compare(left: Value, right: Value) -> bool | None:
    """Return True if two values agree to many digits, False if they differ, and None if unclear."""
    if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
        verdicts = {compare(x, y) for x, y in np.broadcast(left, right)}
        return False if False in verdicts else None if None in verdicts else True
    if isinstance(left, float) or isinstance(right, float):
        return isinstance(left, float) and isinstance(right, float) and left == right
    if not may_be_zero(gap := left - right):
        return False
    return isinstance(gap, fmpq) or bool(gap.rad() < _NARROW * (1 + abs(ball(left).mid()))) or None


def power(base: Value, exponent: Value) -> Value:
    """Return the principal value of base**exponent."""
    if may_be_zero(base) and not ball(exponent).real > 0:
        raise Undefined("it divides by zero")
    if isinstance(exponent, fmpq) and exponent.q == 1:
        exact = isinstance(base, fmpq) and base.height_bits() * abs(exponent.p) < _EXACT_BITS
        return (base if exact else ball(base)) ** int(exponent.p)
    return ball(base) ** ball(exponent)


def widened(x: acb, radius: Any) -> acb:
    """Add `radius` to the radius of a ball. A real ball stays real."""
    error = arb(0, arb(radius).upper())
    return acb(x.real + error, x.imag if x.imag.is_zero() else x.imag + error)


def digits() -> int:
    return int(libmp.prec_to_dps(ctx.prec))


def as_sympy(x: Value) -> sp.Expr:
    """Convert to SymPy: a rational exactly, and a ball as its midpoint."""
    if isinstance(x, fmpq):
        return sp.Rational(int(x.p), int(x.q))
    re, im = (sp.Float(to_mpf(part), digits() + 5) for part in (ball(x).real, ball(x).imag))
    return re + sp.I * im


def from_sympy(x: sp.Expr) -> acb:
    """Evaluate a SymPy number to a ball, trusting all but its last digits."""
    try:
        parts = x.evalf(digits() + 5).as_real_imag()
    except (ArithmeticError, TypeError, ValueError, NotImplementedError) as error:
        raise NoValue(f"SymPy cannot evaluate {x.func.__name__}") from error
    if not all(part.is_Number and part.is_finite for part in parts):
        raise NoValue(f"SymPy cannot evaluate {x.func.__name__}")
    value = acb(*(from_mpf(sp.Float(part, digits() + 5)) for part in parts))
    return widened(value, abs(value) / 2 ** (ctx.prec - 16))


def shown(x: Value) -> str:
    """Format a value with at most 15 digits, and only those that its ball fixes."""
    if isinstance(x, np.ndarray):
        return f"[{', '.join(map(shown, x))}]"
    if isinstance(x, float) or (isinstance(x, fmpq) and x.height_bits() < 40):
        return str(x)
    parts = (ball(x).real, ball(x).imag)
    re, im = ("0" if part.contains(0) else part.str(15, radius=False) for part in parts)
    return re if im == "0" else f"{re} + ({im}) I"
