"""Decimal strings for results: rounded to nearest, or outward for an enclosure."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from flint import arb
from mpmath import mp

_TINY = arb((1, -17_000))  # below 1e-5000


def nearest(x: Any, digits: int) -> str:
    """`digits` significant digits of an mpmath number."""
    if x == 0:
        return "0"
    return str(mp.nstr(x, digits, strip_zeros=False, min_fixed=-6)).replace(".e", "e").rstrip(".")


def outward(x: arb, digits: int) -> tuple[Decimal, Decimal]:
    """Bounds with `digits` significant digits that hold the whole ball."""
    return _directed(x.lower(), digits, ROUND_FLOOR), _directed(x.upper(), digits, ROUND_CEILING)


def _directed(x: arb, digits: int, rounding: str) -> Decimal:
    if x != 0 and abs(x) < _TINY:  # such as the shift of a mode by a far component's tail
        away = (x > 0) == (rounding == ROUND_CEILING)
        return Decimal("1e-5000" if x > 0 else "-1e-5000") if away else Decimal(0)
    mantissa, exponent = map(int, x.man_exp())
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX)
    return context.divide(Decimal(mantissa << max(exponent, 0)), Decimal(1 << max(-exponent, 0)))


def aligned(rows: list[tuple[str, str]]) -> list[str]:
    width = max(len(name) for name, _ in rows)
    return [f"  {name:<{width}}  {value}" for name, value in rows]
