"""Decide whether two expressions are equal wherever both are defined.

They are if an exact argument turns their difference into zero, and no instance of the sides as they
were written speaks against it. They are not if they differ at an instance, both as written and as
SymPy has evaluated them. If the two methods disagree, nothing is decided.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy as sp
from flint import ctx
from sympy.matrices.expressions.matexpr import MatrixElement

from thresholdnet.checks.claims import Undecided
from thresholdnet.checks.deciding import confirming, matrices, rewriting, series
from thresholdnet.checks.deciding.divisors import divisors, factors
from thresholdnet.checks.deciding.instances import Instance, instances
from thresholdnet.checks.deciding.values import (
    DISAGREE,
    Decision,
    carried_out,
    denominators,
    guarded,
    is_rational_function,
    require_distinct_names,
    standing,
    written,
)
from thresholdnet.checks.markup import unknowns
from thresholdnet.instances.numbers import Diverges, NoValue, Undefined, compare, is_real, shown

FEW, SOME, MANY = 2, 6, 24  # instances: for a rational function, for any other, and to refute
_INFINITE = (sp.oo, -sp.oo)
_SLOW = (sp.Integral, sp.Limit)
_INDEFINITE = "an indefinite integral is fixed only up to a constant: give it limits"


@guarded()
def identity(derived: Any, expected: Any) -> Decision:
    """Decide whether two expressions or arrays are equal. An array equals a scalar entrywise."""
    if any(_is_unsized(side) for side in (derived, expected)):
        return _Sides(derived, expected).of_any_size()
    a, b = _array(derived), _array(expected)
    if a.shape and b.shape and a.shape != b.shape:
        return Decision(f"their shapes are {a.shape} and {b.shape}")
    whole, undecided = Decision(), None
    for index in np.ndindex(a.shape or b.shape):
        try:
            part = _entry(*(x[index if x.shape else ()] for x in (a, b)))
        except Undecided as error:  # a later entry may still refute
            undecided = undecided or error
            continue
        if part.against:
            return Decision(f"in entry {index}, {part.against}") if index else part
        whole = whole.joined(part)
    if undecided:
        raise undecided
    return whole


@guarded()
def provisos(*sides: Any) -> list[Any]:
    """Return the conditions that an identity's denominators are nonzero, and its inverses exist."""
    if any(map(_is_unsized, sides)):
        powers = (x for side in sides for x in written(side).atoms(sp.MatPow))
        inverted = sp.ordered({x.base for x in powers if x.exp.is_negative})
        scalars = (x for side in sides for x in written(side).atoms(sp.Pow) if x.exp.is_negative)
        return [
            *(sp.Ne(sp.Determinant(x), 0, evaluate=False) for x in inverted),
            *_nonzero(x.base for x in scalars),
        ]
    entries = [carried_out(written(x)) for side in sides for x in _array(side).flat]
    return _nonzero(denominators(*(x.xreplace(standing(*entries)) for x in entries)))


def _nonzero(below: Iterable[sp.Expr]) -> list[Any]:
    return [sp.Ne(f, 0, evaluate=False) for f in factors(below)]


def _entry(derived: Any, expected: Any) -> Decision:
    sides = written(derived), written(expected)
    if not any(side.has(sp.Order) for side in sides):
        return _Sides(derived, expected).decide()
    meanings = standing(*sides)
    meant = [side.xreplace(meanings) for side in sides]
    left, right, remainder = series.apart(*meant)
    with suppress(Undecided):
        if not (decision := _Sides(left, right).decide()).against:
            return decision
    return _as_series(left, right, remainder, sp.Tuple(*meant).free_symbols)


