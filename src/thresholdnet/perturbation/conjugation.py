"""The complex conjugate of a coefficient, and the side from which a series meets the real axis.

Symbols and undefined functions are taken to be real. A root or a logarithm of unknown sign is not:
its conjugate is a formula that is right for both signs.
"""

from functools import lru_cache, reduce
from operator import mul
from typing import Any

import sympy as sp

from thresholdnet.perturbation.field import Number
from thresholdnet.perturbation.jets import Jet
from thresholdnet.perturbation.numerical_roots import is_real_number
from thresholdnet.perturbation.puiseux import Puiseux
from thresholdnet.perturbation.smoothness import SMOOTH_UNLESS_ZERO
from thresholdnet.perturbation.zero import vanishes

_SEARCHED = 24  # terms, for one that is not real


@lru_cache(maxsize=1024)
def _mirrored(atom: sp.Expr) -> sp.Expr:
    free = [x for x in atom.atoms(Jet) | atom.free_symbols if x.is_real is None]
    real = {x: sp.Dummy(real=True) for x in free}
    image = sp.conjugate(atom.xreplace(real)).replace(sp.conjugate, _unevaluated_image)
    return image.xreplace({y: x for x, y in real.items()})


def _unevaluated_image(x: sp.Expr) -> sp.Expr:
    """Return the conjugate of an expression for which SymPy has no rule."""
    if x.is_number and is_real_number(x):
        return x
    if x.is_Pow and x.exp.is_real:
        return sp.Abs(x.base) ** (2 * x.exp) / x
    if isinstance(x, sp.log):
        return 2 * sp.log(sp.Abs(x.args[0])) - x
    rule = SMOOTH_UNLESS_ZERO.get(type(x))
    has_no_cut = rule is not None and not rule(*x.args)
    return x if has_no_cut and all(y.is_real for y in x.args) else sp.conjugate(x)


def conjugate(x: Number) -> Number:
    field = x.field

    def image(p: Any) -> Number:
        size = len(p.degrees())
        atoms = {k: field.meanings[size - 1 - k] for k, n in enumerate(p.degrees()) if n > 0}
        if all(_mirrored(atom) == atom for atom in atoms.values()):
            return field.polynomial(p)
        images = {k: field.number(_mirrored(atom)) for k, atom in atoms.items()}
        terms = [
            (c, reduce(mul, (y ** int(exponents[k]) for k, y in images.items())), field.one)
            for exponents, c in p.terms()
        ]
        return field.dot(terms)

    top, bottom = x.parts()
    return image(top) / image(bottom) if x else x


def imaginary_lead(x: Puiseux) -> sp.Expr | None:
    """Return a series' first nonzero imaginary part, or None if its first terms are real."""
    for n in range(min(_SEARCHED, x.length or _SEARCHED)):
        if not vanishes(gap := x[n] - conjugate(x[n])):
            return (gap / x.field.number(2 * sp.I)).expr()
    return None
