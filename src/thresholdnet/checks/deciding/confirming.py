"""SymPy's integrals, sums and limits are sometimes wrong, so each must agree with an instance."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import sympy as sp
from flint import ctx

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.instances import Instance, instances
from thresholdnet.checks.deciding.values import DISAGREE, carried_out
from thresholdnet.instances.numbers import Diverges, NoValue, compare

CALCULUS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
UNCONFIRMED = (
    "this step rests on SymPy's value of an integral, a sum or a limit, and no instance confirms "
    "that value: it may not exist, or the numerical method may converge too slowly"
)
_TRIED = 6  # instances


def prepared(expr: Any) -> Any:
    """Return the expression in a form that has a value at an instance. Integrals and sums are
    differentiated, and an indefinite integral is replaced once its derivative confirms it."""
    if not expr.has(*CALCULUS):
        return expr
    expr = expr.replace(
        lambda x: isinstance(x, sp.Derivative) and x.has(*CALCULUS),
        lambda x: x.expr.diff(*x.variable_count),
    )
    return expr.replace(is_indefinite, _antiderivative)


def is_indefinite(x: Any) -> bool:
    return isinstance(x, sp.Integral) and all(len(ends) == 1 for ends in x.limits)


def _antiderivative(node: sp.Integral) -> sp.Expr:
    formula = carried_out(node)
    if (slope := formula.diff(*node.variables)) != node.function:
        _confirm(node.function, slope, instances(node.function, count=_TRIED, ends=True))
    return formula


def evaluated_in(*sides: Any) -> list[Any]:
    """Return the integrals, sums and limits that SymPy does not leave as they are."""
    nodes = {x for side in sides for x in side.atoms(*CALCULUS)}
    if not nodes:
        return []
    done = sp.Tuple(*map(carried_out, sides))
    # SymPy gives a value under a condition as one piece, and the unevaluated form as another.
    in_pieces = {x for y in done.atoms(sp.Piecewise) for x in y.atoms(*CALCULUS)}
    return list(sp.ordered(nodes - (done.atoms(*CALCULUS) - in_pieces)))


def require_confirmed(given: Sequence[Any], goal: Any, witness: Instance) -> None:
    """Confirm each value that an implication takes from SymPy."""
    nodes = evaluated_in(*given, goal)
    for node in nodes:
        if not any(other != node and other.has(node) for other in nodes):
            tried = [*instances(*given, goal, count=_TRIED, ends=True), witness]
            _confirm(node, carried_out(node), tried, given)


def _confirm(left: Any, right: Any, tried: Iterable[Instance], given: Sequence[Any] = ()) -> None:
    """Require that two sides agree at some instance, and differ at none that meets `given`."""
    agreeing = False
    for instance in tried:
        with ctx.workprec(256), suppress(NoValue):
            value = instance.evaluation()
            expected = value(right)
            try:
                same = compare(value(left), expected)
            except Diverges:
                same = False
            if same is False and instance.meets(given):
                where = f" at {instance}" if str(instance) else ""
                raise Undecided(f"{DISAGREE}: by SymPy {left} is {right}, but it is not{where}")
            agreeing |= bool(same)
    if not agreeing:
        raise Undecided(UNCONFIRMED)
