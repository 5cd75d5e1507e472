"""Whether a coefficient is zero, where its variables may be related as sin and cos are.

Only exact algebra shows that a coefficient is zero. Nonzero is read off the normal form if the
variables are independent, and otherwise seen at sample points, in ball arithmetic.
"""

from math import lcm
from typing import Any

import sympy as sp
from flint import ctx

from thresholdnet.errors import NoResult
from thresholdnet.instances.numbers import NoValue, ball, may_be_zero
from thresholdnet.perturbation import budget
from thresholdnet.perturbation.field import Field, Number
from thresholdnet.perturbation.jets import Jet, in_sympy
from thresholdnet.perturbation.numerical_roots import BITS
from thresholdnet.perturbation.samples import sample
from thresholdnet.wording import printable

_SAMPLES = 3
_SIMPLIFIED = 200  # terms, the most that SymPy is asked to simplify


def vanishes(x: Number) -> bool:
    """Whether x is zero for all values of its symbols that meet the relations."""
    field = x.field
    if not x or (len(x) == 1 and not field.imposed):
        return not x
    atoms = [field.meanings[k] for k in x.degrees()]
    defined = field.named.keys() | field.abbreviations.keys()
    tied = [a for a in atoms if a in defined or not (a.is_Symbol or isinstance(a, Jet))]
    lone_root = len(tied) == 1 and isinstance(tied[0].as_coeff_Mul()[1], sp.CRootOf)
    if not atoms or (not field.imposed and (not tied or lone_root)):
        return False
    cancels = _cancellations(x)
    if not any(cancels):
        return False
    expr = x.numerator().expr()
    if all(cancels) and field.abbreviations.keys() & atoms:
        return vanishes(field.number(field.written_out(expr)))
    if all(cancels) and len(x) <= _SIMPLIFIED and _is_shown_zero(expr, field.imposed):
        return True
    advice = "write it more simply"
    if not all(cancels):
        advice = (
            "it is for some values of its symbols. Declare their signs or parities, and write one "
            "that exceeds 1 as 1 + k, with k positive"
        )
    raise NoResult(f"cannot decide whether {printable(str(in_sympy(expr)), 200)} is zero: {advice}")


def _cancellations(x: Number) -> list[bool]:
    """At each sample at which it has a value."""
    found, reason = [], None
    for k in range(_SAMPLES):
        try:
            with ctx.workprec(BITS):
                found.append(may_be_zero(sample(x.field, k).polynomial(x.parts()[0])))
        except NoValue as error:
            reason = error
    if not found:
        term = printable(str(in_sympy(x.numerator().expr())), 200)
        raise NoResult(f"cannot evaluate {term}, to see if it is zero: {reason}")
    return found


def _is_shown_zero(expr: sp.Expr, relations: list[sp.Expr]) -> bool:
    if relations and any(_follows(expr, some) for some in (relations, *zip(relations))):
        return True

    def by_sympy() -> bool:
        inverses = {w: sp.Dummy() for w in expr.atoms(sp.LambertW)}  # exp(W(a)) = a / W(a)
        plain = expr.subs({sp.exp(w): w.args[0] / k for w, k in inverses.items()}).subs(inverses)
        if inverses and sp.cancel(plain) == 0:
            return True
        if expr.is_number and expr.is_algebraic:
            return bool(sp.minimal_polynomial(expr).is_Symbol)
        return bool(
            sp.simplify(sp.expand_func(expr).rewrite(sp.exp)) == 0 or sp.simplify(expr) == 0
        )

    return bool(budget.within(budget.SYMPY_CALLS, by_sympy))


def _follows(expr: sp.Expr, relations: Any) -> bool:
    """From the relations, once all circular and hyperbolic functions are powers of exponentials."""
    parts = sp.Tuple(expr, *relations).rewrite(sp.exp)
    terms = (t for x in parts.atoms(sp.exp) for t in sp.Add.make_args(sp.expand_mul(x.args[0])))
    scale = lcm(*(int(term.as_coeff_Mul()[0].q) for term in terms))
    expr, *relations = parts.xreplace({s: scale * s for s in parts.free_symbols})
    field = Field()
    for relation in relations:
        field.impose(relation)
    return not field.number(expr)


def seems_zero(x: Number) -> bool:
    """At the sample points. This only tells that a solution has been listed before."""
    return not x or all(_cancellations(x))


def approximately(x: Number) -> complex:
    """At the first sample point, to put solutions in order."""
    try:
        with ctx.workprec(BITS):
            return complex(ball(sample(x.field, 0).of(x)))
    except NoValue:
        return 0j
