"""The solutions of the leading equations, and whether each continues."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from math import prod

import sympy as sp
from flint import ctx

from thresholdnet.errors import InputError, NoResult
from thresholdnet.instances.numbers import NoValue
from thresholdnet.perturbation import budget, diagnosis
from thresholdnet.perturbation.diagnosis import where
from thresholdnet.perturbation.field import Number, Singular, TooLarge
from thresholdnet.perturbation.jets import Jet, holds
from thresholdnet.perturbation.matrices import Matrix
from thresholdnet.perturbation.numerical_roots import BITS, roots_at, solve_near
from thresholdnet.perturbation.roots import Assignment, Roots, is_real, triangular
from thresholdnet.perturbation.scaled_system import ScaledSystem
from thresholdnet.perturbation.taylor import brief, evaluator
from thresholdnet.perturbation.zero import approximately, seems_zero, vanishes

MAX_SOLUTIONS = 256  # the product of the degrees, up to which all solutions are sought
MAX_WORK = 2 * 10**8  # for the search, in units of Field.work: some ten seconds
_GIVE_ONE = "give one to `branch`, exactly or as floats"


@dataclass(frozen=True)
class Solution:
    """A solution of the leading equations. If the determinant is zero, `reason` says why."""

    point: Assignment
    jacobian: Matrix
    determinant: Number
    reason: str = ""


@dataclass
class Leading:
    solutions: list[Solution] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    complete: bool = False  # whether every isolated real solution is listed


class NotASolution(InputError):
    """A leading equation does not vanish at a point."""


def solve(system: ScaledSystem) -> Leading:
    """Solve the leading equations. Raise InputError if they are shown to have no isolated solution,
    real or not."""
    for k, leading in enumerate(system.leading):
        if not holds(leading, system.problem.unknowns):
            raise InputError(f"the scaling is wrong, as {diagnosis.unbalanced(system, k)}")
    found, roots = Leading(), Roots(system.values)
    try:
        with system.field.budget(MAX_WORK):
            points = list(_distinct(_candidates(system, roots, found.notes)))
            found.complete = not found.notes
            curves = _sort_out(system, points, found)
    except TooLarge:
        return Leading(notes=[f"the leading solutions are too long to find: {_GIVE_ONE}"])
    if not found.solutions and (curves or (found.complete and not roots.not_real)):
        causes = curves[:1] or [diagnosis.inconsistent(system), *found.notes]
        raise InputError("the scaling is wrong, as " + "; ".join(causes))
    found.notes += curves
    if listed := list(dict.fromkeys(roots.not_real)):
        more = " and others" if len(listed) > 4 else ""
        found.notes.append(f"left out as not real: {', '.join(listed[:4])}{more}")
    found.solutions.sort(key=_rank)
    return found


def _sort_out(system: ScaledSystem, points: list[Assignment], found: Leading) -> list[str]:
    """File each point as a solution or a note. Return sentences on any not isolated."""
    curves = []
    for k, point in enumerate(points, 1):
        system.report(f"the Jacobian at leading solution {k} of {len(points)}")
        try:
            solution = _solution(system, point)
        except Singular as reason:
            found.notes.append(f"left out: {reason}")
            continue
        if any(holds(x.expr(), point) for x in point.values()):
            curves.append(f"there is a family of solutions, {where(point)}: {solution.reason}")
        elif _is_allowed(point):
            found.solutions.append(solution)
        else:
            found.notes.append(f"left out: {where(point)}, against the unknowns' assumptions")
    return curves


def _candidates(system: ScaledSystem, roots: Roots, notes: list[str]) -> Iterator[Assignment]:
    """Yield every leading solution, or add a note on what may be missed. A root is skipped if a
    factor that its case takes as nonzero vanishes there, since it belongs to another case."""
    numbers, unknowns = system.field, system.problem.unknowns
    tops = [x[0].numerator() for x in system.series]
    held = {numbers.meanings[k] for p in tops for k in p.degrees()}
    if any(holds(x, unknowns) for x in held.difference(unknowns)):
        notes.append(
            f"the leading equations are not polynomial: for a missed solution, {_GIVE_ONE}"
        )
        yield from _by_sympy(system)
        return
    variables = [numbers.meanings.index(x) for x in unknowns]
    bound = prod(p.total_degree(variables) for p in tops)
    if bound > MAX_SOLUTIONS:
        notes.append(
            f"there may be {bound:,} solutions, past the limit of {MAX_SOLUTIONS}: {_GIVE_ONE}"
        )
        return
    variables.sort(key=lambda x: max(p.degrees().get(x, 0) for p in tops))
    for k, (chain, nonzero) in enumerate(triangular(tops, variables), 1):
        system.report(f"the leading solutions, case {k}")
        for point in map(partial(_abbreviated, system), roots.points(chain, variables)):
            at = evaluator(system.values, point)
            if not any(seems_zero(at(factor.expr())) for factor in nonzero):
                yield {x: point[x] for x in unknowns}


def _abbreviated(system: ScaledSystem, point: Assignment) -> Assignment:
    numbers, short = system.field, dict(point)
    for x, value in point.items():
        if numbers.is_unwieldy(value) and not holds(value.expr(), point):
            short[x] = numbers.abbreviate(system.values.fresh(f"{x}_value"), value)
    return short


def _by_sympy(system: ScaledSystem) -> Iterator[Assignment]:
    real = {x: sp.Dummy(real=True) for x in system.problem.unknowns}
    back = {dummy: x for x, dummy in real.items()}
    equations = [x.subs(real) for x in system.leading]
    system.report("the leading solutions, by SymPy")
    try:
        found = budget.within(
            budget.SYMPY_CALLS, lambda: sp.solve(equations, list(back), dict=True)
        )
    except (NotImplementedError, TypeError, ValueError):
        return
    for solution in found or ():
        values = {x: solution.get(dummy, dummy).xreplace(back) for x, dummy in real.items()}
        if all(is_real(x) is not False for x in values.values()):
            point = {x: system.field.number(value) for x, value in values.items()}
            with suppress(NotASolution):
                _require_solution(system, point)
                yield point


def _distinct(points: Iterable[Assignment]) -> Iterator[Assignment]:
    seen: list[Assignment] = []
    for point in points:
        if not any(coincide(point, other) for other in seen):
            seen.append(point)
            yield point


def coincide(part: Assignment, whole: Assignment) -> bool:
    return all(seems_zero(value - whole[x]) for x, value in part.items())


def _is_allowed(point: Assignment) -> bool:
    declared = ((x, value) for x, value in point.items() if len(x.assumptions0) > 1)
    return all(sp.check_assumptions(v.expr(), against=x) is not False for x, v in declared)


def _rank(solution: Solution) -> tuple[bool, list[tuple[float, float]]]:
    """Return a sort key: solutions that continue come first, and larger values before smaller."""
    values = (approximately(x) for x in solution.point.values())
    return not solution.determinant, [(-x.real, -x.imag) for x in values]


def examine(system: ScaledSystem, point: Assignment) -> Solution:
    """Return the Solution at a point, or raise NotASolution. Raise Singular if the expansion does
    not hold there."""
    _require_solution(system, point)
    return _solution(system, point)


def _require_solution(system: ScaledSystem, point: Assignment) -> None:
    at = evaluator(system.values, point)
    for name, series in zip(system.names, system.series, strict=True):
        try:
            top = at(series[0].numerator().expr())
        except Singular:
            continue  # a guard fails too
        if not vanishes(top):
            raise NotASolution(
                f"at {where(point)}, {name} starts with {brief(series[0].expr())}, which is not 0"
            )


def _solution(system: ScaledSystem, point: Assignment) -> Solution:
    at = evaluator(system.values, point)
    for guard, name in system.guards.items():
        try:
            at(guard)
        except Singular:
            raise Singular(
                f"{where(point)}, where the series of {name} does not hold: "
                f"it needs {brief(guard)} to be finite"
            ) from None
    jacobian = [[at(x) for x in row] for row in system.jacobian]
    determinant = at(system.adjugated[0])
    if vanishes(determinant):
        reason = diagnosis.singular(system, jacobian)
        return Solution(point, jacobian, system.field.zero, reason)
    return Solution(point, jacobian, determinant)


def near(
    system: ScaledSystem, guess: Mapping[sp.Symbol, complex], listed: list[Solution]
) -> Solution:
    """Return the solution that Newton's method finds from a guess. It is exact if it is rational or
    among those listed, and otherwise a `Root` of the leading equations."""
    unknowns = system.problem.unknowns
    factors = (sp.Mul.make_args(x[0].numerator().expr()) for x in system.series)
    equations = [sp.Mul(*(x for x in row if holds(x, unknowns))) for row in factors]
    if any(x.free_symbols - set(unknowns) or x.has(Jet) for x in equations):
        raise InputError(
            "floats can find a solution only if the leading equations hold no constant, "
            "other than as a factor"
        )
    system.report("the leading solution near the guess")
    with ctx.workprec(2 * BITS):
        try:
            point = solve_near(equations, unknowns, [sp.sympify(guess[x]) for x in unknowns])
        except NoValue as reason:
            raise NoResult(f"no leading solution was found near the guess, as {reason}") from None
        roots = roots_at(equations, unknowns, point)
        if not all(x.imag.contains(0) for x in point):
            raise NoResult("the leading solution near the guess is not real: give it exactly")
    for solution in listed:
        values = (solution.point[x].expr().evalf(60) for x in unknowns)
        if all(
            abs(x - y) < 1e-50 * (1 + abs(x)) for x, y in zip(values, roots[0].near, strict=True)
        ):
            return solution
    fractions = [sp.Rational(x).limit_denominator(10**6) for x in roots[0].near]
    if all(abs(x - y) < 1e-80 for x, y in zip(fractions, roots[0].near, strict=True)):
        with suppress(NotASolution):
            return examine(
                system, dict(zip(unknowns, map(system.field.number, fractions), strict=True))
            )
    exact = dict(zip(unknowns, roots, strict=True))
    for relation in (equation.xreplace(exact) for equation in equations):
        if relation not in system.field.imposed:
            system.field.impose(relation)
    return examine(system, {x: system.field.number(root) for x, root in exact.items()})
