"""The series of a SymPy expression, once each of its variables is a series."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce

import sympy as sp
from sympy.core.function import ArgumentIndexError

from thresholdnet.errors import InputError
from thresholdnet.perturbation import puiseux
from thresholdnet.perturbation.conjugation import conjugate, imaginary_lead
from thresholdnet.perturbation.field import MAX_ROOT, Number, Singular
from thresholdnet.perturbation.jet_values import Values
from thresholdnet.perturbation.jets import Jet, holds, in_sympy
from thresholdnet.perturbation.puiseux import ZERO, NoLeadingTerm, Puiseux, monomial
from thresholdnet.perturbation.smoothness import (
    NEAR,
    REWRITTEN,
    SMOOTH_UNLESS_ZERO,
    PowerSeries,
    on_a_cut,
)
from thresholdnet.perturbation.zero import vanishes
from thresholdnet.wording import printable

MAX_EXPONENT = 1000


def brief(expr: sp.Expr) -> str:
    return printable(str(in_sympy(expr)), 160)


class Taylor:
    """Expands expressions. `variables` have series, `ansatz` has formulas in those, and any other
    symbol is a constant. The series hold where each of the `guards` is finite."""

    def __init__(
        self,
        values: Values,
        variables: Mapping[sp.Symbol, Puiseux],
        ansatz: Mapping[sp.Symbol, sp.Expr] | None = None,
        free: Sequence[sp.Symbol] = (),
    ) -> None:
        self.field, self.values, self.ansatz, self.free = values.field, values, ansatz or {}, free
        self.guards: list[sp.Expr] = []  # in the `free` symbols
        self._series: dict[sp.Expr, Puiseux] = dict(variables)
        self._in_a_derivative = False

    def __call__(self, x: sp.Expr) -> Puiseux:
        if x not in self._series:
            self._series[x] = self._expand(x)
        return self._series[x]

    def _expand(self, x: sp.Expr) -> Puiseux:
        if x in self.ansatz:
            return self(self.ansatz[x])
        if not x.args or isinstance(x, sp.CRootOf):
            return monomial(self.field.number(x))
        if x.is_Add:
            return puiseux.total([self(term) for term in x.args])
        if x.is_Mul:
            if (merged := self._with_powers_merged(x)) is not None:
                return self(merged)
            return reduce(puiseux.product, sorted(map(self, x.args), key=lambda s: s.length != 1))
        if x.is_Pow and x.exp.is_Rational:
            return self._power(x.base, Fraction(x.exp.p, x.exp.q))
        if isinstance(x, sp.conjugate):
            y = self(x.args[0])
            return Puiseux(self.field, y.start, y.step, lambda n: conjugate(y[n]), y.length)
        if isinstance(x, PowerSeries):
            rule, z = x.args[0], self(x.args[1])
            return puiseux.power_series(lambda k: self(sp.expand_func(rule(k)))[0], z)
        if type(x) in REWRITTEN:
            return self(REWRITTEN[type(x)](*x.args))
        if not (x.is_Pow or isinstance(x, sp.Function)) or not all(
            isinstance(y, sp.Expr) for y in x.args
        ):
            raise InputError(f"cannot expand {brief(x)}: write the smooth formula that holds there")
        if (known := self._known_series(x)) is None:
            return self._function(x)
        try:
            return self(known)
        except Singular as reason:
            raise Singular(f"{brief(x)} has no series in powers there: {reason}") from None

    def _known_series(self, x: sp.Expr) -> sp.Expr | None:
        """Return a special function's stored series, at a point where Taylor's formula fails."""
        if type(x) not in NEAR:
            return None
        *others, z = map(self, x.args)
        if _varies(z) and z.is_bounded() and not any(map(_varies, others)):
            for value, rule in NEAR[type(x)].items():
                if vanishes(z.at(ZERO) - self.field.number(sp.Integer(value))):
                    return rule(*x.args)
        return None

    def _with_powers_merged(self, x: sp.Mul) -> sp.Expr | None:
        """Merge a product's symbolic powers, which cancel in a quotient of Bessel functions."""
        bases = (factor.as_base_exp()[0] for factor in x.args)
        symbolic = (y for y in bases if type(y) in NEAR and not y.args[0].is_number)
        known = {y: series for y in symbolic if (series := self._known_series(y)) is not None}
        merged = sp.powsimp(x.xreplace(known)) if len(known) > 1 else x
        return None if merged == x else merged

    def _power(self, base: sp.Expr, exponent: Fraction) -> Puiseux:
        if abs(exponent) > MAX_EXPONENT or exponent.denominator > MAX_ROOT:
            raise InputError(
                f"the exponent {exponent} is past the limit: {MAX_EXPONENT} in size, "
                f"and {MAX_ROOT} in its denominator"
            )
        x = self(base)
        if exponent > 0 and x.length == 0:
            return x
        if exponent > 0 and exponent.denominator == 1:
            return _whole_power(x, int(exponent))
        try:
            x = x.trimmed()
        except NoLeadingTerm as reason:
            role = "denominator" if exponent < 0 else "radicand"
            raise Singular(f"the {role} {brief(base)} {reason}") from None
        lead = x[0].expr()
        self._guard(1 / lead)
        if exponent.denominator == 1:
            return puiseux.power(x, exponent, x[0] ** int(exponent))
        first = lead ** sp.Rational(exponent)
        if lead.is_negative and self._is_below_the_cut(x, f"the radicand {brief(base)}"):
            first = (-lead) ** sp.Rational(exponent) * sp.S.NegativeOne ** sp.Rational(-exponent)
        return puiseux.power(x, exponent, self.field.number(first))

    def _is_below_the_cut(self, x: Puiseux, what: str) -> bool:
        """Return whether a series that starts on the negative axis leaves it downwards."""
        side = imaginary_lead(x) if x.step else None
        if side is not None and not (side.is_positive or side.is_negative):
            raise Singular(
                f"{what} starts on a branch cut, and jumps at the base point by the sign of "
                f"{brief(side)}: declare that sign"
            )
        return side is not None and bool(side.is_negative)

    def _smooth_value(self, x: sp.Expr, arguments: list[Puiseux], point: list[sp.Expr]) -> sp.Expr:
        """Return a function's limit along these arguments, or raise unless it is smooth."""
        at, moving = x.func(*point), [k for k, y in enumerate(arguments) if _varies(y)]
        if not moving and not holds(sp.Tuple(*point), self.free):
            return at
        rule = (lambda z, _: [z]) if x.is_Pow else SMOOTH_UNLESS_ZERO.get(type(x))
        if rule is None:
            raise InputError(
                f"cannot expand {brief(x)}: {type(x).__name__} is not known to be smooth. Write "
                "the formula that holds there, or put an undefined function in its place"
            )

        def jumps(k: int) -> bool:
            numbers = all(y.is_number and not y.has(Jet) for y in point)
            return numbers and on_a_cut(lambda z: x.func(*point[:k], z, *point[k + 1 :]), point[k])

        for condition in rule(*point):
            if vanishes(self.field.number(condition)):
                fault = "jumps" if any(map(jumps, moving)) else "is not smooth"
                raise Singular(f"{brief(x)} {fault} at the base point, where it is {brief(at)}")
            self._guard(1 / condition)
        if x.is_Pow or isinstance(x, sp.log):
            if point[0].is_negative and self._is_below_the_cut(arguments[0], brief(x)):
                turn = -2 * sp.pi * sp.I
                return at * sp.exp(turn * point[1]) if x.is_Pow else at + turn
        elif rule(*point) and any(
            jumps(k) and imaginary_lead(arguments[k]) is not None for k in moving
        ):
            raise Singular(f"{brief(x)} jumps at the base point, which is on a branch cut")
        return at

    def _guard(self, expr: sp.Expr) -> None:
        if holds(expr, self.free):
            self.guards.append(expr)

    def _function(self, x: sp.Expr) -> Puiseux:
        arguments = [self(y) for y in x.args]
        if not all(y.is_bounded() for y in arguments):
            raise Singular(f"{brief(x)} cannot be expanded: its argument is unbounded")
        point = [y.at(ZERO).expr() for y in arguments]
        at = x.func(*point)
        if x.is_Pow and vanishes(arguments[0].at(ZERO)):
            raise Singular(f"the base of {brief(x)} tends to 0, so its exponent must be a rational")
        if isinstance(at, Jet) and not holds(at, self.free):
            at = self.values.of(at)
        if at.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise Singular(
                f"{brief(x)} is infinite at the base point, or undefined: "
                "if that is a pole, write it as a quotient"
            )
        if not isinstance(x, Jet):
            at = self._smooth_value(x, arguments, point)
        self._guard(at)

        @cache
        def partial(k: int) -> Puiseux:
            before, self._in_a_derivative = self._in_a_derivative, True
            try:
                slope = self(_partial(x, k))
            finally:
                self._in_a_derivative = before
            step = puiseux.common_step(series.step, slope.step, slope.start)
            if not slope.is_bounded() or step < series.step:
                raise Singular(f"{brief(x)} is not smooth at the base point")
            return slope

        self._series[x] = series = puiseux.composition(self.field.number(at), arguments, partial)
        if not (self._in_a_derivative or isinstance(x, Jet)):  # even the first term needs this
            try:
                for k, y in enumerate(arguments):
                    if _varies(y):
                        partial(k)
            except InputError:
                del self._series[x]
                raise
        return series


