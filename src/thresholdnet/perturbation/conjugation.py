"""The complex conjugate of a coefficient, and the side from which a series meets the real axis.

Symbols and undefined functions are taken to be real, and so is a root of unknown sign.
"""

from functools import lru_cache, reduce
from operator import mul
from typing import Any

import sympy as sp

from thresholdnet.perturbation.field import Number
from thresholdnet.perturbation.jets import Jet
from thresholdnet.perturbation.puiseux import Puiseux
from thresholdnet.perturbation.zero import vanishes

_SEARCHED = 24  # terms, for one that is not real


@lru_cache(maxsize=1024)
def _mirrored(atom: sp.Expr) -> sp.Expr:
    free = [x for x in atom.atoms(Jet) | atom.free_symbols if x.is_real is None]
    real = {x: sp.Dummy(real=True) for x in free}
    image = sp.conjugate(atom.xreplace(real)).xreplace({y: x for x, y in real.items()})
    return atom if image.has(sp.conjugate) else image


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
    """The first imaginary part that is not zero, or None if the series starts with real terms."""
    for n in range(min(_SEARCHED, x.length or _SEARCHED)):
        if not vanishes(gap := x[n] - conjugate(x[n])):
            return (gap / x.field.number(2 * sp.I)).expr()
    return None
