"""Decide whether two expressions are equal wherever both are defined.

They are if a rewriting that keeps values turns their difference into zero. They are not if they
differ at a point.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import sympy as sp
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.polys.polyerrors import BasePolynomialError

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.implications import counterexample
from thresholdnet.checks.deciding.points import Point, points
from thresholdnet.checks.deciding.values import denominators, exact, require_distinct_names

# The letters of `expand` carry no assumptions. These are the paper's hypotheses on them.
STANDING = {"alpha": "positive", "beta_c": "positive", "delta": "positive", "f2": "negative"}
_LETTER = re.compile(r"alpha|beta_c|delta|x_c|f\d+")
_INFINITE = (sp.oo, -sp.oo)


def difference(derived: Any, expected: Any) -> str | None:
    """None if two expressions or arrays are equal, and otherwise where they differ.

    An array equals a scalar if each entry does.
    """
    if isinstance(derived, sp.MatrixExpr) and not all(map(_is_whole, derived.shape)):
        if sp.expand(_word((exact(derived) - exact(expected)).doit())) == 0:
            return None
        raise Undecided("matrices of any size are equal only if they expand alike: fix a size")
    a, b = _array(derived), _array(expected)
    if a.shape and b.shape and a.shape != b.shape:
        return f"their shapes are {a.shape} and {b.shape}"
    undecided = None
    for index in np.ndindex(a.shape or b.shape):
        try:
            if found := _differ(*(x[index if x.shape else ()] for x in (a, b))):
                return f"in entry {index}, {found}" if index else found
        except Undecided as error:  # a later entry may still refute
            undecided = undecided or error
    if undecided:
        raise undecided
    return None


def provisos(*sides: Any) -> list[Any]:
    """What an identity takes for granted without showing it: the standing signs of letters under
    a root or in a function, and denominators that are not zero."""
    if any(isinstance(side, sp.MatrixExpr) for side in sides):
        return []
    entries = [_expression(x) for side in sides for x in _array(side).flat]
    parts = (x for entry in entries for x in entry.atoms(sp.Pow, sp.Function))
    inside = {s for x in parts if not (x.is_Pow and x.exp.is_Integer) for s in x.free_symbols}
    signs = [
        letter > 0 if sign == "positive" else letter < 0
        for name, sign in STANDING.items()
        if (letter := sp.Symbol(name)) in inside
    ]
    factors = {f for d in denominators(*_standing(*entries)) for f in _factors(d)}
    vanishing = (f for f in sp.ordered(factors) if f.is_zero is None)
    return [*signs, *(sp.Ne(f, 0, evaluate=False) for f in vanishing)]


def _factors(denominator: sp.Expr) -> Iterator[sp.Expr]:
    """Its factors, each written in one way whatever its sign, its power and its multiple."""
    for factor in sp.Mul.make_args(sp.factor(sp.numer(sp.together(denominator)))):
        base = factor.base if factor.is_Pow and factor.exp.is_positive else factor
        yield -base if base.could_extract_minus_sign() else base


def _is_whole(n: Any) -> bool:
    return isinstance(n, int | sp.Integer)


def _word(node: Any) -> sp.Expr:
    """A matrix expression in letters that do not commute, which SymPy can expand."""
    if not isinstance(node, sp.MatrixExpr):
        return node
    if node.is_ZeroMatrix or node.is_Identity:
        return sp.Integer(node.is_Identity is True)
    for kind, plain in ((sp.MatAdd, sp.Add), (sp.MatMul, sp.Mul), (sp.MatPow, sp.Pow)):
        if isinstance(node, kind):
            return plain(*map(_word, node.args))
    return sp.Symbol(sp.srepr(node), commutative=False)


def _array(value: Any) -> Any:
    """An array of objects: a scalar has no axis, and a vector is a column."""
    if isinstance(value, sp.MatrixExpr):
        value = value.doit().as_explicit()
    if isinstance(value, sp.MatrixBase | sp.NDimArray):
        value = value.tolist()
    array = np.array(list(value) if isinstance(value, sp.Tuple) else value, dtype=object)
    if not array.size:
        raise Undecided("a side is empty, so nothing was compared")
    return array.reshape(-1, 1) if array.ndim == 1 else array


def _differ(derived: Any, expected: Any) -> str | None:
    left, right = _standing(*map(_expression, (derived, expected)))
    if _is_float(derived) or (_is_float(expected) and not isinstance(derived, sp.Basic)):
        raise Undecided("a side was computed in floats: use SymPy, or compare with evidence.below")
    if left in _INFINITE or right in _INFINITE:
        if left == right or all(x in _INFINITE or x.is_finite for x in (left, right)):
            return None if left == right else "one side is infinite"
        raise Undecided(f"cannot tell whether {left} is {right}")
    left, right = _without_remainder(left, right)
    if any(set(x.args) & set(_INFINITE) for y in (left, right) for x in y.atoms(sp.Add, sp.Mul)):
        raise Undecided("a side has an infinite term")
    gap, below = left - right, denominators(left, right)
    if below and not any(_defined(point, below) for point in points(*below)):
        raise Undecided("a denominator is zero wherever it was tried, so a side may hide 0/0")
    if _vanishes(gap):
        return None
    for point in points(left, right):
        if _defined(point, below) and point.nonzero(gap):
            return _refuted(point, derived, expected, left, right)
    if any(map(_vanishes, _rewritings(gap))):
        return None
    if all(symbol.is_real for symbol in gap.free_symbols):
        with suppress(Undecided):
            nonzero = [sp.Ne(d, 0) for d in below]
            return counterexample(nonzero, sp.Eq(left, right, evaluate=False))
    raise Undecided(
        "the sides agree wherever they were tried, but do not reduce to one form: rewrite one, "
        "or declare the symbols real or positive"
    )


def _expression(value: Any) -> sp.Expr:
    expr = exact(value)
    if not isinstance(expr, sp.Expr):
        raise Undecided(f"{expr} is not a number or an expression: evidence.implies takes those")
    if sized := [x for x in expr.atoms(sp.MatrixSymbol) if all(map(_is_whole, x.shape))]:
        expr = expr.xreplace({x: x.as_explicit() for x in sized}).doit()
    return expr.xreplace({x: sp.Symbol(str(x)) for x in expr.atoms(MatrixElement)})


def _is_float(value: Any) -> bool:
    return isinstance(value, float | complex | np.floating) or hasattr(value, "_mpf_")


def _standing(*sides: sp.Expr) -> list[sp.Expr]:
    """A letter of `expand` is the symbol that the check declared under its name, if there is just
    one, and otherwise has its standing sign. No other symbol is touched."""
    letters = {s for x in sides for s in x.free_symbols if type(s) is sp.Symbol}
    letters = {s for s in letters if _LETTER.fullmatch(s.name)}
    meanings = {}
    for letter in letters & {sp.Symbol(s.name) for s in letters}:
        declared = [s for s in letters if s.name == letter.name and s != letter]
        if len(declared) == 1:
            meanings[letter] = declared[0]
        elif not declared and letter.name in STANDING:
            meanings[letter] = sp.Symbol(letter.name, **{STANDING[letter.name]: True})
    return [x.xreplace(meanings) for x in sides]


def _without_remainder(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    if not (left.has(sp.Order) or right.has(sp.Order)):
        return left, right
    left, right = left.expand(), right.expand()
    if left.getO() != right.getO() or (left.removeO() - right.removeO()).has(sp.Order):
        raise Undecided("two series are compared only if they end in the same O term")
    return left.removeO(), right.removeO()


def _defined(point: Point, below: list[sp.Expr]) -> bool:
    return all(map(point.nonzero, below))


def _vanishes(gap: sp.Expr) -> bool:
    return bool(sp.expand(sp.numer(sp.together(gap))) == 0)


def _refuted(point: Point, derived: Any, expected: Any, left: sp.Expr, right: sp.Expr) -> str:
    require_distinct_names(left, right)
    sides = (x for x in (derived, expected) if isinstance(x, sp.Basic))
    if any(len(limit) == 1 for x in sides for i in x.atoms(sp.Integral) for limit in i.limits):
        raise Undecided("an indefinite integral is fixed only up to a constant: give it limits")
    values = " and ".join(str(point.put(side).evalf(15)) for side in (left, right))
    return f"at {point} they are {values}" if str(point) else f"they are {values}"


def _rewritings(gap: sp.Expr) -> Iterator[sp.Expr]:
    """Forms with the same values, in which known relations between functions become algebra."""
    expanded = sp.expand_func(gap.rewrite(sp.gamma).rewrite(sp.erfc, sp.erf))
    yield expanded
    yield sp.expand_log(sp.factor(expanded, deep=True), factor=True)
    yield sp.expand_trig(expanded).rewrite(sp.exp)
    yield sp.expand_func(gap.rewrite(sp.log))
    if gap.is_number:
        with suppress(BasePolynomialError, NotImplementedError):
            x = sp.Dummy()
            yield sp.minimal_polynomial(gap, x) - x
