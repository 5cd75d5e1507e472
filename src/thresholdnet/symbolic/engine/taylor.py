"""The series of a SymPy expression, once each of its variables is a series."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import count

import sympy as sp
from sympy.core.function import ArgumentIndexError

from thresholdnet.errors import InputError
from thresholdnet.symbolic.engine import puiseux
from thresholdnet.symbolic.engine.field import MAX_ROOT, Field, Number, Singular
from thresholdnet.symbolic.engine.jets import Jet, holds, in_sympy, jet
from thresholdnet.symbolic.engine.puiseux import ZERO, NoLeadingTerm, Puiseux, monomial
from thresholdnet.symbolic.engine.zero import jumps, vanishes
from thresholdnet.wording import printable

MAX_EXPONENT = 1000

# Functions with a pole or a corner, in terms of ones without. Variables are real.
_REWRITTEN: dict[type, Callable[[sp.Expr], sp.Expr]] = {
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.coth: lambda x: 1 / sp.tanh(x),
    sp.csch: lambda x: 1 / sp.sinh(x),
    sp.sinc: lambda x: sp.sin(x) / x,
    sp.Abs: lambda x: sp.Pow(x**2, sp.S.Half, evaluate=False),
    sp.sign: lambda x: sp.Pow(x**2, sp.S.Half, evaluate=False) / x,
}
_ROUGH = (
    sp.Piecewise,
    sp.Heaviside,
    sp.DiracDelta,
    sp.floor,
    sp.ceiling,
    sp.frac,
    sp.Mod,
    sp.atan2,
)


def brief(expr: sp.Expr) -> str:
    return printable(str(in_sympy(expr)), 160)


class Values:
    """What undefined functions are worth at points. A derivative that is not given is a symbol."""

    def __init__(self, field: Field, known: Mapping[Jet, sp.Expr], taken: set[str]) -> None:
        self.field, self.known, self.taken = field, known, taken
        self.symbols: dict[Jet, sp.Symbol] = {}
        self.points: dict[sp.FunctionClass, list[tuple[sp.Expr, ...]]] = {}
        self.visited: set[Jet] = set()  # each function at each point that an expansion met
        self._given = {key.func(*self._point(key)): value for key, value in known.items()}

    def _point(self, at: Jet) -> tuple[sp.Expr, ...]:
        """One spelling of each point."""
        points, number = self.points.setdefault(at.function, []), self.field.number
        for point in points:
            if len(point) != len(at.args):
                raise InputError(
                    f"{at.function} has {len(point)} arguments, and also {len(at.args)}"
                )
            if all(vanishes(number(x) - number(y)) for x, y in zip(point, at.args, strict=True)):
                return point
        points.append(at.args)
        return points[-1]

    def of(self, at: Jet) -> sp.Expr:
        point = self._point(at)
        at = at.func(*point)
        self.visited.add(jet(at.function, (0,) * len(point))(*point))
        if at in self._given or not any(at.orders):
            return self._given.get(at, at)
        if at not in self.symbols:
            place = self.points[at.function].index(point) + 1
            self.symbols[at] = self.fresh(f"{at.func.__name__}{f'_at{place}' * (place > 1)}")
        return self.symbols[at]

    def fresh(self, name: str) -> sp.Symbol:
        name = next(x for k in count() if (x := name + "_" * k) not in self.taken)
        self.taken.add(name)
        return sp.Symbol(name)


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
        self._variables = variables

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
            return reduce(puiseux.product, sorted(map(self, x.args), key=lambda s: s.length != 1))
        if x.is_Pow and x.exp.is_Rational:
            return self._power(x.base, Fraction(x.exp.p, x.exp.q))
        if isinstance(x, sp.Abs | sp.sign) and self._is_complex(x):
            raise InputError(f"cannot expand {brief(x)}: its argument must be real")
        if type(x) in _REWRITTEN:
            return self(_REWRITTEN[type(x)](*x.args))
        if isinstance(x, _ROUGH) or not (x.is_Pow or isinstance(x, sp.Function)):
            raise InputError(f"cannot expand {brief(x)}: write the smooth formula that holds there")
        return self._function(x)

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
        if x.step and lead.is_negative and self._is_complex(base):
            raise Singular(f"the radicand {brief(base)} starts on the branch cut of its root")
        return puiseux.power(x, exponent, self.field.number(lead ** sp.Rational(exponent)))

    def _is_complex(self, x: sp.Expr) -> bool:
        """Whether it holds I, itself or by the ansatz, or a variable that starts off the axis."""
        x = x.xreplace(self.ansatz)
        starts = (self._variables[y][0].expr() for y in x.free_symbols if y in self._variables)
        return bool(x.has(sp.I)) or any(y.is_real is False for y in starts)

    def _require_continuous(self, x: sp.Expr, point: Sequence[sp.Expr], k: int) -> None:
        def moved(value: sp.Expr) -> sp.Expr:
            return x.func(*point[:k], value, *point[k + 1 :])

        if jumps(moved, point[k], self._is_complex(x.args[k])):
            raise Singular(f"{brief(x)} jumps at the base point: write the formula of one side")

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
                    if y.step or y.start:
                        partial(k)
                        self._require_continuous(x, point, k)
            except InputError:
                del self._series[x]
                raise
        return series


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


def evaluator(values: Values, point: Mapping[sp.Symbol, Number]) -> Callable[[sp.Expr], Number]:
    """The values of expressions at a point."""
    taylor = Taylor(values, {name: monomial(x) for name, x in point.items()})
    return lambda expr: taylor(expr)[0]
