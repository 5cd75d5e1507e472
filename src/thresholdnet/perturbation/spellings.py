"""Show that an expression is zero, however its exponentials are spelled.

Circular and hyperbolic functions become powers of a few exponentials, and a logarithm is undone.
What is left is algebra.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import lcm

import sympy as sp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from thresholdnet.perturbation.field import Field, Singular, TooLarge

_AS_LOGARITHM = {
    sp.atanh: lambda z: sp.log((1 + z) / (1 - z)) / 2,
    sp.acoth: lambda z: sp.log((z + 1) / (z - 1)) / 2,
    sp.asinh: lambda z: sp.log(z + sp.sqrt(z**2 + 1)),
}


def follows(expr: sp.Expr, relations: Sequence[sp.Expr]) -> bool:
    """Return whether `expr` is shown to vanish wherever the relations do."""
    given = sp.Tuple(expr, *relations)
    given = given.xreplace({s: sp.Dummy(real=True) for s in given.free_symbols if not s.is_real})
    forms = dict.fromkeys([given, sp.Tuple(*map(_without_logarithm, given))])
    return any(_by_algebra(*_in_powers(form)) for form in forms)


def _by_algebra(expr: sp.Expr, *relations: sp.Expr) -> bool:
    field = Field()
    try:
        for relation in relations:
            factors = sp.Mul.make_args(Field().number(relation).numerator().expr())
            field.impose(sp.Mul(*(x for x in factors if x.is_zero is not False)))
        return not field.number(expr)
    except (Singular, TooLarge):
        return False


def _is_exponential(x: sp.Basic) -> bool:
    power = x.is_Pow and not x.exp.is_Rational
    return power or isinstance(x, HyperbolicFunction | TrigonometricFunction)


def _in_powers(parts: sp.Tuple) -> sp.Tuple:
    """Rewrite exp(c) and cosh(c/2), say, as powers of one new symbol for exp(c/2)."""
    parts = parts.replace(_is_exponential, lambda x: x.rewrite(sp.exp, deep=False))
    terms = {
        x: [term.as_coeff_Mul() for term in sp.Add.make_args(sp.expand_mul(x.args[0]))]
        for x in parts.atoms(sp.exp)
    }
    scales: dict[sp.Expr, int] = defaultdict(lambda: 1)
    for c, rest in (term for row in terms.values() for term in row):
        scales[rest] = lcm(scales[rest], c.q)
    units = {rest: sp.Dummy(positive=rest.is_real or None) for rest in sp.ordered(scales)}

    def power(c: sp.Rational, rest: sp.Expr) -> sp.Expr:
        return sp.exp(c) if rest == 1 else units[rest] ** (c * scales[rest])

    return parts.xreplace({x: sp.Mul(*(power(*term) for term in row)) for x, row in terms.items()})


def _without_logarithm(expr: sp.Expr) -> sp.Expr:
    """Turn a multiple of log(y) - v, with a real v, into y - exp(v), which has the same zeros.
    Return any other expression unchanged."""
    plain = expr
    for function, formula in _AS_LOGARITHM.items():
        plain = plain.replace(function, formula)
    logarithms = sorted(sp.ordered(plain.atoms(sp.log)), key=lambda x: bool(x.is_real))
    if not logarithms:
        return expr
    unknown = sp.Dummy()
    line = sp.numer(sp.together(plain.xreplace({logarithms[0]: unknown})))
    slope = sp.expand(line.diff(unknown))
    if slope == 0 or slope.has(unknown):
        return expr
    value = sp.cancel(-line.subs(unknown, 0) / slope)
    if not all(part.is_real for part in value.as_numer_denom()):
        return expr
    return logarithms[0].args[0] - sp.exp(sp.expand_mul(value))
