"""Series and limits for a check, by the engine of `blowup`, which tests each numerically."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction

import sympy as sp

from thresholdnet.checks.claims import Undecided
from thresholdnet.errors import InputError, NoResult
from thresholdnet.instances.drawing import admits, facts
from thresholdnet.perturbation.exact_numbers import opened
from thresholdnet.perturbation.field import Singular
from thresholdnet.perturbation.jets import with_jets
from thresholdnet.perturbation.puiseux import NoLeadingTerm
from thresholdnet.perturbation.scaled_system import BlowupProblem
from thresholdnet.perturbation.solver import Solver

_t, _X = sp.Dummy("t", positive=True), sp.Dummy("X")


class Approach:
    """The variable x tends to a point, from the right if `side` is 1 and from the left if -1."""

    def __init__(self, x: sp.Symbol, point: sp.Expr, side: int) -> None:
        self.x, self.point = x, point
        self.place = sp.sign(point) / _t if point.is_infinite else point + side * _t
        self.distance = sp.sign(point) / x if point.is_infinite else side * (x - point)
        problem = BlowupProblem({"X": _X}, {x: with_jets(self.place)}, _t, (_X,), {})
        self._solver = Solver(problem, lambda _: None)

    def terms(self, expr: sp.Expr, order: sp.Rational) -> dict[sp.Rational, sp.Expr]:
        """Return the coefficients that are not zero, by their powers of the distance."""
        with _explained():
            series = self._solver.expand(with_jets(expr), Fraction(order.p, order.q)).removeO()
        found: dict[sp.Rational, sp.Expr] = {}
        for term in sp.Add.make_args(series) if series != 0 else ():
            coefficient, power = term.as_independent(_t, as_Add=False)
            exponent = power.as_coeff_exponent(_t)[1]
            found[exponent] = found.get(exponent, 0) + self._written_out(coefficient)
        return dict(sorted(found.items()))

    def leading_term(self, expr: sp.Expr) -> tuple[sp.Expr, sp.Rational]:
        """Return the first coefficient that is not zero, and its power of the distance."""
        with _explained():
            term = self._solver.leading_term(with_jets(expr))
        coefficient, power = term.as_independent(_t, as_Add=False)
        return self._written_out(coefficient), power.as_coeff_exponent(_t)[1]

    def _written_out(self, coefficient: sp.Expr) -> sp.Expr:
        return opened(coefficient.xreplace(self._solver.symbols()))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (InputError, NoResult, NoLeadingTerm, Singular) as reason:
        raise Undecided(f"the sides could not be expanded as series: {reason}") from None


def approaches(remainder: sp.Order) -> list[Approach]:
    """Return the ways in which the variable of an O term can reach its point."""
    if len(remainder.variables) != 1:
        raise Undecided("series are expanded only in one variable: scale the others by it")
    (x,), (point,) = remainder.variables, remainder.point
    if point.is_infinite:
        return [Approach(x, point, 1)]
    sides = [s for s in (1, -1) if point != 0 or admits(facts(x), sp.Rational(s, 7))]
    return [Approach(x, point, side) for side in sides or (1, -1)]


def apart(derived: sp.Expr, expected: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Order]:
    """Return both sides without their last O term, and that term. The derived side may be exact."""
    left, right = map(_with_one_remainder, (derived, expected))
    if right.getO() is None or left.getO() not in (None, right.getO()):
        raise Undecided("two series are compared only if they end in the same O term")
    return left.removeO(), right.removeO(), right.getO()


def _with_one_remainder(side: sp.Expr) -> sp.Expr:
    """Multiply out products of series. An O term inside a function, as in exp(x + O(x**3)), becomes
    a new unknown times its power."""

    def unknown(x: sp.Expr) -> sp.Expr:
        return x.xreplace({o: sp.Dummy("O", real=True) * o.expr for o in x.atoms(sp.Order)})

    functions = side.atoms(sp.Function, sp.Pow)
    inside = (x for x in functions if not (x.is_Pow and x.exp.is_Integer and x.exp > 0))
    side = side.xreplace({x: unknown(x) for x in inside if x.has(sp.Order)})
    return side.expand() if side.removeO().has(sp.Order) else side


def limit(node: sp.Limit) -> sp.Expr:
    """Return a finite limit as the constant term of a series, or else the limit as it is."""
    body, x, point, direction = node.args
    sides = [1 if mark == "+" else -1 for mark in str(direction)]
    with suppress(Undecided):
        found = [Approach(x, point, side).terms(body, sp.S.One) for side in sides]
        values = {terms.get(0, sp.S.Zero) for terms in found}
        if len(values) == 1 and all(power >= 0 for terms in found for power in terms):
            return values.pop()
    return node