def _as_series(left: Any, right: Any, remainder: Any, symbols: set[Any]) -> Decision:
    """Decide whether the difference of two expressions is as small as an O term."""
    assumed = [*unknowns(left, right, remainder)]
    for node in confirming.evaluated_in(left, right):
        assumed += _Sides(node, carried_out(node)).decide().assumed
    left, right = carried_out(left), carried_out(right)
    roots = [x.base for x in sp.Tuple(left, right).atoms(sp.Pow) if not x.exp.is_integer]
    for approach in series.approaches(remainder):
        order = approach.leading_term(remainder.expr)[1]
        for power, gap in approach.terms(left - right, order).items():
            term = approach.distance**power
            if not gap.free_symbols <= symbols or (approach.x.is_real and gap.has(sp.I)):
                raise Undecided(f"the term in {term} is not known, or is not real")
            if against := _Sides(gap, 0).decide().against:
                require_distinct_names(left, right, remainder)
                why = f", and {against}" if gap.free_symbols else ""
                return Decision(f"their terms in {term} differ by {gap}{why}")
        below = (x for x in (*denominators(left, right), *roots) if x.has(approach.x))
        assumed += _nonzero(approach.leading_term(x)[0] for x in below)
    return Decision(None, tuple(dict.fromkeys(x for x in assumed if x.free_symbols <= symbols)))


def _is_unsized(x: Any) -> bool:
    return isinstance(x, sp.MatrixExpr) and not all(sp.S(n).is_Integer for n in x.shape)


def _array(value: Any) -> Any:
    """Convert a side to an array of objects. A scalar has no axis, and a vector is a column."""
    if isinstance(value, sp.MatrixExpr) and not isinstance(value, sp.MatrixBase):
        rows, columns = map(range, value.shape)
        value = [[MatrixElement(value, i, j) for j in columns] for i in rows]
    if isinstance(value, sp.MatrixBase | sp.NDimArray):
        value = value.tolist()
    array = np.array(list(value) if isinstance(value, sp.Tuple) else value, dtype=object)
    if not array.size:
        raise Undecided("a side is empty, so nothing was compared")
    return array.reshape(-1, 1) if array.ndim == 1 else array


@dataclass
class _Trials:
    """What the instances showed."""

    against: tuple[Instance, str] | None = None
    agreeing: list[Instance] = field(default_factory=list)
    diverging: list[Instance] = field(default_factory=list)
    undefined: int = 0
    tried: int = 0


