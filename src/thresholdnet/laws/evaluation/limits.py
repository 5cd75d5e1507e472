"""The exact limit of a formula from the limits of its arguments. Part of the trusted core.

A limit is a formula without z, plus or minus infinity, or None if it is not known. An operation is
applied to limits only where intervals show that it is continuous, so no 0/0 is ever formed.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

import sympy as sp

from thresholdnet.formula import size
from thresholdnet.laws.evaluation.intervals import INTERVALS, OutsideDomain
from thresholdnet.laws.families.family import LINE
from thresholdnet.laws.families.special import erfc

Limit: TypeAlias = sp.Expr | None
Values = Mapping[sp.Symbol, sp.Expr]

MAX_BITS = 10**6  # of a power that is written out

_FAR_OUT = {  # each function's limits at minus and at plus infinity
    sp.exp: (sp.S.Zero, sp.oo),
    sp.log: (None, sp.oo),
    sp.asinh: (-sp.oo, sp.oo),
    sp.atan: (-sp.pi / 2, sp.pi / 2),
    sp.erf: (-sp.S.One, sp.S.One),
    erfc: (sp.Integer(2), sp.S.Zero),
}
_CONTINUOUS = (sp.exp, sp.asinh, sp.atan, sp.erf, erfc, sp.sin, sp.cos, sp.asin)


def is_zero(limit: Limit) -> bool:
    """Return whether multiplying out shows that the limit is 0."""
    if limit is None or limit in LINE or limit is sp.nan:
        return False
    plain = limit.replace(erfc, lambda x: 1 - sp.erf(x))
    return bool(plain == 0 or sp.expand_log(sp.expand_mul(sp.together(plain))) == 0)


def sign(limit: sp.Expr, values: Values) -> int:
    """Return the sign of a limit, or 0 if it is shown neither positive nor negative."""
    if limit in LINE:
        return 1 if limit == sp.oo else -1
    with suppress(OutsideDomain):
        size = INTERVALS.constant(limit, values)
        return int(size.low > 0) - int(size.high < 0)
    return 0


def combined(expr: sp.Expr, limits: Sequence[Limit], values: Values) -> Limit:
    """Return the limit of a formula that is real beside a point, from its arguments' limits."""
    known = [limit for limit in limits if limit is not None]
    if len(known) < len(limits):
        return None
    infinite = {limit for limit in known if limit in LINE}
    if expr.is_Add:
        return sp.Add(*known) if not infinite else infinite.pop() if len(infinite) == 1 else None
    if expr.is_Mul:
        signs = sp.Mul(*(sign(limit, values) for limit in known)) if infinite else None
        return sp.Mul(*known) if signs is None else signs * sp.oo if signs else None
    if expr.is_Pow:
        return _power(known[0], known[1], values)
    if infinite:
        return _FAR_OUT.get(expr.func, (None, None))[known[0] == sp.oo]
    if expr.func == sp.exp and known[0].has(sp.log) and size(known[0]) > 14:
        return None  # SymPy would write exp(n log 2) out as 2^n
    if expr.func == sp.log:
        return sp.log(known[0]) if sign(known[0], values) > 0 else None
    return expr.func(*known) if expr.func in _CONTINUOUS else None


def _power(base: sp.Expr, exponent: sp.Expr, values: Values) -> Limit:
    rising = sign(exponent, values)
    if base in LINE:
        return sp.S.Zero if rising < 0 else sp.oo if rising > 0 and base == sp.oo else None
    if sign(base, values):
        return (
            None if exponent.is_number and size(base) * abs(exponent) > MAX_BITS else base**exponent
        )
    return sp.S.Zero if rising > 0 and is_zero(base) else None
