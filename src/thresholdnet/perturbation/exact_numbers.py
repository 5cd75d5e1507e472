"""Keep the numbers in a result safe to round.

If an expression holds a symbol, SymPy's `evalf` rounds each term of a sum before it adds them. So a
number whose terms cancel is handed over as one object, which does its own evaluation.
"""

from collections import defaultdict
from typing import Any

import sympy as sp
from flint import acb, ctx

from thresholdnet.formula import size
from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.numbers import NoValue, ball
from thresholdnet.perturbation.numerical_roots import BallNumber, Enclosed, Root, constant

_LINE = 80  # characters
_GUARD = 5  # bits that a formula may lose in balls, and still be rounded rightly by SymPy
_MOST_BITS = 2**18  # that may cancel


class Exact(BallNumber):
    """The number whose formula is its one argument. `sympy.expand_func` writes it out."""

    def __new__(cls, formula: sp.Expr) -> Any:
        if formula.is_Number or not formula.is_number:  # after a substitution
            return formula
        return super().__new__(cls, formula)

    def ball(self) -> acb:
        wanted, extra = ctx.prec, 32
        while extra <= _MOST_BITS:
            with ctx.workprec(wanted + extra):
                if (value := _value(self.args[0])).rel_accuracy_bits() >= wanted:
                    return value
            extra *= 4
        raise NoValue("too many digits cancel")

    def doit(self, **hints: Any) -> sp.Expr:
        """Write out a short formula. A long one stays sealed, since `simplify` calls this too."""
        return self.args[0] if _is_short(self.args[0]) else self

    normal = doit  # the first step of `simplify`

    def _eval_expand_func(self, **hints: Any) -> sp.Expr:
        return self.args[0]

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    def _sympystr(self, printer: Any) -> str:
        if _is_short(self.args[0]):
            return f"Exact({printer._print(self.args[0])})"
        return f"Exact({self.evalf(15)}...)"

    def _latex(self, printer: Any) -> str:
        if _is_short(self.args[0]):
            return rf"\left({printer._print(self.args[0])}\right)"
        return rf"\left({printer._print(self.evalf(15))}\ldots\right)"

    def _sympyrepr(self, printer: Any) -> str:
        """Print the formula, so that SymPy alone can read it back."""
        return str(printer._print(self.args[0]))


def _value(formula: sp.Expr) -> acb:
    try:
        return ball(Evaluation(constant)(formula))
    except NoValue:  # as where a denominator's ball holds zero
        return acb("nan")


def _is_short(formula: sp.Expr) -> bool:
    if formula.has(Enclosed):
        return False
    few = len(formula.atoms(sp.Rational)) < _LINE // 4 and size(formula) < 3 * _LINE
    return few and len(str(formula)) <= _LINE


def _is_unsafe(number: sp.Expr) -> bool:
    """Whether it is a long formula in roots, or loses digits when its parts are rounded."""
    if isinstance(number, Enclosed):
        return False
    if number.has(sp.CRootOf, Root, Enclosed) and not _is_short(number):
        return True
    if number.is_Atom or isinstance(number, sp.CRootOf) or not number.has(sp.Add, sp.CRootOf, Root):
        return False
    with ctx.workprec(64):
        return bool(_value(number).rel_accuracy_bits() < ctx.prec - _GUARD)


def _sealed_number(number: sp.Expr) -> sp.Expr:
    if not _is_unsafe(number):
        return number
    try:
        Exact(number).ball()
    except NoValue:
        return number
    return Exact(number)


def sealed(expr: sp.Expr) -> sp.Expr:
    """Return the expression with an `Exact` for each number in it that `evalf` would spoil."""
    if expr.is_number:
        return _sealed_number(expr)
    if expr.is_Add or expr.is_Mul:
        numbers = defaultdict(list)  # by what they multiply
        for term in sp.Add.make_args(expr):
            number, rest = sp.sift(sp.Mul.make_args(term), lambda x: x.is_number, binary=True)
            numbers[tuple(rest)].append(sp.Mul(*number))
        old = [(sp.Add(*terms), *rest) for rest, terms in numbers.items()]
        new = [tuple(map(sealed, factors)) for factors in old]
        return expr if new == old else sp.Add(*(sp.Mul(*factors) for factors in new))
    if expr.is_Pow or isinstance(expr, sp.exp | sp.log | sp.Abs):
        parts = tuple(map(sealed, expr.args))
        return expr if parts == expr.args else expr.func(*parts)
    return expr


def opened(expr: sp.Expr) -> sp.Expr:
    """Return the same expression, with each `Exact` written out."""
    return expr.xreplace({x: x.args[0] for x in expr.atoms(Exact)})
