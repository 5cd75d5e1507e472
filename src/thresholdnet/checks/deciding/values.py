"""What an exact method accepts, as SymPy with nothing rounded and nothing left to evaluate."""

from collections import Counter
from decimal import Decimal
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from thresholdnet.checks.claims import Undecided

TYPED_DIGITS = 12  # a float that needs more to be written out exactly was rounded
_PENDING = (
    *(sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs),
    *(sp.Determinant, sp.Trace, sp.UnevaluatedExpr),
)


def exact(value: Any) -> Any:
    """One expression or proposition. Text is never evaluated."""
    if isinstance(value, bool | np.bool_):
        raise Undecided(
            f"Python's {value} stands where mathematics should: == and != compare how two "
            "expressions are written, so use sympy.Eq and sympy.Ne"
        )
    if isinstance(value, Decimal) and value.is_finite():
        return sp.Rational(*value.as_integer_ratio())
    try:
        expr = sp.sympify(value.as_expr() if hasattr(value, "as_expr") else value, strict=True)
    except sp.SympifyError:
        raise Undecided(f"a {type(value).__name__} is not a SymPy expression") from None
    if any(len(set(s.point)) < len(s.point) for s in expr.atoms(sp.Subs)):
        raise Undecided(
            "SymPy takes different partial derivatives at a point such as (0, 0) for equal: put a "
            "symbol for each before you substitute"
        )
    expr = expr.xreplace({x: _rational(x) for x in expr.atoms(sp.Float)})
    expr = expr.doit() if expr.has(*_PENDING) else expr
    if expr.has(sp.nan, sp.zoo, sp.AccumBounds):
        raise Undecided(f"{expr} is undefined: look for a division by zero, or take a limit")
    return expr


def _rational(x: sp.Float) -> sp.Rational:
    if (value := sp.Rational(x)) != sp.Rational(f"{float(x):.{TYPED_DIGITS}g}"):
        raise Undecided(
            f"the float {x} is not exact: write 0.1 as sympy.Rational(1, 10) and pi as sympy.pi, "
            "or compare numbers with evidence.below"
        )
    return value


def denominators(*expressions: Any) -> list[sp.Expr]:
    """Everything that is divided by, at any depth, or whose logarithm is taken."""
    powers = (power for expr in expressions for power in expr.atoms(sp.Pow))
    logarithms = {log.args[0] for expr in expressions for log in expr.atoms(sp.log)}
    return list(sp.ordered({x.base for x in powers if x.exp.is_negative} | logarithms))


def require_distinct_names(*expressions: Any) -> None:
    """Before a counterexample is believed: it may only part two symbols that were meant as one."""
    symbols = {s for expr in expressions for s in expr.free_symbols if not s.is_Dummy}
    functions = {g.func for expr in expressions for g in expr.atoms(AppliedUndef)}
    for group in (symbols, functions):
        for name, count in sorted(Counter(s.name for s in group).items()):
            if count > 1:
                raise Undecided(
                    f"{count} different symbols are named {name}, since their assumptions differ: "
                    "declare it once"
                )
