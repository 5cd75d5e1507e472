"""Sample values for the constants of a problem, which meet their assumptions and the relations."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, product
from random import Random
from typing import Any

import sympy as sp
from flint import acb, ctx, fmpq
from sympy.core.function import AppliedUndef

from thresholdnet.errors import InputError
from thresholdnet.instances.drawing import admits, facts, generic
from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.newton import zero_near
from thresholdnet.instances.numbers import (
    NoValue,
    Value,
    as_sympy,
    ball,
    is_real,
    may_be_zero,
    power,
)
from thresholdnet.perturbation.field import Field, Number, as_quotients
from thresholdnet.perturbation.jets import Jet
from thresholdnet.perturbation.numerical_roots import BITS, constant, polynomial_roots

_KINDS = ((1, 1), (-1, 4), (1, 4))  # the sign and the size of the first samples
_STARTS = tuple(fmpq(n, 7) for n in (5, 11, 2, 23, -5, -11, 31, 47, -23, 200))
_STARTS += tuple(sign * fmpq(10) ** n * 9 / 7 for n in (-2, 3, 7, -5) for sign in (1, -1))
_MOST_TRIES = 400  # of Newton's method, for one sample of the relations


class Sample:
    """Number `k` of a fixed sequence. A value of an undefined function is as free as a constant."""

    def __init__(self, field: Field, k: int) -> None:
        self.field, self.k = field, k
        self._on_relations = _on_relations(field.stated, k)
        self._solved: dict[tuple[Any, int], Value] = {}

    def leaf(self, node: Any, value: Evaluation) -> Value:
        if node in self.field.named or node in self._on_relations[0]:
            if (node, ctx.prec) not in self._solved:
                self._solved[node, ctx.prec] = self._solution(node)
            return self._solved[node, ctx.prec]
        if node in self.field.abbreviations:
            return self.of(self.field.abbreviations[node], value)
        if node in self._on_relations[1]:
            return value(self._on_relations[1][node])
        if node.is_Symbol or isinstance(node, Jet | AppliedUndef):
            return value(_drawn(node, self.k))
        return constant(node, value)

    def _solution(self, node: sp.Symbol) -> acb:
        if node not in self.field.named:
            solved, others = self._on_relations
            return _solve(self.field.stated, others, solved)[node]
        coefficients = [self.of(c) for c in self.field.named[node]]

        def polynomial(x: Sequence[acb]) -> list[Value]:
            return [sum(c * x[0] ** n for n, c in enumerate(coefficients))]

        return zero_near(polynomial, polynomial_roots(coefficients)[:1])[0]

    def of(self, x: Number, value: Evaluation | None = None) -> Value:
        top, bottom = (self.polynomial(p, value) for p in x.parts())
        return top * power(bottom, fmpq(-1))

    def polynomial(self, p: Any, value: Evaluation | None = None) -> Value:
        """One of the field's, term by term. `value` may give its variables other values."""
        value, total = value or Evaluation(self.leaf), fmpq(0)
        size = len(p.degrees())
        held = {
            k: ball(value(self.field.meanings[size - 1 - k]))
            for k, n in enumerate(p.degrees())
            if n > 0
        }
        for exponents, term in p.terms():
            for k, x in held.items():
                term = term * x ** int(exponents[k]) if exponents[k] else term
            total += term
        return total


@lru_cache(maxsize=4096)
def _drawn(node: Any, k: int) -> sp.Expr:
    seed = f"{k} {node.name if node.is_Symbol else node}"
    sign, size = _KINDS[k] if k < len(_KINDS) else (Random(seed).choice((1, -1)), 1 + k % 2 * 3)
    number = generic(facts(node) if node.is_Symbol else frozenset(), seed, sign, size, fine=True)
    if number is None:
        raise NoValue(f"no number was found that meets the assumptions of {node}")
    return number


def _solve(relations: Any, given: dict[Any, Any], start: dict[Any, Any]) -> dict[Any, acb]:
    cleared = _without_poles(relations)
    fixed = dict(zip(given, map(Evaluation(constant), given.values()), strict=True))

    def residual(x: Sequence[acb]) -> list[Value]:
        return [*map(Evaluation(constant, fixed | dict(zip(start, x, strict=True))), cleared)]

    solved = dict(zip(start, zero_near(residual, [*start.values()]), strict=True))
    if not all(map(may_be_zero, map(Evaluation(constant, fixed | solved), relations))):
        raise NoValue("a denominator of a relation vanishes")
    return solved


@lru_cache(maxsize=64)
def _without_poles(relations: tuple[sp.Expr, ...]) -> list[sp.Expr]:
    """Newton's method finds their roots from further away."""
    return [sp.numer(sp.together(x.xreplace(as_quotients(x)))) for x in relations]


@lru_cache(maxsize=64)
def _on_relations(relations: tuple[sp.Expr, ...], k: int) -> tuple[dict[Any, acb], dict[Any, Any]]:
    """Real values that meet the relations: those that were solved for, and the others.

    A root at 0 is taken last. It is often a trivial one, as when an epidemic does not start.
    """
    if not relations:
        return {}, {}
    symbols, trivial = list(sp.ordered({s for x in relations for s in x.free_symbols})), None
    free = [s for s in symbols if not s.is_integer]
    draw, shifts = Random(k), range(k, k + 6) if len(symbols) > len(relations) else [k]
    attempts = product(
        shifts, range(len(_STARTS) * len(relations)), combinations(free, len(relations))
    )
    for _, (shift, n, chosen) in zip(range(_MOST_TRIES), attempts, strict=False):
        others = {s: _drawn(s, shift) for s in symbols if s not in chosen}
        start = {s: _STARTS[n] if n < len(_STARTS) else draw.choice(_STARTS) for s in chosen}
        reach = 10**6 * max(1, *map(abs, start.values()))  # past it, Newton's method ran away
        with ctx.workprec(BITS), suppress(NoValue):
            solved = _solve(relations, others, start)
            if all(is_real(x) and abs(x) < reach and _fits(s, x) for s, x in solved.items()):
                if not any(x.contains(0) or abs(x) < 1e-40 for x in solved.values()):
                    return solved, others
                trivial = trivial or (solved, others)
    if trivial:
        return trivial
    raise InputError(
        "no real values of the constants were found that meet the relations and their own "
        "assumptions. The relations must be independent, and have simple roots"
    )


def _fits(symbol: sp.Symbol, x: acb) -> bool:
    number = sp.S.Zero if x.contains(0) else sp.Rational(as_sympy(acb(x.real)))
    signs = frozenset(fact for fact in facts(symbol) if "tive" in fact[0] or "zero" in fact[0])
    return admits(signs, number)


def sample(field: Field, k: int) -> Sample:
    if k not in field.samples:
        field.samples[k] = Sample(field, k)
    return field.samples[k]  # type: ignore[no-any-return]
