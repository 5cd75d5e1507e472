"""A law's distribution function as a SymPy formula, for a model of the user's own."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from thresholdnet.api.types import LawLike
from thresholdnet.laws import read_law
from thresholdnet.laws.evaluation.arithmetics import EXACT
from thresholdnet.laws.evaluation.component import Component
from thresholdnet.laws.families.special import regularized_gamma, z
from thresholdnet.precision import serial

_LONGEST_SUM = 100


def _gamma(k: sp.Expr, x: sp.Expr) -> sp.Expr:
    """Return P(k, x). SymPy would write its own function as a sum of k terms, if k is whole."""
    if k > _LONGEST_SUM:
        return regularized_gamma(k, x)
    return EXACT.functions["regularized_gamma"](k, x)


_FORMULAS = replace(EXACT, functions={**EXACT.functions, "regularized_gamma": _gamma})


@serial()
def cdf(law: LawLike) -> sp.Lambda:
    """Give the distribution function F of a law as a SymPy formula, for a model of your own.

    The formula is valid inside the law's support. Outside it, it need not be 0 or 1. If one term
    of a mixture begins or ends inside that support, the term is a `Piecewise`.

    Args:
        law: The law of the thresholds, such as "gamma(4, 0.8)".

    Returns:
        A SymPy `Lambda` with exact numbers, which you call like a function.

    Raises:
        InputError: If the law cannot be read, or is not a distribution function.

    Example:
        >>> import sympy as sp
        >>> import thresholdnet as tn
        >>> F = tn.cdf("logistic(0, 0.5)")
        >>> F(sp.Symbol("u"))
        1/(1 + exp(-2*u))
    """
    parts = read_law(law).components
    low, high = sp.Min(*(x.ends[0] for x in parts)), sp.Max(*(x.ends[1] for x in parts))
    return sp.Lambda(z, sp.Add(*(x.weight * _term(x, low, high) for x in parts)))


def _term(part: Component, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """Return the CDF of one component, in a form that is valid between low and high."""
    start, end = part.ends
    before = [(0, z < start)] if start != low else []
    after = [(1, z > end)] if end != high else []
    formula = _FORMULAS.function(part.family.cdf, z, part.parameters, part.shift)(z)
    return sp.Piecewise(*before, *after, (formula, True))
