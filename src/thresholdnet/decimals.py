"""The one place where a printed digit is rounded: once, from the exact value, ties to even.

A value is a number (int, float, Fraction, Decimal, mpmath or SymPy) or an enclosure (an Arb ball,
or a pair of numbers). Of an enclosure, only digits on which all its points agree are given.
Nothing here depends on the decimal context, or on the precision of mpmath or Arb.
"""

from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)
from fractions import Fraction
from math import inf
from typing import Any

from flint import arb
from mpmath import libmp

End = Fraction | float  # a float only for an infinite end
Binary = tuple[int, int, int, int]  # mpmath's sign, mantissa, exponent and length

_FAR = 2**17  # a power of two past this is not written out as an integer
_TINY = Decimal("1e-5000")


def nearest(x: Any, digits: int) -> str:
    """Format `digits` significant digits, or as many as an enclosure fixes, or else its bounds."""
    (low, high), power = _scaled(x, digits)
    if low == high == 0:
        return "0"
    if low > 0 or high < 0:
        for n in range(digits, 0, -1):
            if (value := _round(low, n, ROUND_HALF_EVEN)) == _round(high, n, ROUND_HALF_EVEN):
                return _spelled(value, n, power) if value.is_finite() else str(float(value))
    return _bracket(low, high, power)


def rounded(x: Any, decimals: int) -> Decimal | None:
    """Round to `decimals` places, or as many as an enclosure fixes. Return None if not even the
    units are fixed."""
    low, high = _ends(x)
    if isinstance(low, float) or isinstance(high, float):
        return None
    for n in range(decimals, -1, -1):
        if (whole := round(low * 10**n)) == round(high * 10**n):
            sign, figures, _ = Decimal(whole).as_tuple()
            return Decimal((sign, figures, -n))
    return None


def places(x: Any, decimals: int) -> str:
    """Return `rounded` as text, or the two bounds if no digit is fixed."""
    value = rounded(x, decimals)
    return _bracket(*_ends(x), 0) if value is None else f"{value:f}"


def outward(x: Any, digits: int) -> tuple[Decimal, Decimal]:
    """Return bounds with `digits` significant digits that hold the whole enclosure."""
    low, high = _ends(x)
    return _bound(low, digits, ROUND_FLOOR), _bound(high, digits, ROUND_CEILING)


def aligned(rows: list[tuple[str, str]]) -> list[str]:
    width = max(len(name) for name, _ in rows)
    return [f"  {name:<{width}}  {value}" for name, value in rows]


def _round(x: End, digits: int, rounding: str) -> Decimal:
    if isinstance(x, float):
        return Decimal.from_float(x)
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX, capitals=1, clamp=0, flags=[], traps=[])
    return context.divide(Decimal(x.numerator), Decimal(x.denominator))


def _bound(x: End, digits: int, rounding: str) -> Decimal:
    bound = _round(x, digits, rounding)
    if bound and bound.copy_abs() < _TINY:  # such as the shift of a mode by a far component's tail
        away = bound.is_signed() == (rounding == ROUND_FLOOR)
        return _TINY.copy_sign(bound) if away else Decimal(0)
    return bound


def _spelled(value: Decimal, digits: int, power: int) -> str:
    sign, exponent = "-" if value.is_signed() else "", value.adjusted() + power
    figures = "".join(map(str, value.as_tuple().digits)).ljust(digits, "0")
    if -6 < exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{figures}"
    point, suffix = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent:+}")
    return f"{sign}{figures[:point]}.{figures[point:]}".rstrip(".") + suffix


def _bracket(low: End, high: End, power: int) -> str:
    a, b = (
        _spelled(end, 2, power) if end.is_normal() else f"{float(end):g}"
        for end in outward((low, high), 2)
    )
    return f"[{a}, {b}]"


def _ends(x: Any) -> tuple[End, End]:
    """Return bounds of a value. They are exact unless it is absurdly large or small."""
    if isinstance(x, tuple):
        return _ends(x[0])[0], _ends(x[1])[1]
    if (binary := _binary(x)) is not None:
        return _fraction(binary[0])[0], _fraction(binary[1])[1]
    try:
        p, q = (x.numerator, x.denominator) if hasattr(x, "numerator") else x.as_integer_ratio()
    except OverflowError:
        return float(x), float(x)
    except ValueError:  # not a number, so it could be any
        return -inf, inf
    return (exact := Fraction(int(p), int(q))), exact


def _binary(x: Any) -> tuple[Binary, Binary] | None:
    """Return the ends of a ball or of a binary number, in mpmath's form."""
    if not isinstance(x, arb):
        is_binary = hasattr(x, "_mpf_") and not getattr(x, "is_Rational", False)
        return (x._mpf_, x._mpf_) if is_binary else None
    if not x.is_finite():
        return libmp.fninf, libmp.finf
    mid, rad = (libmp.from_man_exp(*map(int, part.man_exp())) for part in (x.mid(), x.rad()))
    bits = mid[3] + 20_000
    return libmp.mpf_sub(mid, rad, bits, "f"), libmp.mpf_add(mid, rad, bits, "c")


def _fraction(x: Binary) -> tuple[End, End]:
    sign, mantissa, exponent, length = x
    if x in (libmp.finf, libmp.fninf, libmp.fnan):
        return _ends(libmp.to_float(x))
    low: End
    high: End
    if exponent + length < -_FAR:
        low, high = Fraction(0), Fraction(1, 2**_FAR)
    elif exponent + length > _FAR:
        low, high = Fraction(2**_FAR), inf
    else:
        whole = int(-mantissa if sign else mantissa) << max(exponent, 0)
        return (exact := Fraction(whole, 1 << max(-exponent, 0))), exact
    return (-high, -low) if sign else (low, high)


def _scaled(x: Any, digits: int) -> tuple[tuple[End, End], int]:
    """Return bounds of x / 10^power, for a power such that they can be written out."""
    ends = _binary(x)
    size = max((int(end[2] + end[3]) for end in ends or () if end[1]), default=0)
    if ends is None or abs(size) < _FAR:
        return (_fraction(ends[0])[0], _fraction(ends[1])[1]) if ends else _ends(x), 0
    bits = 4 * digits + 2 * size.bit_length() + 256
    log_two = libmp.mpf_div(libmp.mpf_ln2(bits), libmp.mpf_ln10(bits), bits)
    power = int(libmp.to_int(libmp.mpf_mul_int(log_two, size, bits)))
    ten = libmp.from_int(10)
    low, high = libmp.mpi_mul(ends, libmp.mpi_pow_int((ten, ten), -power, bits), bits)
    return (_fraction(low)[0], _fraction(high)[1]), power
