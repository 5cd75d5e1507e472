"""Equations under an ansatz: the reduced system, and the series of a branch."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.perturbation.field import Field, Number, Singular
from thresholdnet.perturbation.jet_values import Values
from thresholdnet.perturbation.jets import Jet, derivative, for_user, symbols_in
from thresholdnet.perturbation.matrices import adjugate, inner
from thresholdnet.perturbation.puiseux import ZERO, NoLeadingTerm, Puiseux, common_step, monomial
from thresholdnet.perturbation.taylor import Taylor, brief, evaluator
from thresholdnet.perturbation.zero import vanishes

MAX_WORK = 2 * 10**10  # for one call, in units of Field.work: some ten minutes

Terms = dict[Fraction, sp.Expr]  # the nonzero coefficients, by their powers of t


@dataclass(frozen=True)
class BlowupProblem:
    """A blow-up problem. Undefined functions are `Jet`s. Messages call equations by their names."""

    equations: Mapping[str, sp.Expr]
    ansatz: Mapping[sp.Symbol, sp.Expr]
    t: sp.Symbol
    unknowns: tuple[sp.Symbol, ...]
    known: Mapping[Jet, sp.Expr]
    relations: tuple[sp.Expr, ...] = ()

    def symbols(self) -> set[sp.Symbol]:
        parts = (
            self.equations.values(),
            *self.ansatz.items(),
            *self.known.items(),
            self.unknowns,
            self.relations,
        )
        return {self.t}.union(*(symbols_in(x) for part in parts for x in part))


class ScaledSystem:
    """Equation k is t^powers[k] (leading[k] + higher powers), where the `guards` are finite."""

    def __init__(
        self, problem: BlowupProblem, report: Callable[[str], None] = lambda _: None
    ) -> None:
        self.problem, self.report, self.field = problem, report, Field(problem.relations)
        self.values = Values(self.field, problem.known, {x.name for x in problem.symbols()})
        self.free = self.taylor({x: monomial(self.field.number(x)) for x in problem.unknowns}, True)
        self.names = list(problem.equations)
        self.series: list[Puiseux] = []
        self.guards: dict[sp.Expr, str] = {}
        for name, equation in problem.equations.items():
            report(f"the leading term of {name}")
            try:
                with self.field.budget(MAX_WORK):
                    self.series.append(self.free(equation).trimmed())
            except NoLeadingTerm as reason:
                raise InputError(f"under the ansatz, {name} {reason}: it fixes nothing") from None
            except Singular as reason:
                raise InputError(f"in {name}, {reason}") from None
            self.guards = dict.fromkeys(self.free.guards, name) | self.guards
        self.powers = [x.start for x in self.series]
        self.leading = [x[0].expr() for x in self.series]
        self.jacobian = [[derivative(x, y) for y in problem.unknowns] for x in self.leading]

    def require_base_points(self) -> None:
        """Refuse an ansatz that misses every point at which a function is known."""
        for function in {at.function for at in self.problem.known}:
            given = {at.args for at in self.problem.known if at.function == function}
            met = [at for at in self.values.visited if at.function == function]
            if met and not any(at.args in given for at in met):
                point = ", ".join(map(brief, min(given, key=str)))
                raise InputError(
                    f"`known` describes {function}({point}), but under the ansatz the equations "
                    f"tend to {brief(min(met, key=str))}"
                )

    def taylor(self, unknowns: Mapping[sp.Symbol, Puiseux], free: bool = False) -> Taylor:
        variables = {self.problem.t: monomial(self.field.one, Fraction(1)), **unknowns}
        return Taylor(self.values, variables, self.problem.ansatz, [*unknowns] if free else ())

    def terms(self, series: Puiseux, order: Fraction) -> Terms:
        """Return the nonzero terms of a series below t^order."""
        out = {}
        for power in series.powers_below(order):
            self.report(f"the term in {self.problem.t}^{power}, of those below {order}")
            if not vanishes(coefficient := series.at(power)):
                out[power] = for_user(coefficient.expr())
        return out

    @cached_property
    def adjugated(self) -> tuple[sp.Expr, list[list[sp.Expr]]]:
        """The determinant and the adjugate of the Jacobian, with the unknowns free. That is far
        less work than at a solution, whose entries can be long."""
        at = evaluator(self.values, {}, self.problem.unknowns)
        determinant, rows = adjugate([[at(x) for x in row] for row in self.jacobian])
        return determinant.expr(), [[x.expr() for x in row] for row in rows]

    def branch(self, start: Mapping[sp.Symbol, Number], determinant: Number) -> Taylor:
        """Return a Taylor that expands along the branch from a regular leading solution.

        With the unknowns cut off before their n-th terms, the n-th term of the reduced system is
        some residual. Those terms add the Jacobian times themselves to it, and so are fixed.
        """
        step, names = common_step(*(x.step for x in self.series)), self.problem.unknowns
        rows, scale = [[start[x] for x in names]], -(determinant**-1)
        at = evaluator(self.values, start)
        inverse = [[at(x) for x in line] for line in self.adjugated[1]]

        def series(j: int, length: int | None) -> Puiseux:
            return Puiseux(self.field, ZERO, step, lambda n: row(n)[j], length)

        def cut_off() -> Taylor:
            return self.taylor({x: series(j, len(rows)) for j, x in enumerate(names)})

        taylor = cut_off()

        def row(n: int) -> list[Number]:
            nonlocal taylor
            while len(rows) <= n:
                power = len(rows) * step
                self.report(f"the branch, at {self.problem.t}^{power}")
                pairs = zip(self.problem.equations.values(), self.powers, strict=True)
                residual = [taylor(equation).at(lead + power) for equation, lead in pairs]
                rows.append([inner(line, residual) * scale for line in inverse])
                if any(rows[-1]):
                    taylor = cut_off()
            return rows[n]

        return self.taylor({x: series(j, None) for j, x in enumerate(names)})