def _varies(x: Puiseux) -> bool:
    return bool(x.step or x.start) and x.length != 0


def _partial(x: sp.Expr, k: int) -> sp.Expr:
    if x.is_Pow:
        return x * sp.log(x.base) if k else x.exp * x / x.base
    if isinstance(x, sp.LambertW):  # SymPy's formula is 0/0 at zero
        return sp.exp(-x) / (1 + x)
    try:
        slope = x.fdiff(k + 1)
    except ArgumentIndexError:
        slope = None
    if slope is None or isinstance(slope, sp.Derivative | sp.Subs):
        raise InputError(f"cannot expand {brief(x)}: SymPy does not know its derivative")
    return slope


def _whole_power(x: Puiseux, n: int) -> Puiseux:
    if n == 1:
        return x
    half = _whole_power(puiseux.product(x, x), n // 2)
    return puiseux.product(half, x) if n % 2 else half


def evaluator(
    values: Values, point: Mapping[sp.Symbol, Number], free: Sequence[sp.Symbol] = ()
) -> Callable[[sp.Expr], Number]:
    """Return a function that evaluates expressions at a point. The `free` symbols stay unknown."""
    taylor = Taylor(values, {name: monomial(x) for name, x in point.items()}, free=free)
    return lambda expr: taylor(expr)[0]
