"""A point with exact values: check its kind, and give its coefficients as formulas."""

from collections.abc import Mapping, Sequence
from functools import partial

import sympy as sp
from flint import arb, arb_mat, ctx

from thresholdnet.bifurcations.equations import hurwitz_matrix
from thresholdnet.bifurcations.found import Found
from thresholdnet.certify.bifurcations import require_spectrum
from thresholdnet.certify.krawczyk import Refused, require
from thresholdnet.errors import InputError
from thresholdnet.instances.numbers import NoValue, ball
from thresholdnet.normal_forms import appendix_b
from thresholdnet.normal_forms.expansion import NotSmooth
from thresholdnet.normal_forms.hopf import hopf_coefficients
from thresholdnet.normal_forms.polynomials import Monomial
from thresholdnet.normal_forms.problem import NOUNS, Germ, Problem, signed_kernel
from thresholdnet.normal_forms.resolvent import Resolvent, horner, resolvent
from thresholdnet.perturbation.field import Field, Number, Singular
from thresholdnet.perturbation.jets import Jet, for_user
from thresholdnet.perturbation.samples import sample
from thresholdnet.perturbation.taylor import brief
from thresholdnet.perturbation.zero import vanishes

MAX_WORK = 5 * 10**8  # for one call, in units of Field.work
_BITS = 1000  # at which the sign of a number, and the other eigenvalues, are decided


class Formulas:
    """The numbers of an expansion in exact arithmetic. Constants are real and generic."""

    def __init__(self) -> None:
        self.field = Field()

    def value(self, formula: sp.Expr, at: Mapping[sp.Symbol, Number]) -> Number:
        exact = formula.xreplace({z: at[z].expr() for z in formula.free_symbols & at.keys()})
        try:
            if exact.has(sp.I) or exact.is_real is False:
                raise Singular
            return self.field.number(exact)
        except Singular:
            raise NotSmooth(f"{brief(exact)} is not real and finite") from None

    def sign(self, x: Number) -> int:
        if vanishes(x):
            return 0
        if self.is_a_number(x):
            value = self.at_a_sample(x)
            return int(value > 0) - int(value < 0)
        formula = x.expr()
        real = formula.xreplace(
            {a: sp.Dummy(real=True) for a in formula.free_symbols if not a.is_real}
        )
        top, bottom = sp.fraction(real)
        return int(bool((top * bottom).is_nonnegative)) - int(bool((top * bottom).is_nonpositive))

    def is_inside(self, x: Number) -> bool:
        sign = self.sign(x)
        return sign > 0 or (sign == 0 and self.nonzero(x) and not self.is_a_number(x))

    def is_undefined_function(self, x: sp.Expr) -> bool:
        return isinstance(x, Jet)

    def nonzero(self, x: Number) -> bool:
        return not vanishes(x)

    def sqrt(self, x: Number) -> Number:
        """Return the positive root, with the square of each factor taken out of it."""
        outside, inside = sp.S.One, sp.S.One
        for base, n in (factor.as_base_exp() for factor in sp.Mul.make_args(x.expr())):
            whole = int(n / 2) if n.is_Integer and base.is_real else 0
            outside, inside = outside * abs(base) ** whole, inside * base ** (n - 2 * whole)
        return self.field.number(outside * sp.sqrt(inside))

    def at_a_sample(self, x: Number) -> arb:
        """Return a ball around x at sample values of its constants, or NaN."""
        try:
            with ctx.workprec(_BITS):
                return ball(sample(self.field, 0).of(x)).real
        except NoValue:
            return arb("nan")

    def is_a_number(self, x: Number) -> bool:
        return not x.expr().free_symbols and not x.expr().has(Jet)

    def shown(self, x: Number) -> sp.Expr:
        return sp.S.Zero if vanishes(x) else for_user(x.expr())


def check_point(problem: Problem, values: Sequence[sp.Expr]) -> Found:
    """Raise InputError unless the point is of the problem's kind."""
    numbers = Formulas()
    with numbers.field.budget(MAX_WORK):
        try:
            point = [numbers.value(x, {}) for x in values]
            G = problem.germ(numbers, point)
        except NotSmooth as fault:
            raise NotSmooth(f"at this point, {fault}") from None
        for x, rate in zip(problem.state, G.value(), strict=True):
            if not vanishes(rate):
                raise _not_that_kind(
                    problem,
                    f"the rate of {x} is {brief(rate.expr())}, and not 0. If the values are a "
                    "guess, give them as floats",
                )
        A, reason, reduced = resolvent(G.jacobian()), None, None
        if problem.kind == "hopf":
            square, others = _imaginary_pair(problem, numbers, A)
            omega = numbers.sqrt(square)
            coefficients = {"frequency": omega}
            if numbers.nonzero(others[0]):
                coefficients = hopf_coefficients(A, omega, square, G.derivative, numbers.nonzero)
            if not numbers.sign(square):
                reason = f"it is a Hopf point only where {brief(square.expr())} is positive"
        else:
            at, others = _kernel(problem, numbers, A, G), list(A.c[1:])
            fold = problem.kind == "fold"
            formulas = appendix_b.fold_coefficients if fold else appendix_b.cusp_coefficients
            coefficients = formulas(at, G.derivative)
            reduced = partial(_reduced, problem, numbers, point, at)
        shown = {name: numbers.shown(x) for name, x in coefficients.items()}
        try:
            _require_spectrum(problem.kind, numbers, others)
            for name, x in shown.items():
                require(x != 0, f"`{name}` is zero, so the point is degenerate")
        except Refused as refusal:
            reason = reason or str(refusal)
        return Found([*map(for_user, values)], shown, reason, reduced)


