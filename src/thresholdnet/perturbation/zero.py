"""Whether a coefficient is zero, where its variables may be related as sin and cos are.

Only exact algebra shows that a coefficient is zero. Nonzero is read off the normal form if the
variables are independent, and otherwise seen at sample points, in ball arithmetic. The one
exception is a coefficient in `Enclosed` numbers, which have no algebra: it is taken for zero if it
cancels to about 90 digits.
"""

import sympy as sp
from flint import ctx

from thresholdnet.errors import NoResult
from thresholdnet.instances.numbers import NoValue, ball, may_be_zero
from thresholdnet.perturbation import budget
from thresholdnet.perturbation.field import Number
from thresholdnet.perturbation.jets import Jet, in_sympy
from thresholdnet.perturbation.numerical_roots import BITS, Enclosed, Root
from thresholdnet.perturbation.samples import across_signs, radicands, sample
from thresholdnet.perturbation.spellings import follows
from thresholdnet.wording import printable

_SAMPLES = 3
_SIMPLIFIED = 200  # terms, the most that SymPy is asked to simplify


def vanishes(x: Number) -> bool:
    """Whether x is zero for all values of its symbols that meet the relations."""
    field = x.field
    if not x:
        return True
    atoms = [field.meanings[k] for k in x.degrees()]
    if len(x) == 1 and not field.imposed and not any(atom.has(sp.Abs) for atom in atoms):
        return False  # with a modulus in it, even one term can be zero for one sign
    defined = field.named.keys() | field.abbreviations.keys()
    tied = [a for a in atoms if a in defined or not (a.is_Symbol or isinstance(a, Jet))]
    lone_root = len(tied) == 1 and isinstance(tied[0].as_coeff_Mul()[1], sp.CRootOf)
    if not atoms or (not field.imposed and (not tied or lone_root)):
        return False
    cancels = _cancellations(x)
    if not any(cancels):
        return False
    if all(cancels) and any(a.has(Enclosed) for a in atoms):
        return True
    expr = x.numerator().expr()
    if all(cancels) and field.abbreviations.keys() & atoms:
        return vanishes(field.number(field.written_out(expr)))
    if all(cancels) and len(x) <= _SIMPLIFIED and _is_shown_zero(expr, field.imposed):
        return True
    advice = "write it more simply"
    if not all(cancels):
        unsigned = dict.fromkeys(
            -y if y.could_extract_minus_sign() else y
            for y in radicands(atoms)
            if not y.is_nonnegative
        )
        signs = " and of ".join(printable(str(in_sympy(y))) for y in unsigned)
        declare = f"the sign of {signs}" if signs else "their signs or parities"
        advice = (
            f"it is for some values of its symbols. Declare {declare}. Write a constant that "
            "exceeds 1 as 1 + k, with k positive"
        )
    raise NoResult(f"cannot decide whether {printable(str(in_sympy(expr)), 200)} is zero: {advice}")


def _cancellations(x: Number) -> list[bool]:
    """Return whether x may be zero, at each sample at which it has a value."""
    found, reason = [], None
    atoms = [x.field.meanings[k] for k in x.degrees()]
    for k in (*range(_SAMPLES), *across_signs(x.field, atoms)):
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
    def by_sympy() -> bool:
        if expr.has(Root) and follows(*_with_equations(expr)):
            return True
        choices = dict.fromkeys([tuple(relations), *zip(relations), ()])
        if any(follows(expr, some) for some in choices):
            return True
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


def _with_equations(expr: sp.Expr) -> tuple[sp.Expr, list[sp.Expr]]:
    """Return the expression with a symbol for each `Root`, and the equations that those solve."""
    roots = expr.atoms(Root)
    systems = dict.fromkeys((x.equations, x.unknowns, x.near) for x in sp.ordered(roots))
    names = {key: {y: sp.Dummy(real=True) for y in key[1]} for key in systems}
    symbols = {x: names[x.equations, x.unknowns, x.near][x.unknowns[x.index]] for x in roots}
    return expr.xreplace(symbols), [y.xreplace(names[key]) for key in names for y in key[0]]


def seems_zero(x: Number) -> bool:
    """Return whether x may be zero at every sample. This serves only to skip repeated solutions."""
    return not x or all(_cancellations(x))


def approximately(x: Number) -> complex:
    """Return the value of x at the first sample, which serves to sort solutions."""
    try:
        with ctx.workprec(BITS):
            return complex(ball(sample(x.field, 0).of(x)))
    except NoValue:
        return 0j
