"""Solve one blow-up problem: its leading solutions, and each series on request.

Every series is tested numerically before it is returned.
"""

from collections.abc import Mapping
from fractions import Fraction

import sympy as sp

from thresholdnet.errors import InputError, NoResult
from thresholdnet.perturbation import leading
from thresholdnet.perturbation.confirmation import Confirmation
from thresholdnet.perturbation.diagnosis import where
from thresholdnet.perturbation.field import Singular
from thresholdnet.perturbation.jets import for_user, holds, in_sympy
from thresholdnet.perturbation.leading import Solution
from thresholdnet.perturbation.puiseux import NoLeadingTerm, Puiseux
from thresholdnet.perturbation.roots import Assignment
from thresholdnet.perturbation.scaled_system import BlowupProblem, ScaledSystem
from thresholdnet.perturbation.taylor import Taylor, brief, evaluator
from thresholdnet.progress import Report


class Solver:
    """The solver of one problem. It keeps its series, so a later call continues an earlier one."""

    def __init__(self, problem: BlowupProblem, report: Report) -> None:
        self.problem, self.system = problem, ScaledSystem(problem, report)
        self.system.require_base_points()
        self._confirmation = Confirmation(self.system)
        pairs = zip(problem.equations.items(), self.system.series, strict=True)
        for (name, equation), series in pairs:
            self._confirm_lead(f"the leading term of {name}", equation, series)
        self.found = leading.solve(self.system)

    def reduced(self, order: Fraction) -> tuple[sp.Expr, ...]:
        """Return each equation divided by its lowest power of t."""
        pairs = zip(self.problem.equations.values(), self.system.series, strict=True)
        return tuple(self._sum(e, x, order, over=x.start) for e, x in pairs)

    def expand(self, expr: sp.Expr, order: Fraction) -> sp.Expr:
        """Return the series of an expression, with the unknowns left free."""
        return self._sum(expr, self.system.free(expr), order)

    def leading_term(self, expr: sp.Expr) -> sp.Expr:
        try:
            series = self.system.free(expr).trimmed()
        except NoLeadingTerm as reason:
            raise NoResult(f"the expression {reason}") from None
        self._confirm_lead("the leading term", expr, series)
        return for_user(series[0].expr()) * self.problem.t ** sp.Rational(series.start)

    def continued(self, solution: Solution) -> Taylor:
        """Return a Taylor that expands expressions along the branch from a leading solution."""
        if not solution.determinant:
            place = where(solution.point)
            raise NoResult(f"the Jacobian is singular at {place}, as {solution.reason}")
        return self.system.branch(solution.point, solution.determinant)

    def along(self, solution: Solution, branch: Taylor, expr: sp.Expr, order: Fraction) -> sp.Expr:
        return self._sum(expr, branch(expr), order, branch=solution.point)

    def with_values(self, values: Mapping[sp.Symbol, sp.Expr]) -> list[Solution]:
        """Return the listed solutions with these values. A full set need not be listed."""
        problem, value = self.problem, evaluator(self.system.values, {})
        for x in values.values():
            if holds(x, [problem.t, *problem.unknowns, *problem.ansatz]):
                raise InputError(f"a leading solution holds only constants, unlike {brief(x)}")
        point = {x: value(expr) for x, expr in values.items()}
        if len(point) < len(problem.unknowns):
            return [s for s in self.found.solutions if leading.coincide(point, s.point)]
        try:
            return [leading.examine(self.system, point)]
        except Singular as reason:
            raise NoResult(f"no series starts at {reason}") from None

    def near(self, guess: Mapping[sp.Symbol, complex]) -> list[Solution]:
        """Return the nearest listed solution if the list is complete, or else solve for one."""
        listed = self.found.solutions
        if not self.found.complete and len(guess) == len(self.problem.unknowns):
            return [leading.near(self.system, dict(guess), listed)]
        places = map(self.values, listed)
        gaps = [sum(abs(complex(at[x]) - v) for x, v in guess.items()) for at in places]
        return [s for s, gap in zip(listed, gaps, strict=True) if gap <= min(gaps) + 1e-12]

    def values(self, solution: Solution) -> dict[sp.Symbol, sp.Expr]:
        written = self.system.field.written_out
        return {x: for_user(written(value.expr())) for x, value in solution.point.items()}

    def symbols(self) -> dict[sp.Symbol, sp.Expr]:
        """Return each symbol that was brought in, with its meaning or its equation."""
        meanings = {name: in_sympy(at) for at, name in self.system.values.symbols.items()}
        for root, coefficients in self.system.field.named.items():
            polynomial = sp.Add(*(c.expr() * root**k for k, c in enumerate(coefficients)))
            meanings[root] = sp.Eq(in_sympy(polynomial), 0, evaluate=False)
        short = self.system.field.abbreviations
        return meanings | {name: for_user(value.expr()) for name, value in short.items()}

    def _confirm_lead(self, what: str, expr: sp.Expr, series: Puiseux) -> None:
        self._confirmation.require(what, expr, series, series.start + (series.step or 1))

    def _sum(
        self,
        expr: sp.Expr,
        series: Puiseux,
        order: Fraction,
        over: Fraction = Fraction(0),
        branch: Assignment | None = None,
    ) -> sp.Expr:
        t, terms = self.problem.t, self.system.terms(series, order + over)
        self._confirmation.require("the series", expr, series, order + over, branch)
        parts = (c * t ** sp.Rational(power - over) for power, c in terms.items())
        return sp.Add(*parts, sp.Order(t ** sp.Rational(order), t))