def _not_that_kind(problem: Problem, cause: str) -> InputError:
    return InputError(f"this is no {NOUNS[problem.kind]}: {cause}")


def _kernel(problem: Problem, numbers: Formulas, A: Resolvent, G: Germ) -> appendix_b.Kernel:
    if not vanishes(A.c[0]):
        determinant = brief((A.c[0] * (-1) ** len(problem.state)).expr())
        raise _not_that_kind(problem, f"the Jacobian has the determinant {determinant}, and not 0")
    if vanishes(A.c[1]):
        cause = "the zero eigenvalue is not simple, as at a Bogdanov-Takens point"
        raise _not_that_kind(problem, cause)
    at = signed_kernel(A, numbers.nonzero, numbers.sqrt)
    if problem.kind == "cusp" and not vanishes(q := appendix_b.quadratic(at, G.derivative)):
        raise _not_that_kind(problem, f"the quadratic coefficient is {brief(q.expr())}, and not 0")
    return at


def _imaginary_pair(
    problem: Problem, numbers: Formulas, A: Resolvent
) -> tuple[Number, list[Number]]:
    """Return omega^2, and the polynomial of the other eigenvalues.

    If z and -z are both eigenvalues, z^2 is a common root of the even and the odd part of the
    characteristic polynomial. Euclid's algorithm finds these roots.
    """
    common, rest = _trimmed(A.c[0::2]), _trimmed(A.c[1::2])
    while rest:
        common, rest = rest, _divided(common, rest)[1]
    t = numbers.field.number(sp.Dummy())
    index, polynomial = max(t.degrees()), horner([c / common[-1] for c in common], t)
    factors = [(p.coefficients(index), n) for p, n in polynomial.factors() if index in p.degrees()]
    squares = [p[0] / p[1] for p, n in factors for _ in range(n) if len(p) == 2]
    possible = [x for x in squares if numbers.is_inside(x)]
    if len(possible) == 1:
        field = numbers.field
        return possible[0], _divided(A.c, [possible[0], field.zero, field.one])[0]
    if possible or any(len(p) > 2 for p, _ in factors):
        raise InputError(
            "several pairs of eigenvalues add up to zero here, as at a double Hopf point, and no "
            "one imaginary pair could be singled out. A guess in floats follows one pair"
        )
    if any(map(numbers.nonzero, squares)):
        cause = "the two eigenvalues that add up to zero are real, so it is a neutral saddle"
        raise _not_that_kind(problem, cause)
    raise _not_that_kind(problem, "no two nonzero eigenvalues add up to zero")


def _trimmed(p: Sequence[Number]) -> list[Number]:
    return _trimmed(p[:-1]) if p and vanishes(p[-1]) else list(p)


def _divided(p: Sequence[Number], q: Sequence[Number]) -> tuple[list[Number], list[Number]]:
    """Return the quotient and the remainder of two polynomials, whose constant terms come first."""
    quotient, rest = list[Number](), list(p)
    while len(rest) >= len(q):
        quotient.insert(0, rest.pop() / q[-1])
        for k, c in enumerate(q[:-1], len(rest) - len(q) + 1):
            rest[k] -= quotient[0] * c
    return quotient, _trimmed(rest)


def _require_spectrum(kind: str, numbers: Formulas, others: list[Number]) -> None:
    """Prove that no other eigenvalue is on the axis, for generic values of the constants.

    That holds if, at one sample, none is zero and no two add up to zero.
    """
    with ctx.workprec(_BITS):
        balls = [numbers.at_a_sample(x) for x in others]
        if not all(map(numbers.is_a_number, others)):
            orlando = arb_mat(hurwitz_matrix(balls)).det() if len(balls) > 2 else 1
            if not (balls[0] * orlando).contains(0):
                return
            require(
                balls[0].contains(0), "two other eigenvalues add up to zero, and may be imaginary"
            )
        require_spectrum(kind, balls)


def _reduced(
    problem: Problem, numbers: Formulas, point: list[Number], at: appendix_b.Kernel, order: int
) -> dict[Monomial, sp.Expr]:
    with numbers.field.budget(MAX_WORK):
        return {k: numbers.shown(c) for k, c in problem.reduced(numbers, point, at, order).items()}
