"""The solutions of the leading equations, and whether each continues."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import prod

import sympy as sp

from thresholdnet.errors import InputError
from thresholdnet.symbolic.engine import budget, diagnosis
from thresholdnet.symbolic.engine.diagnosis import where
from thresholdnet.symbolic.engine.field import Number, Singular, TooLarge
from thresholdnet.symbolic.engine.jets import holds
from thresholdnet.symbolic.engine.matrices import Matrix, adjugate
from thresholdnet.symbolic.engine.roots import Point, Roots, is_real, triangular
from thresholdnet.symbolic.engine.system import System
from thresholdnet.symbolic.engine.taylor import brief, evaluator
from thresholdnet.symbolic.engine.zero import sample, seems_zero, vanishes

MAX_SOLUTIONS = 256  # the product of the degrees, up to which all solutions are sought
MAX_CALLS = 1_500_000  # of functions, by SymPy's `solve`
_GIVE_ONE = "give one to `branch`"


@dataclass(frozen=True)
class Solution:
    """Where the determinant is zero, `reason` says why."""

    point: Point
    jacobian: Matrix
    determinant: Number
    adjugate: Matrix
    reason: str = ""


@dataclass
class Leading:
    solutions: list[Solution] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class NotASolution(InputError):
    """A leading equation does not vanish at a point."""


def solve(system: System) -> Leading:
    """Raises InputError if the ansatz is shown to leave no isolated solution, real or not."""
    for k, leading in enumerate(system.leading):
        if not holds(leading, system.problem.unknowns):
            raise InputError(f"the scaling is wrong, as {diagnosis.unbalanced(system, k)}")
    found, roots = Leading(), Roots(system.values)
    try:
        points = list(_distinct(_candidates(system, roots, found.notes)))
        complete = not found.notes
        curves = _sort_out(system, points, found)
    except TooLarge:
        return Leading(notes=[f"the leading solutions are too long to find: {_GIVE_ONE}"])
    if not found.solutions and (curves or (complete and not roots.not_real)):
        causes = curves[:1] or [diagnosis.inconsistent(system), *found.notes]
        raise InputError("the scaling is wrong, as " + "; ".join(causes))
    found.notes += curves
    if listed := list(dict.fromkeys(roots.not_real)):
        more = " and others" * (len(listed) > 4)
        found.notes.append(f"left out as not real: {', '.join(listed[:4])}{more}")
    found.solutions.sort(key=_rank)
    return found


def _sort_out(system: System, points: list[Point], found: Leading) -> list[str]:
    """Put each point among the solutions or the notes. Returns sentences on those not isolated."""
    curves = []
    for k, point in enumerate(points, 1):
        system.report(f"the Jacobian at leading solution {k} of {len(points)}")
        try:
            solution = examine(system, point)
        except NotASolution:
            continue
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


def _candidates(system: System, roots: Roots, notes: list[str]) -> Iterator[Point]:
    """Every leading solution, and perhaps more. Otherwise a note says what may be missed."""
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
    for k, chain in enumerate(triangular(tops, variables), 1):
        system.report(f"the leading solutions, case {k}")
        yield from ({x: point[x] for x in unknowns} for point in roots.points(chain, variables))


def _by_sympy(system: System) -> Iterator[Point]:
    real = {x: sp.Dummy(real=True) for x in system.problem.unknowns}
    back = {dummy: x for x, dummy in real.items()}
    equations = [x.subs(real) for x in system.leading]
    system.report("the leading solutions, by SymPy")
    try:
        found = budget.within(MAX_CALLS, lambda: sp.solve(equations, list(back), dict=True))
    except (NotImplementedError, TypeError, ValueError):
        return
    for solution in found or ():
        values = {x: solution.get(dummy, dummy).xreplace(back) for x, dummy in real.items()}
        if all(is_real(x) is not False for x in values.values()):
            yield {x: system.field.number(value) for x, value in values.items()}


def _distinct(points: Iterable[Point]) -> Iterator[Point]:
    seen: list[Point] = []
    for point in points:
        if not any(coincide(point, other) for other in seen):
            seen.append(point)
            yield point


def coincide(part: Point, whole: Point) -> bool:
    return all(seems_zero(value - whole[x]) for x, value in part.items())


def _is_allowed(point: Point) -> bool:
    declared = ((x, value) for x, value in point.items() if len(x.assumptions0) > 1)
    return all(sp.check_assumptions(v.expr(), against=x) is not False for x, v in declared)


def _rank(solution: Solution) -> tuple[bool, list[tuple[float, float]]]:
    """Those that continue come first, and larger values before smaller."""
    values = (complex(sample(x)) for x in solution.point.values())
    return not solution.determinant, [(-x.real, -x.imag) for x in values]


def examine(system: System, point: Point) -> Solution:
    """Raises NotASolution, or Singular if the expansion does not hold at the point."""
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
    for guard, name in system.guards.items():
        try:
            at(guard)
        except Singular:
            raise Singular(
                f"{where(point)}, where the series of {name} does not hold: "
                f"it needs {brief(guard)} to be finite"
            ) from None
    jacobian = [[at(x) for x in row] for row in system.jacobian]
    determinant, adjugated = adjugate(jacobian)
    if vanishes(determinant):
        reason = diagnosis.singular(system, jacobian)
        return Solution(point, jacobian, system.field.zero, adjugated, reason)
    return Solution(point, jacobian, determinant, adjugated)
