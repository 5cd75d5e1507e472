"""Whether a coefficient is zero, where its variables may be related as sin and cos are.

Only exact algebra shows that a coefficient is zero. Nonzero is read off the normal form if the
variables are independent, and otherwise seen at sample points, in floating point.
"""

from collections.abc import Callable
from functools import lru_cache
from random import Random
from typing import Any

import sympy as sp
from flint import ctx, fmpz_poly
from mpmath import mp

from thresholdnet.errors import NoResult
from thresholdnet.laws.balls import to_mpf
from thresholdnet.symbolic.engine.field import Field, Number
from thresholdnet.symbolic.engine.jets import Jet
from thresholdnet.symbolic.isolation import real_roots
from thresholdnet.wording import printable

_DIGITS = 80
_CANCELLED = 1e-60  # of the sum of the terms' sizes
_SIMPLIFIED = 200  # terms, the most that SymPy is asked to simplify


def vanishes(x: Number) -> bool:
    """Whether x is zero for all values of its symbols."""
    if len(x) <= 1:
        return not x
    field = x.field
    atoms = [field.meanings[k] for k in x.degrees()]
    tied = [a for a in atoms if a in field.named or not (a.is_Symbol or isinstance(a, Jet))]
    if not tied or (len(tied) == 1 and isinstance(tied[0].as_coeff_Mul()[1], sp.CRootOf)):
        return False
    cancels = [_cancels(x, sign) for sign in (1, -1)]
    if not any(cancels):
        return False
    expr = x.numerator().expr()
    if all(cancels) and len(x) <= _SIMPLIFIED and _simplifies_to_zero(expr):
        return True
    advice = "write it more simply" if all(cancels) else "declare the signs of its symbols"
    raise NoResult(f"cannot decide whether {printable(str(expr), 200)} is zero: {advice}")


def _simplifies_to_zero(expr: sp.Expr) -> bool:
    if expr.is_number and expr.is_algebraic:
        return bool(sp.minimal_polynomial(expr).is_Symbol)
    return bool(sp.simplify(sp.expand_func(expr).rewrite(sp.exp)) == 0 or sp.simplify(expr) == 0)


def _cancels(x: Number, sign: int) -> bool:
    with mp.workdps(_DIGITS):
        terms = _terms(x.field, x.parts()[0], sign)
        return bool(abs(mp.fsum(terms)) <= _CANCELLED * mp.fsum(terms, absolute=True))


def seems_zero(x: Number) -> bool:
    """At the sample points. This only tells that a solution has been listed before."""
    return all(_cancels(x, sign) for sign in (1, -1))


def jumps(function: Callable[[sp.Expr], sp.Expr], at: sp.Expr, in_the_plane: bool) -> bool:
    """Whether a function is seen to be discontinuous at a number, as on a branch cut. This is only
    ever a reason to refuse."""
    if not at.is_number or at.has(Jet):
        return False
    at = at.xreplace({r: _approximate(r) for r in at.atoms(sp.CRootOf)}).evalf(_DIGITS)
    step = (abs(at) or sp.Float(1, _DIGITS)) / 10**40
    for way in (step, sp.I * step) if in_the_plane else (step,):
        left, right = (function(at + h).evalf(15) for h in (-way, way))
        gap = abs(left - right) / (1 + abs(left))
        if gap.is_Float and gap > 1e-6:
            return True
    return False


def sample(x: Number, sign: int = 1) -> Any:
    """x at a fixed point, where symbols of no declared sign have `sign`."""
    with mp.workdps(_DIGITS):
        top, bottom = (mp.fsum(_terms(x.field, p, sign)) for p in x.parts())
        return top / bottom


def _terms(field: Field, p: Any, sign: int) -> list[Any]:
    return [
        mp.fprod(_value(field, k, sign) ** int(n) for k, n in enumerate(reversed(exponents)) if n)
        * int(c.p)
        / int(c.q)
        for exponents, c in p.terms()
    ]


@lru_cache(maxsize=512)
def _value(field: Field, k: int, sign: int) -> Any:
    meaning = field.meanings[k]
    at = meaning.xreplace({r: _approximate(r) for r in meaning.atoms(sp.CRootOf)})
    free = at.atoms(sp.Symbol, Jet, sp.core.function.AppliedUndef)
    at = at.xreplace({x: _draw(field, x, sign) for x in free})
    real, imaginary = at.evalf(_DIGITS).as_real_imag()
    if not (real.is_Number and imaginary.is_Number):
        raise NoResult(f"cannot evaluate {printable(str(meaning), 200)}, to see if a term is zero")
    return mp.mpc(real, imaginary)


def _approximate(root: sp.CRootOf) -> sp.Expr:
    """FLINT is far quicker than SymPy, and lists the real roots in the same order."""
    if not root.is_real:
        return root.evalf(_DIGITS + 10)
    with ctx.workprec(mp.prec + 30):
        real = real_roots(fmpz_poly([int(c) for c in reversed(root.poly.all_coeffs())]))
    return sp.Float(to_mpf(real[root.index]), _DIGITS + 10)


def _draw(field: Field, x: sp.Expr, sign: int) -> sp.Expr:
    if x in field.named:
        coefficients = [sample(c, sign) for c in reversed(field.named[x])]
        return sp.sympify(mp.polyroots(coefficients, maxsteps=2000, extraprec=4 * mp.prec)[0])
    sign = 1 if x.is_nonnegative else -1 if x.is_nonpositive else sign
    return sp.Rational(sign * Random(str(x)).randrange(3 * 10**8, 9 * 10**8), 10**9 + 7)