class _Sides:
    def __init__(self, derived: Any, expected: Any) -> None:
        given = written(derived), written(expected)
        self.indefinite = any(
            confirming.is_indefinite(x) for y in given for x in y.atoms(sp.Integral)
        )
        self.written = tuple(map(confirming.prepared, given))
        if not all(isinstance(side, sp.Expr) for side in self.written):
            stranger = next(side for side in self.written if not isinstance(side, sp.Expr))
            raise Undecided(
                f"{stranger} is not a number or an expression: evidence.implies takes those"
            )
        if _is_float(derived) or (_is_float(expected) and not isinstance(derived, sp.Basic)):
            raise Undecided(
                "a side was computed in floats: use SymPy, or compare with evidence.below"
            )
        self.meanings = standing(*self.written)
        symbols = {self.meanings.get(s, s) for side in self.written for s in side.free_symbols}
        numbers = [s for s in symbols if isinstance(s, sp.Symbol)]
        self.real = all(s.is_real for s in numbers) and bool(numbers)
        meant = (side.xreplace(self.meanings) for side in self.written)
        self.real &= not any(map(_is_nowhere_real, meant))
        self.slow = any(side.has(*_SLOW) for side in self.written)

    def _compare(self, sides: Any, instance: Instance, bits: int) -> tuple[bool | None, str]:
        with ctx.workprec(bits):
            values = [*map(instance.evaluation(), sides)]
            if self.real and not all(map(is_real, values)):
                return None, ""
            same = compare(*values)
            if same is not False:
                return same, ""
            where = f"at {instance} " if str(instance) else ""
            return False, f"{where}they are {' and '.join(map(shown, values))}"

    def _try_instances(self, count: int, ends: bool, bits: int = 256) -> _Trials:
        trials = _Trials()
        for instance in instances(*self.written, count=count, ends=ends, meanings=self.meanings):
            trials.tried += 1
            try:
                same, words = self._compare(self.written, instance, bits)
            except NoValue as reason:
                trials.undefined += isinstance(reason, Undefined)
                if isinstance(reason, Diverges):
                    trials.diverging.append(instance)
                continue
            if same is False and (not trials.against or len(words) < len(trials.against[1])):
                trials.against = instance, words  # the shortest to write is kept
            if trials.against and (self.slow or trials.tried >= SOME):
                break
            if same:
                trials.agreeing.append(instance)
        return trials

    def _wider(self, trials: _Trials) -> _Trials:
        return trials if trials.against or self.slow else self._try_instances(MANY, True, 2048)

    def _holds(self, trials: _Trials, assumed: list[Any]) -> Decision:
        trials = trials if trials.agreeing else self._wider(trials)
        if trials.against:
            raise Undecided(f"{DISAGREE}: algebra makes the sides equal, but {trials.against[1]}")
        if trials.undefined == trials.tried:
            raise Undecided("a side is undefined wherever it was tried, so it may hide 0/0")
        if self._rests_on_calculus():
            self._require_convergence(trials)
            if not trials.agreeing:
                raise Undecided(confirming.UNCONFIRMED)
            hidden = (x.xreplace(self.meanings) for x in divisors(*self.written))
            assumed = [*assumed, *_nonzero(hidden)]
        return Decision(None, tuple(assumed), confirmed=bool(trials.agreeing))

    def _rests_on_calculus(self) -> bool:
        """Return whether the proof needs more of SymPy than that integrals and sums are linear."""
        left, right = self.written
        if left.is_Matrix or right.is_Matrix or not confirming.evaluated_in(left, right):
            return False
        return not rewriting.cancels(sp.factor_terms(sp.expand(left - right)))

    def _require_convergence(self, trials: _Trials) -> None:
        for instance in trials.diverging:
            if self._evaluated([*map(self._carried_out, self.written)], instance)[0]:
                where = f" at {instance}" if str(instance) else ""
                raise Undecided(f"{DISAGREE}: an integral seems to diverge{where}")

    def _carried_out(self, side: Any) -> Any:
        return carried_out(side).xreplace(self.meanings)

    def _fails(self, words: str) -> Decision:
        if self.indefinite:
            raise Undecided(_INDEFINITE)
        require_distinct_names(*(side.xreplace(self.meanings) for side in self.written))
        return Decision(words)

    def of_any_size(self) -> Decision:
        shapes = [getattr(side, "shape", None) for side in self.written]
        if None in shapes and 0 not in self.written:
            raise Undecided("a matrix of any size can be compared only with a matrix, or with 0")
        if None not in shapes and shapes[0] != shapes[1]:
            raise Undecided(f"their shapes are {shapes[0]} and {shapes[1]}: give them one size")
        trials = self._try_instances(SOME, ends=True)
        try:
            if matrices.expand_alike(*self.written):
                return self._holds(trials, [])
        except ZeroDivisionError:
            raise Undecided("a side inverts a matrix that is zero") from None
        if against := self._wider(trials).against:
            return self._fails(against[1])
        raise Undecided("matrices of any size are equal only if they expand alike: fix a size")

    def decide(self) -> Decision:
        if all(side.is_Rational for side in self.written) and not self.indefinite:
            left, right = self.written
            return Decision(None if left == right else f"they are {left} and {right}")
        plain = all(map(is_rational_function, self.written)) and not self.indefinite
        trials = self._try_instances(FEW, False) if plain else self._try_instances(SOME, True)
        if trials.against and self._is_enclosed(trials.against[0]):
            return self._fails(trials.against[1])
        left, right = map(self._carried_out, self.written)
        assumed = [] if plain else self._assumed()
        if left in _INFINITE or right in _INFINITE:
            if left == right:
                return self._holds(trials, assumed)
        elif any(
            set(x.args) & set(_INFINITE) for y in (left, right) for x in y.atoms(sp.Add, sp.Mul)
        ):
            raise Undecided("a side has an infinite term")
        elif rewriting.cancels(left - right):
            return self._holds(trials, assumed)
        trials = self._wider(trials)
        if trials.against:
            return self._refuted((left, right), *trials.against)
        self._require_agreement((left, right), trials)
        if not (left in _INFINITE or right in _INFINITE):
            if rewriting.is_zero(left, right):
                return self._holds(trials, self._assumed())
            if self.real and rewriting.is_zero_where_real(left, right):
                return self._holds_where_real(trials, rewriting.real_domain(left, right))
        if trials.undefined == trials.tried:
            raise Undecided("a side is undefined wherever it was tried, so it may hide 0/0")
        if self.indefinite:
            raise Undecided(_INDEFINITE)
        if (left - right).has(sp.Piecewise) and sp.Tuple(*self.written).has(*confirming.CALCULUS):
            raise Undecided(
                "SymPy's value needs a condition, such as convergence, that the symbols do not "
                "show: declare their signs, and write one that is below 1 as 1/(1 + k)"
            )
        if not trials.agreeing:
            raise Undecided(
                "the sides do not reduce to one form, and no instance could be evaluated"
            )
        raise Undecided(
            "the sides agree wherever they were tried, but do not reduce to one form: rewrite one, "
            "or declare the symbols real or positive"
        )

    def _assumed(self) -> list[Any]:
        """Return the unknowns whose assumptions the argument may have used, as they were meant."""
        return list(dict.fromkeys(self.meanings.get(x, x) for x in unknowns(*self.written)))

    def _holds_where_real(self, trials: _Trials, domain: list[Any]) -> Decision:
        if not any(instance.under(self.meanings).meets(domain) for instance in trials.agreeing):
            raise Undecided("no instance was found at which every root and logarithm is real")
        return self._holds(trials, [*self._assumed(), *domain])

    def _evaluated(self, sides: Any, instance: Instance) -> tuple[bool | None, str]:
        """Compare the sides as SymPy has evaluated them, at an instance of the written sides."""
        try:
            return self._compare(sides, instance.under(self.meanings), 256 if self.slow else 2048)
        except NoValue:
            return None, ""

    def _refuted(self, evaluated: Any, instance: Instance, words: str) -> Decision:
        if self._evaluated(evaluated, instance)[0]:
            raise Undecided(f"{DISAGREE}: {words}, but SymPy evaluates them to one number there")
        for side, formula in zip(self.written, evaluated, strict=True):
            if side.has(sp.Integral, sp.Sum) and not self._is_certain(side, formula, instance):
                raise Undecided(
                    f"{words} numerically, but samples can miss a part of an integral or a sum, "
                    "and SymPy does not confirm that value"
                )
        return self._fails(words)

    def _is_enclosed(self, instance: Instance) -> bool:
        """Whether the sides hold integrals with proved values here, so that SymPy is not needed."""
        sides = sp.Tuple(*self.written)
        if not sides.has(sp.Integral) or sides.has(sp.Limit, sp.Derivative):
            return False
        value = instance.evaluation()
        with ctx.workprec(256):
            value(sides)
        return not value.sampled

    def _is_certain(self, side: Any, formula: Any, instance: Instance) -> bool:
        """Return whether a side's value here is proved, or agrees with SymPy's formula for it."""
        first, second = instance.evaluation(), instance.under(self.meanings).evaluation()
        with ctx.workprec(256), suppress(NoValue):
            value = first(side)
            return not first.sampled or bool(compare(value, second(formula)) and not second.sampled)
        return False

    def _require_agreement(self, evaluated: Any, trials: _Trials) -> None:
        for instance in trials.agreeing[:SOME]:
            same, words = self._evaluated(evaluated, instance)
            if same is False:
                raise Undecided(
                    f"{DISAGREE}: numerically the sides are equal, but as SymPy evaluates them, "
                    + words
                )


def _is_nowhere_real(side: Any) -> bool:
    """Return whether a side holds i, or a root of something that is always negative."""
    roots = (x for x in side.atoms(sp.Pow) if x.exp.is_Rational and not x.exp.is_Integer)
    return bool(side.has(sp.I) or any(root.base.is_negative for root in roots))


def _is_float(value: Any) -> bool:
    return isinstance(value, float | complex | np.floating) or hasattr(value, "_mpf_")
