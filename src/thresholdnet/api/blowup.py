"""The blow-up of any system of equations in a small parameter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import sympy as sp

from thresholdnet.api.arguments.blowup import (
    read_expression,
    read_order,
    read_problem,
    require_distinct,
)
from thresholdnet.api.types import Progress
from thresholdnet.errors import InputError, NoResult
from thresholdnet.perturbation.jets import for_user, in_sympy, symbols_in
from thresholdnet.perturbation.leading import Solution
from thresholdnet.perturbation.roots import is_real
from thresholdnet.perturbation.scaled_system import MAX_WORK, BlowupProblem
from thresholdnet.perturbation.solver import Solver
from thresholdnet.precision import serial
from thresholdnet.progress import Report, announcing
from thresholdnet.results.blowup import Blowup, LeadingSolution
from thresholdnet.wording import printable


def blowup(
    equations: sp.Basic | Iterable[sp.Basic] | Mapping[str, sp.Basic],
    ansatz: Mapping[sp.Symbol, sp.Expr],
    parameter: sp.Symbol,
    unknowns: sp.Symbol | Iterable[sp.Symbol],
    *,
    known: Mapping[sp.Expr, sp.Expr | Sequence[sp.Expr] | Mapping[tuple[int, ...], sp.Expr]]
    | None = None,
    constants: sp.Symbol | Iterable[sp.Symbol] = (),
    relations: sp.Basic | Iterable[sp.Basic] = (),
    progress: Progress = True,
) -> Blowup:
    """Put a scaling into your own equations, divide out the lowest powers, and solve for series.

    Each series is put back into the equations numerically before it is returned.

    Args:
        equations: SymPy expressions that are zero, or `Eq`s: one, a list, or a dict by name. They
            may hold quotients, roots, SymPy's smooth functions, undefined functions and
            derivatives.
        ansatz: For each old variable, its formula in the parameter and the unknowns. Powers may be
            any rationals.
        parameter: The small parameter t. It tends to zero from above.
        unknowns: The new variables, one for each equation.
        known: What is known of undefined functions at their base points. `F(c): [v0, v1, v2]` gives
            the value and the first derivatives, and `G(0, 0): {(1, 0): v}` gives them by their
            orders. A key may also be one derivative, as in `F(c).diff(c): v1`. Any other
            derivative that is needed becomes a symbol, such as `F_3` or `G_1_2`.
        constants: The other symbols of the equations, unless they occur in another argument.
        relations: Expressions in the constants that are zero, for a base point that has no
            formula, as in `[c * sympy.tanh(c) - 1]`.
        progress: Where long work reports its steps.

    Returns:
        A result with the `powers` of t that were divided out, the `leading` equations, their
        `jacobian` and their `solutions`. It computes more on request: `reduced(order)`,
        `expand(expression, order)` and `branch(which).series(expression, order)`. An order n
        gives every term below `t**n` exactly, and `O(t**n)`.

    Raises:
        InputError: If the scaling leaves no isolated solution, or an argument is not SymPy's.
        NoResult: If a series fails its numerical test.

    Example:
        >>> import sympy as sp
        >>> import thresholdnet as tn
        >>> x, mu, t, X = sp.symbols("x mu t X")
        >>> F = sp.Function("F")
        >>> scaling, known = {x: t * X, mu: t**2}, {F(0): [0, 1, 0, -6]}
        >>> fork = tn.blowup((1 + mu) * F(x) - x, scaling, t, X, known=known)
        >>> fork.powers, fork.leading
        ((3,), (-X*(X - 1)*(X + 1),))
        >>> fork.branch(X > 0).series(x, 3)
        t + F_4*t**2/48 + O(t**3)
    """
    with guarded():
        problem = read_problem(equations, ansatz, parameter, unknowns, known, constants, relations)
        requests = _Requests(problem, progress)
        system = requests.solver.system
        return Blowup(
            parameter,
            problem.unknowns,
            tuple(map(sp.Rational, system.powers)),
            tuple(map(for_user, system.leading)),
            sp.ImmutableMatrix(system.jacobian).applyfunc(for_user),
            tuple(requests.listed),
            tuple(requests.solver.found.notes),
            tuple(system.names),
            requests,
        )


@contextmanager
def guarded() -> Iterator[None]:
    try:
        with serial():
            yield
    except RecursionError:
        raise InputError("an expression is nested too deeply, or has no series there") from None


class _Requests:
    """Reads the arguments of each later call on a result, and passes them to its solver."""

    def __init__(self, problem: BlowupProblem, progress: bool | Report) -> None:
        self.progress, self.symbols_used = progress, problem.symbols()
        with announcing(progress, "blowup") as report:
            self.solver = Solver(problem, report)
            self.listed = [self._shown(solution) for solution in self.solver.found.solutions]

    @contextmanager
    def _call(self) -> Iterator[None]:
        with guarded(), announcing(self.progress, "blowup") as report:
            self.solver.system.report = report
            with self.solver.system.field.budget(MAX_WORK):
                yield

    def reduced(self, order: Any) -> tuple[sp.Expr, ...]:
        with self._call():
            return self.solver.reduced(read_order(order))

    def expand(self, expression: Any, order: Any) -> sp.Expr:
        with self._call():
            if order is None:
                return self.solver.leading_term(self._read(expression))
            return self.solver.expand(self._read(expression), read_order(order))

    def symbols(self) -> dict[sp.Symbol, sp.Expr]:
        with self._call():
            return self.solver.symbols()

    def branch(self, which: Any) -> LeadingSolution:
        with self._call():
            if isinstance(which, Mapping):
                chosen = self._with_values(which)
            elif isinstance(which, int | sp.Integer) and not isinstance(which, bool):
                chosen = self.listed[which:][:1] if which >= -len(self.listed) else []
            elif isinstance(which, sp.logic.boolalg.Boolean) and not which.is_Symbol:
                chosen = [b for b in self.listed if _meets(which, b)]
            elif which is None:
                chosen = [b for b in self.listed if b.continues] or self.listed
            else:
                raise InputError(
                    "a branch is chosen by its index, a condition or a dict of values, "
                    f"not by {printable(repr(which))}"
                )
            if len(chosen) == 1:
                return chosen[0]
            listing = [f"{k}: {branch}" for k, branch in enumerate(self.listed)]
            count = f"{len(chosen)} leading solutions fit" if chosen else "no leading solution fits"
            error = InputError if self.listed else NoResult
            raise error("\n  ".join([f"{count} this choice", *listing, *self.solver.found.notes]))

    def _with_values(self, given: Mapping[Any, Any]) -> list[LeadingSolution]:
        unknowns = self.solver.problem.unknowns
        if strangers := [x for x in given if x not in unknowns]:
            raise InputError(f"{printable(repr(strangers[0]))} is not one of the unknowns")
        if any(isinstance(x, float | sp.Float) for x in given.values()):
            try:
                found = self.solver.near({x: complex(value) for x, value in given.items()})
            except InputError:
                raise
            except (TypeError, ValueError):
                raise InputError(
                    "floats can choose only among solutions that are numbers"
                ) from None
        else:
            named = (x for x in unknowns if x in given)
            exact = {x: read_expression(given[x], f"the value of {x}") for x in named}
            found = self.solver.with_values(exact)
        known = dict(zip(map(id, self.solver.found.solutions), self.listed, strict=True))
        return [known.get(id(solution)) or self._shown(solution) for solution in found]

    def _read(self, expression: Any) -> sp.Expr:
        expr = read_expression(expression, "what is expanded")
        require_distinct(self.symbols_used | symbols_in(expr))
        return expr

    def _shown(self, solution: Solution) -> LeadingSolution:
        branch = cache(lambda: self.solver.continued(solution))

        def series(expression: Any, order: Any) -> Any:
            if expression is None:
                return {x: series(x, order) for x in self.solver.problem.unknowns}
            with self._call():
                n = read_order(order)
                return self.solver.along(solution, branch(), self._read(expression), n)

        real = (is_real(in_sympy(value.expr())) for value in solution.point.values())
        jacobian = [[for_user(x.expr()) for x in row] for row in solution.jacobian]
        return LeadingSolution(
            self.solver.values(solution),
            sp.core.logic.fuzzy_and(real),
            sp.ImmutableMatrix(jacobian),
            for_user(solution.determinant.expr()),
            bool(solution.determinant),
            solution.reason,
            series,
        )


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
