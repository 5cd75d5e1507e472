"""Decide whether hypotheses imply a conclusion, for all real values of the symbols that meet their
own assumptions. z3 gives the exact argument, and the propositions as they were written are then
evaluated at z3's own points and at seeded ones."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding.confirming import prepared, require_confirmed
from thresholdnet.checks.deciding.instances import Instance, instances
from thresholdnet.checks.deciding.values import (
    DISAGREE,
    Decision,
    carried_out,
    guarded,
    require_distinct_names,
    written,
)
from thresholdnet.instances.drawing import admits, facts

SECONDS = 60  # for one question to z3
SOME, MANY = 6, 48  # instances: to try a proof, and to look for one that z3 could not supply


@guarded()
def implication(hypotheses: Iterable[Any], conclusion: Any) -> Decision:
    """Decide an implication. It holds if its hypotheses can be met, and under them every term is
    real and the conclusion is true. It fails at an instance that meets them but not the
    conclusion."""
    *given, goal = (prepared(written(x)) for x in (*hypotheses, conclusion))
    question = _Question([*map(carried_out, given)], carried_out(goal))
    broken = [*given, sp.Not(goal, evaluate=False)]
    if model := question.counterexample():
        instance = _meeting(broken, question.instance(model[0]))
        if instance is None:
            raise Undecided(
                f"{DISAGREE}: z3 has a counterexample, and the evaluation does not confirm it"
                if question.is_faithful
                else "the bounds that z3 has for these functions neither prove nor refute it"
            )
        require_distinct_names(*given, goal)
        return Decision(f"at {instance}" if str(instance) else "it is false as it stands")
    question.require_defined()
    if not (model := question.witness()):
        raise Undecided("the hypotheses contradict each other, so they imply anything")
    if (witness := _meeting(given, question.instance(model[0]))) is None:
        raise Undecided("no point was found that meets the hypotheses, so they may imply anything")
    seeded = list(_seeded(broken, SOME))
    for instance in (Instance(witness.numbers, witness.seed), *seeded):
        if instance.meets(broken):
            where = f"at {instance}" if str(instance) else "as it stands"
            raise Undecided(f"{DISAGREE}: z3 proves it, but it is false {where}")
    require_confirmed(given, goal, witness)
    return Decision(confirmed=any(x.meets([*given, goal]) for x in (witness, *seeded)))


def proves(hypotheses: Sequence[Any], conclusion: Any) -> bool:
    """Return whether z3 alone proves the implication, for a caller that does its own evaluation."""
    question = _Question(hypotheses, conclusion)
    if question.counterexample() or not question.witness():
        return False
    question.require_defined()
    return True


def _seeded(propositions: Sequence[Any], count: int) -> Iterator[Instance]:
    return instances(*propositions, count=count, ends=True)


def _meeting(propositions: Sequence[Any], proposed: Instance | None) -> Instance | None:
    """Return an instance that meets the propositions: z3's own if it does, or else a seeded one."""
    if proposed and proposed.meets(propositions):
        return proposed
    return next((x for x in _seeded(propositions, MANY) if x.meets(propositions)), None)


class _Question:
    """An implication in z3. Each question to it gives a list with one model, or an empty list."""

    def __init__(self, given: Sequence[Any], goal: Any) -> None:
        from thresholdnet.checks.deciding.formulas import Translation, application

        self.translation = translation = Translation()
        self.assumed = [*map(translation.proposition, given)]
        self.goal = translation.proposition(goal)
        # A value of an unknown function is as free as a symbol, unless it has assumptions.
        self.free = [
            x
            for x in translation.variables
            if isinstance(x, sp.Symbol)
            or (application(x) and not any(facts(g.func) for g in x.atoms(AppliedUndef)))
        ]
        self.is_faithful = all(x in self.free or x.is_Pow for x in translation.variables)

    def counterexample(self) -> list[Any]:
        import z3

        return self._solve(*(need for need, _ in self.translation.needs), z3.Not(self.goal))

    def witness(self) -> list[Any]:
        return self._solve()

    def require_defined(self) -> None:
        import z3

        for need, otherwise in self.translation.needs:
            if self._solve(z3.Not(need)):
                raise Undecided(f"{otherwise}: add a hypothesis that rules this out")

    def _solve(self, *formulas: Any) -> list[Any]:
        import z3

        solver = z3.Solver() if self.translation.integers else z3.SolverFor("QF_NRA")
        solver.set(timeout=1000 * SECONDS)
        solver.add(*self.translation.facts, *self.assumed, *formulas)
        answer = solver.check()
        if answer == z3.unknown:
            raise Undecided(f"z3 could not decide ({solver.reason_unknown()}): split the step")
        return [solver.model()] if answer == z3.sat else []

    def instance(self, model: Any) -> Instance | None:
        """Return z3's model as an Instance, or None if it breaks a declared assumption. Unless z3
        knew every term fully, unknown functions are seeded ones, which have one value at each
        point."""
        import z3

        numbers = {}
        for x in sp.ordered(x for x in self.free if self.is_faithful or isinstance(x, sp.Symbol)):
            value = model.eval(self.translation.variables[x], model_completion=True)
            irrational = z3.is_algebraic_value(value)
            near = sp.Rational((value.approx(90) if irrational else value).as_fraction())
            declared = facts(x.base if isinstance(x, sp.Indexed) else x)
            if not admits(declared, near) or (irrational and x.is_rational):
                self.is_faithful = False
                return None
            numbers[x] = sp.Float(near, 90) if irrational else near
        return Instance(numbers, ties=self.is_faithful)
