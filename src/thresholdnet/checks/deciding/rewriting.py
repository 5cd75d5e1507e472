"""The exact argument for an identity: rewritings that keep values, and then z3."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.implications import proves
from thresholdnet.checks.deciding.values import denominators


def cancels(gap: sp.Expr) -> bool:
    """Return whether `gap` is zero as a quotient of polynomials in its terms."""
    if gap.has(sp.Sum, sp.Product, sp.Integral):  # the name of a bound variable does not matter
        gap = sp.expand(gap).as_dummy()
    return bool(sp.expand(sp.numer(sp.together(gap))) == 0)


def is_zero(left: sp.Expr, right: sp.Expr) -> bool:
    """Return whether left - right is shown to vanish, wherever both sides are defined."""
    if any(map(cancels, _rewritings(left - right))):
        return True
    return _by_z3(left, right, [])


def real_domain(*sides: Any) -> list[Any]:
    """Return the conditions under which each root and logarithm of real symbols is real."""
    roots = {x.base >= 0 for side in sides for x in side.atoms(sp.Pow) if _is_root(x)}
    logs = {x.args[0] > 0 for side in sides for x in side.atoms(sp.log) if _is_real(x.args[0])}
    return [condition for condition in sp.ordered(roots | logs) if condition != sp.true]


def is_zero_where_real(left: sp.Expr, right: sp.Expr) -> bool:
    """Return whether left - right is shown to vanish on the `real_domain`. There a radicand is the
    product of its factors' moduli."""
    if any(real_domain(x) for side in (left, right) for x in side.atoms(sp.Piecewise)):
        return False  # a piece that is not in force sets no condition
    if not (domain := real_domain(left, right)):
        return False

    def split(node: sp.Expr) -> sp.Expr:
        factors = sp.factor(node.args[0]).as_powers_dict().items()
        if node.is_Pow:
            return sp.Mul(*(_modulus(x) ** (k * node.exp) for x, k in factors))
        return sp.Add(*(k * sp.log(_modulus(x)) for x, k in factors))

    gap = (left - right).replace(
        lambda x: _is_root(x) or (isinstance(x, sp.log) and _is_real(x.args[0])), split
    )
    return any(map(cancels, _rewritings(gap))) or _by_z3(left, right, domain)


def _modulus(x: sp.Expr) -> sp.Expr:
    return sp.Abs(-x if x.could_extract_minus_sign() else x)


def _is_real(x: sp.Expr) -> bool:
    """Return whether x has symbols, and is real wherever it is defined."""
    return bool(x.free_symbols) and all(part.is_real for part in sp.together(x).as_numer_denom())


def _is_root(x: sp.Expr) -> bool:
    return bool(x.is_Pow and x.exp.is_Rational and not x.exp.is_Integer and _is_real(x.base))


def _by_z3(left: sp.Expr, right: sp.Expr, domain: list[Any]) -> bool:
    if all(symbol.is_real for symbol in (left - right).free_symbols):
        with suppress(Undecided):
            nonzero = [sp.Ne(d, 0) for d in denominators(left, right)]
            return proves([*nonzero, *domain], sp.Eq(left, right, evaluate=False))
    return False


def _rewritings(gap: sp.Expr) -> Iterator[sp.Expr]:
    """Yield equal forms of `gap`, in which known relations between functions become algebra."""
    expanded = sp.expand_func(gap.rewrite(sp.gamma).rewrite(sp.erfc, sp.erf))
    yield expanded
    yield sp.expand_log(sp.factor(expanded, deep=True), factor=True)
    yield sp.expand_trig(expanded).rewrite(sp.exp)
    yield sp.expand_func(gap.rewrite(sp.log))
    if gap.is_number:
        with suppress(BasePolynomialError, NotImplementedError):
            x = sp.Dummy()
            yield sp.minimal_polynomial(gap, x) - x
