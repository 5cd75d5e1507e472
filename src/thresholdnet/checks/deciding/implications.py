"""Decide with z3 whether hypotheses imply a conclusion, for all real values of the symbols that
meet their own assumptions."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.points import Point, admits, points
from thresholdnet.checks.deciding.values import denominators, exact, require_distinct_names

SECONDS = 60  # for one question to z3


def counterexample(hypotheses: Iterable[Any], conclusion: Any) -> str | None:
    """None if the implication holds, its hypotheses can be met, and under them every term is a
    real number. Otherwise a point that meets the hypotheses and breaks the conclusion."""
    import z3

    from thresholdnet.checks.deciding.formulas import Translation

    given, goal, translation = [exact(h) for h in hypotheses], exact(conclusion), Translation()
    assumed, denied = [*map(translation.proposition, given)], z3.Not(translation.proposition(goal))
    defined = [need for need, _ in translation.needs]

    if model := _solve(translation, *assumed, *defined, denied):
        if (point := _point(translation, model, [*given, sp.Not(goal)])) is None:
            raise Undecided(
                "the bounds that z3 has for these functions neither prove nor refute it"
            )
        require_distinct_names(*given, goal)
        return f"at {point}" if point else "it is false as it stands"
    for need, otherwise in translation.needs:
        if _solve(translation, *assumed, z3.Not(need)):
            raise Undecided(f"{otherwise}: add a hypothesis that rules this out")
    if not (model := _solve(translation, *assumed)):
        raise Undecided("the hypotheses contradict each other, so they imply anything")
    if _point(translation, model, given) is None:
        raise Undecided("no point was found that meets the hypotheses, so they may imply anything")
    return None


def _solve(translation: Any, *formulas: Any) -> list[Any]:
    """A list with one model, or with none if there is none."""
    import z3

    solver = z3.Solver() if translation.integers else z3.SolverFor("QF_NRA")
    solver.set(timeout=1000 * SECONDS)
    solver.add(*translation.facts, *formulas)
    answer = solver.check()
    if answer == z3.unknown:
        raise Undecided(f"z3 could not decide ({solver.reason_unknown()}): split the step")
    return [solver.model()] if answer == z3.sat else []


def _point(translation: Any, model: list[Any], propositions: Sequence[Any]) -> str | None:
    """Values at which the propositions are true. z3's own will do if nothing was lost on the way
    to it. Otherwise SymPy must confirm them, or some others."""
    import z3

    numbers, irrational = {}, False
    for symbol in sp.ordered(x for x in translation.variables if x.is_Symbol):
        value = model[0].eval(translation.variables[symbol], model_completion=True)
        irrational |= z3.is_algebraic_value(value)
        value = value.approx(20) if z3.is_algebraic_value(value) else value
        numbers[symbol] = sp.Rational(value.as_fraction())
    fitting = all(
        admits(s, x) and not (irrational and s.is_rational and not s.is_integer)
        for s, x in numbers.items()
    )
    if fitting and all(map(_is_faithful, translation.variables)):
        return str(Point({s: x.evalf(15) if irrational else x for s, x in numbers.items()}, {}))
    candidates = chain([Point(numbers, {})] * fitting, points(*propositions))
    return next((str(point) for point in candidates if _true(point, propositions)), None)


def _is_faithful(term: Any) -> bool:
    """Whether z3 knows all there is to know of a term: a symbol, a root, or any function."""
    free = isinstance(term, AppliedUndef) and not term.func._kwargs
    return bool(term.is_Symbol or term.is_Pow or free)


def _true(point: Point, propositions: Sequence[Any]) -> bool:
    try:
        defined = all(map(point.nonzero, denominators(*propositions)))
        return defined and all(point.put(p) == sp.true for p in propositions)
    except TypeError:  # a comparison of numbers that are not real
        return False
