"""What the two methods take, as SymPy with nothing rounded, and what they give."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from thresholdnet.asymptotics.returned import variables_held
from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding import series
from thresholdnet.model.equation import AnyLaw
from thresholdnet.perturbation import budget
from thresholdnet.perturbation.exact_numbers import opened
from thresholdnet.wording import printable

DISAGREE = "the two methods disagree"
# The letters of `expand` carry no assumptions. These are the paper's hypotheses on them.
STANDING = {"alpha": "positive", "beta_c": "positive", "delta": "positive", "f2": "negative"}
_LETTER = re.compile(r"alpha|beta_c|delta|x_c|f\d+")
TYPED_DIGITS = 12  # a float that needs more to be written out exactly was rounded
_PENDING = (
    *(sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs),
    *(sp.Determinant, sp.Trace, sp.UnevaluatedExpr, MatrixElement),
)
_PATIENCE = 8  # times the usual budget of calls, which is then about a minute
_UNDEFINED = (AppliedUndef, *AnyLaw.derivatives)


@dataclass(frozen=True)
class Decision:
    """`against` describes a counterexample, if there is one. Otherwise `assumed` has the symbols
    whose declarations the argument may use, and any conditions that it adds. `confirmed` is false
    if the second method could evaluate no instance."""

    against: str | None = None
    assumed: tuple[Any, ...] = ()
    confirmed: bool = True

    def joined(self, other: "Decision") -> "Decision":
        assumed = tuple(dict.fromkeys(self.assumed + other.assumed))
        return Decision(None, assumed, self.confirmed and other.confirmed)


def written(value: Any) -> Any:
    """Convert a value to SymPy, with nothing in it carried out. Text is never evaluated."""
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
    return _defined(expr.xreplace({x: _rational(x) for x in expr.atoms(sp.Float)}))


def carried_out(expr: Any) -> Any:
    """Have SymPy evaluate derivatives, integrals, sums and limits, and write matrices of a fixed
    size entry by entry."""
    sized = [x for x in expr.atoms(sp.MatrixSymbol) if all(sp.S(n).is_Integer for n in x.shape)]
    if sized:
        expr = expr.xreplace({x: x.as_explicit() for x in sized})
    limits = (x for x in expr.atoms(sp.Limit) if x.has(AppliedUndef))  # SymPy mishandles these
    expr = opened(expr.xreplace({x: series.limit(x) for x in limits}))
    try:
        return _defined(_done(expr) if expr.has(*_PENDING) else expr)
    except NotImplementedError:
        raise Undecided(
            f"SymPy cannot evaluate {expr}: it may depend on a sign that is not declared"
        ) from None


@lru_cache(maxsize=64)
def _done(expr: Any) -> Any:
    """Carry the expression out. An integral or a sum on which SymPy spends too long stays."""
    if not expr.has(sp.Integral, sp.Sum):
        return expr.doit()
    done = budget.within(_PATIENCE * budget.SYMPY_CALLS, expr.doit)
    return expr if done is None else done


@contextmanager
def guarded() -> Iterator[None]:
    """Turn an error inside a library into a step that is not decided. It refutes nothing."""
    try:
        yield
    except Undecided:
        raise
    except Exception as error:
        said = printable(" ".join(str(error).split()), 200)
        raise Undecided(
            "SymPy or the evaluation cannot handle this step: split it, or write it in another "
            f"form. The library said: {said or 'nothing'}"
        ) from error


def _defined(expr: Any) -> Any:
    if expr.has(sp.AccumBounds):
        raise Undecided("a limit is undefined, since its expression oscillates")
    if expr.has(sp.nan, sp.zoo):
        raise Undecided(f"{expr} is undefined: look for a division by zero, or take a limit")
    return expr


def is_rational_function(expr: Any) -> bool:
    """Return whether `expr` is rational in symbols and undefined functions. An identity between
    such expressions has no special cases, and does not depend on the symbols' assumptions."""
    parts = expr.args
    if expr.is_Pow and expr.exp.is_Integer:
        parts = [expr.base]
    elif not (expr.is_Add or expr.is_Mul or isinstance(expr, _UNDEFINED)):
        return bool(expr.is_Symbol or expr.is_Rational)
    return all(map(is_rational_function, parts))


def standing(*sides: Any) -> dict[sp.Symbol, sp.Symbol]:
    """Return what each letter means in a step that holds a result of `expand`. It is the symbol
    that the check declared under its name, if there is just one, or else has its standing sign.

    Rational functions owe nothing to signs, so their letters are matched by name in any step.
    """
    symbols = {s for x in sides for s in x.free_symbols if type(s) is sp.Symbol}
    plain = {s for s in symbols if s == sp.Symbol(s.name)}
    if not any(_LETTER.fullmatch(s.name) or s.name == "w" for s in plain):
        return {}
    variables = variables_held(*sides)
    if not (variables or all(map(is_rational_function, sides))):
        return {}
    signs = STANDING | {x.name: "positive" for x in variables} if variables else {}
    meanings = {}
    for letter in (s for s in plain if _LETTER.fullmatch(s.name) or s in variables):
        declared = [s for s in symbols if s.name == letter.name and s != letter]
        if len(declared) == 1:
            meanings[letter] = declared[0]
        elif not declared and letter.name in signs:
            meanings[letter] = sp.Symbol(letter.name, **{signs[letter.name]: True})
    return meanings


def _rational(x: sp.Float) -> sp.Rational:
    if (value := sp.Rational(x)) != sp.Rational(f"{float(x):.{TYPED_DIGITS}g}"):
        raise Undecided(
            f"the float {x} is not exact: write 0.1 as sympy.Rational(1, 10) and pi as sympy.pi, "
            "or compare numbers with evidence.below"
        )
    return value


def denominators(*expressions: Any) -> list[sp.Expr]:
    """Return everything that is divided by, at any depth, or whose logarithm is taken."""
    powers = (power for expr in expressions for power in expr.atoms(sp.Pow))
    logarithms = {log.args[0] for expr in expressions for log in expr.atoms(sp.log)}
    return list(sp.ordered({x.base for x in powers if x.exp.is_negative} | logarithms))


def require_distinct_names(*expressions: Any) -> None:
    """Raise Undecided if two symbols share a name. A counterexample might only tell them apart."""
    symbols = {s for expr in expressions for s in expr.free_symbols if not s.is_Dummy}
    functions = {g.func for expr in expressions for g in expr.atoms(AppliedUndef)}
    for group in (symbols, functions):
        for name, count in sorted(Counter(s.name for s in group).items()):
            if count > 1:
                raise Undecided(
                    f"{count} different symbols are named {name}, since their assumptions differ: "
                    "declare it once"
                )
