"""A SymPy CDF as text. A Piecewise that is 0, one formula, and then 1 gets `on [a, b]`."""

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.laws.families.special import z

MAX_CASES = 6
_SHAPE = "a Piecewise CDF must be 0 up to a point, one formula on an interval, and 1 after it"


def as_text(cdf: sp.Expr) -> str:
    cases = cdf.atoms(sp.Piecewise)
    if not cases:
        return str(cdf)
    if sum(len(x.args) for x in cases) > MAX_CASES:
        raise InputError(_SHAPE)
    try:
        pairs = sp.piecewise_fold(cdf).as_expr_set_pairs(sp.Reals)
    except (AttributeError, NotImplementedError, TypeError, ValueError):
        raise InputError(f"{_SHAPE}; its conditions must compare z with numbers") from None
    points = [(value, x) for value, at in pairs if isinstance(at, sp.FiniteSet) for x in at]
    pairs = [(value, where) for value, where in pairs if not isinstance(where, sp.FiniteSet)]
    formulas = [(value, where) for value, where in pairs if value.has(z)]
    if len(formulas) != 1 or not isinstance(formulas[0][1], sp.Interval):
        raise InputError(_SHAPE)
    ((formula, support),) = formulas
    if not all((v == 0 and x <= support.start) or (v == 1 and x >= support.end) for v, x in points):
        raise InputError(_SHAPE)
    for level, side in enumerate(
        (sp.Interval.open(-sp.oo, support.start), sp.Interval.open(support.end, sp.oo))
    ):
        if not side.is_subset(sp.Union(*(at for value, at in pairs if (value - level).is_zero))):
            raise InputError(_SHAPE)
    return f"{formula} on [{support.start}, {support.end}]"
