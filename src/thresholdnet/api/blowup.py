"""The blow-up of any system of equations in a small parameter."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp
from sympy.core.add import _unevaluated_Add

from thresholdnet.api.arguments.blowup import (
    read_expression,
    read_order,
    read_problem,
    require_distinct,
)
from thresholdnet.errors import InputError, NoResult
from thresholdnet.perturbation import leading
from thresholdnet.perturbation.confirmation import Confirmation
from thresholdnet.perturbation.diagnosis import where
from thresholdnet.perturbation.field import Singular
from thresholdnet.perturbation.jets import holds, in_sympy, symbols_in
from thresholdnet.perturbation.puiseux import NoLeadingTerm, Puiseux
from thresholdnet.perturbation.roots import Assignment, is_real
from thresholdnet.perturbation.system import MAX_WORK, BlowupProblem, ScaledSystem
from thresholdnet.perturbation.taylor import Taylor, brief, evaluator
from thresholdnet.precision import serial
from thresholdnet.progress import Report, announcing
from thresholdnet.results.blowup import Blowup, LeadingSolution
from thresholdnet.wording import printable


def blowup(
    equations: Any,
    ansatz: Mapping[sp.Symbol, Any],
    parameter: sp.Symbol,
    unknowns: Any,
    *,
    known: Mapping[sp.Expr, Any] | None = None,
    constants: Any = (),
    relations: Any = (),
    progress: bool | Report = True,
) -> Blowup:
    """Put an ansatz into equations, divide out the lowest powers, and solve for power series.

    equations: SymPy expressions that are zero, or `Eq`s: one, a list, or a dict by name. They may
        hold quotients, roots, SymPy's smooth functions, undefined functions and derivatives.
    ansatz: for each old variable, its formula in the parameter and the unknowns. Powers may be any
        rationals.
    parameter: the small parameter t. It tends to zero from above.
    unknowns: the new variables, one for each equation.
    known: what is known of undefined functions at their base points. `F(c): [v0, v1, v2]` gives the
        value and the first derivatives, and `G(0, 0): {(1, 0): v}` gives them by their orders. A
        key may also be one derivative, as in `F(c).diff(c): v1`. Any other derivative that is
        needed becomes a symbol, such as F_3 or G_1_2.
    constants: the other symbols of the equations, unless they occur in another argument.
    relations: expressions in the constants that are zero, for a base point that has no formula,
        as in `[c * sympy.tanh(c) - 1]`.
    progress: whether long work reports to standard error, or a function that is told each step.

    The result has `powers`, `leading`, `jacobian` and `solutions`, and computes more on request:
    `reduced(order)`, `expand(expression, order)` and `branch(which).series(expression, order)`.
    An order n gives every term below t**n, exactly, and O(t**n). Each series is tested numerically
    before it is returned.

    >>> import sympy as sp
    >>> x, mu, t, X = sp.symbols("x mu t X")
    >>> F = sp.Function("F")
    >>> fork = blowup((1 + mu) * F(x) - x, {x: t * X, mu: t**2}, t, X, known={F(0): [0, 1, 0, -6]})
    >>> fork.powers, fork.leading
    ((3,), (-X*(X - 1)*(X + 1),))
    >>> fork.branch(X > 0).series(x, 3)
    t + F_4*t**2/48 + O(t**3)

    Raises InputError for bad arguments, and for a scaling that leaves no isolated solution.
    Raises NoResult for a series that fails its test.
    """
    with _guarded():
        problem = read_problem(equations, ansatz, parameter, unknowns, known, constants, relations)
        work = _Work(problem, progress)
        system = work.system
        return Blowup(
            parameter,
            problem.unknowns,
            tuple(map(sp.Rational, system.powers)),
            tuple(map(in_sympy, system.leading)),
            in_sympy(sp.ImmutableMatrix(system.jacobian)),
            tuple(work.branches),
            tuple(work.found.notes),
            tuple(system.names),
            work,
        )


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        with serial():
            yield
    except RecursionError:
        raise InputError("an expression is nested too deeply, or has no series there") from None


class _Work:
    """Keeps the series of a result, so that a later call goes on from an earlier one."""

    def __init__(self, problem: BlowupProblem, progress: bool | Report) -> None:
        self.problem, self.progress, self.symbols_used = problem, progress, problem.symbols()
        with announcing(progress, "blowup") as report:
            system = self.system = ScaledSystem(problem, report)
            system.require_base_points()
            self.confirmation = Confirmation(system)
            for (name, equation), series in zip(
                problem.equations.items(), system.series, strict=True
            ):
                self._confirm_lead(f"the leading term of {name}", equation, series)
            self.found = leading.solve(system)
            self.branches = [self._branch(solution) for solution in self.found.solutions]

    @contextmanager
    def _call(self) -> Iterator[None]:
        with _guarded(), announcing(self.progress, "blowup") as report:
            self.system.report = report
            with self.system.field.budget(MAX_WORK):
                yield

    def _confirm_lead(self, what: str, expr: sp.Expr, series: Puiseux) -> None:
        self.confirmation.require(what, expr, series, series.start + (series.step or 1))

    def reduced(self, order: Any) -> tuple[sp.Expr, ...]:
        with self._call():
            pairs = zip(self.problem.equations.values(), self.system.series, strict=True)
            return tuple(self._sum(e, x, read_order(order), over=x.start) for e, x in pairs)

    def expand(self, expression: Any, order: Any) -> sp.Expr:
        with self._call():
            expr = self._read(expression)
            if order is not None:
                return self._sum(expr, self.system.free(expr), read_order(order))
            try:
                series = self.system.free(expr).trimmed()
            except NoLeadingTerm as reason:
                raise NoResult(f"the expression {reason}") from None
            self._confirm_lead("the leading term", expr, series)
            return in_sympy(series[0].expr()) * self.problem.t ** sp.Rational(series.start)

    def _read(self, expression: Any) -> sp.Expr:
        expr = read_expression(expression, "what is expanded")
        require_distinct(self.symbols_used | symbols_in(expr))
        return expr

    def _sum(
        self,
        expr: sp.Expr,
        series: Puiseux,
        order: Fraction,
        over: Fraction = Fraction(0),
        branch: Assignment | None = None,
    ) -> sp.Expr:
        t, terms = self.problem.t, self.system.terms(series, order + over)
        self.confirmation.require("the series", expr, series, order + over, branch)
        parts = (c * t ** sp.Rational(power - over) for power, c in terms.items())
        return _unevaluated_Add(*parts, sp.Order(t ** sp.Rational(order), t))  # Add would be slow

    def _branch(self, solution: leading.Solution) -> LeadingSolution:
        @cache
        def along() -> Taylor:
            if not solution.determinant:
                raise NoResult(
                    f"the Jacobian is singular at {where(solution.point)}, as {solution.reason}"
                )
            return self.system.branch(solution.point, solution.determinant)

        def series(expression: Any, order: Any) -> Any:
            if expression is None:
                return {x: series(x, order) for x in self.problem.unknowns}
            with self._call():
                n, taylor, expr = read_order(order), along(), self._read(expression)
                return self._sum(expr, taylor(expr), n, branch=solution.point)

        values = {x: value.expr() for x, value in solution.point.items()}
        jacobian = [[x.expr() for x in row] for row in solution.jacobian]
        return LeadingSolution(
            {x: in_sympy(self.system.field.written_out(value)) for x, value in values.items()},
            sp.core.logic.fuzzy_and(is_real(in_sympy(value)) for value in values.values()),
            in_sympy(sp.ImmutableMatrix(jacobian)),
            in_sympy(solution.determinant.expr()),
            bool(solution.determinant),
            solution.reason,
            series,
        )

    def branch(self, which: Any) -> LeadingSolution:
        with self._call():
            if isinstance(which, Mapping):
                chosen = self._with_values(which)
            elif isinstance(which, int | sp.Integer) and not isinstance(which, bool):
                chosen = self.branches[which:][:1] if which >= -len(self.branches) else []
            elif isinstance(which, sp.logic.boolalg.Boolean) and not which.is_Symbol:
                chosen = [b for b in self.branches if _meets(which, b)]
            elif which is None:
                chosen = [b for b in self.branches if b.continues] or self.branches
            else:
                raise InputError(
                    "a branch is chosen by its index, a condition or a dict of values, "
                    f"not by {printable(repr(which))}"
                )
            if len(chosen) == 1:
                return chosen[0]
            listing = [f"{k}: {branch}" for k, branch in enumerate(self.branches)]
            count = f"{len(chosen)} leading solutions fit" if chosen else "no leading solution fits"
            error = InputError if self.branches else NoResult
            raise error("\n  ".join([f"{count} this choice", *listing, *self.found.notes]))

    def _with_values(self, given: Mapping[Any, Any]) -> list[LeadingSolution]:
        unknowns = self.problem.unknowns
        if strangers := [x for x in given if x not in unknowns]:
            raise InputError(f"{printable(repr(strangers[0]))} is not one of the unknowns")
        if any(isinstance(x, float | sp.Float) for x in given.values()):
            return self._nearest(given)
        value = evaluator(self.system.values, {})
        exact = {x: read_expression(given[x], f"the value of {x}") for x in unknowns if x in given}
        for x in exact.values():
            if holds(x, [self.problem.t, *unknowns, *self.problem.ansatz]):
                raise InputError(f"a leading solution holds only constants, unlike {brief(x)}")
        point = {x: value(expr) for x, expr in exact.items()}
        if len(point) == len(unknowns):
            try:
                return [self._branch(leading.examine(self.system, point))]
            except Singular as reason:
                raise NoResult(f"no series starts at {reason}") from None
        pairs = zip(self.branches, self.found.solutions, strict=True)
        return [branch for branch, solution in pairs if leading.coincide(point, solution.point)]

    def _nearest(self, given: Mapping[sp.Symbol, Any]) -> list[LeadingSolution]:
        """Of the listed solutions, if none can be missing. Otherwise it is solved for."""
        try:
            if not self.found.complete and len(given) == len(self.problem.unknowns):
                guess = {x: complex(value) for x, value in given.items()}
                return [self._branch(leading.near(self.system, guess, self.found.solutions))]
            gaps = [
                sum(abs(complex(b.values[x]) - complex(v)) for x, v in given.items())
                for b in self.branches
            ]
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError("floats can choose only among solutions that are numbers") from None
        return [b for b, gap in zip(self.branches, gaps, strict=True) if gap <= min(gaps) + 1e-12]

    def symbols(self) -> dict[sp.Symbol, sp.Expr]:
        with self._call():
            meanings = {name: in_sympy(at) for at, name in self.system.values.symbols.items()}
            for root, coefficients in self.system.field.named.items():
                polynomial = sp.Add(*(c.expr() * root**k for k, c in enumerate(coefficients)))
                meanings[root] = sp.Eq(in_sympy(polynomial), 0, evaluate=False)
            short = self.system.field.abbreviations
            return meanings | {name: in_sympy(value.expr()) for name, value in short.items()}


def _meets(condition: Any, branch: LeadingSolution) -> bool:
    try:
        verdict = condition.subs(branch.values)
    except TypeError:  # a comparison of numbers that are not real
        return False
    if verdict not in (sp.true, sp.false):
        raise InputError(
            f"cannot tell whether {printable(str(verdict), 160)}: declare the symbols' signs, "
            "or choose the branch by its index"
        )
    return bool(verdict)
