"""Sample values for the constants of a problem, which meet their assumptions and the relations."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, combinations, pairwise, product
from random import Random
from typing import Any

import sympy as sp
from flint import acb, ctx, fmpq
from sympy.core.function import AppliedUndef
from sympy.polys.polyerrors import BasePolynomialError

from thresholdnet.errors import InputError
from thresholdnet.instances.drawing import admits, facts, first_admitted, generic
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
    real,
)
from thresholdnet.perturbation.field import Field, Number, as_quotients
from thresholdnet.perturbation.jets import Jet
from thresholdnet.perturbation.numerical_roots import BITS, constant, polynomial_roots

_KINDS = ((1, 1), (-1, 4), (1, 4))  # the sign and the size of the first samples
_STARTS = tuple(fmpq(n, 7) for n in (5, 11, 2, 23, -5, -11, 31, 47, -23, 200))
_STARTS += tuple(sign * fmpq(10) ** n * 9 / 7 for n in (-2, 3, 7, -5) for sign in (1, -1))
_MOST_TRIES = 400  # of Newton's method, for one sample of the relations
_SIZES = [sp.Rational(71, 97) * 10**n for n in sorted(range(-12, 13), key=abs)]

Key = int | tuple[sp.Expr, sp.Expr]  # of a sample: its number, or a constant and its new value


class Sample:
    """Sample values: number `k` of a fixed sequence, or the first sample with one constant moved. A
    value of an undefined function is sampled like a constant."""

    def __init__(self, field: Field, k: Key) -> None:
        self.field, self.k = field, k if isinstance(k, int) else 0
        self._moved = {} if isinstance(k, int) else dict([k])
        self._on_relations = _on_relations(field.stated, self.k)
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
            return value(self._moved[node] if node in self._moved else _drawn(node, self.k))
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
        """Evaluate a polynomial of the field. `value` may give its variables other values."""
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
    """Return the relations' numerators, whose roots Newton's method finds from further away."""
    return [sp.numer(sp.together(x.xreplace(as_quotients(x)))) for x in relations]


@lru_cache(maxsize=64)
def _on_relations(relations: tuple[sp.Expr, ...], k: int) -> tuple[dict[Any, acb], dict[Any, Any]]:
    """Return real values that meet the relations: those that were solved for, and the others.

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


def radicands(atoms: Iterable[sp.Expr]) -> list[sp.Expr]:
    """Return each argument of a root, a logarithm or a modulus that has no known sign."""
    nodes = (y for x in atoms for y in x.atoms(sp.Pow, sp.log, sp.Abs))
    found = {x.args[0] for x in nodes if not (x.is_Pow and x.exp.is_integer)}
    return list(sp.ordered(x for x in found if _constants(x) and x.is_positive is None))


def across_signs(field: Field, atoms: Iterable[sp.Expr]) -> list[Key]:
    """Return samples at which each radicand of these atoms has another sign than at the first."""
    keys = []
    for radicand in radicands(atoms):
        if radicand not in field.other_signs:
            field.other_signs[radicand] = _other_sign(field, radicand)
        keys.append(field.other_signs[radicand])
    return [key for key in dict.fromkeys(keys) if key is not None]


def _other_sign(field: Field, radicand: sp.Expr) -> Key | None:
    def is_positive(k: Key) -> bool | None:
        with suppress(NoValue), ctx.workprec(BITS):
            value = Evaluation(Sample(field, k).leaf)(radicand)
            return bool(real(value) > 0) if not may_be_zero(value) else None
        return None

    tied = sp.Tuple(*field.stated, *field.named, *field.abbreviations).free_symbols
    free = [x for x in _constants(radicand) if x not in tied]
    moves = ((x, value) for x in free for value in _values_across(radicand, x))
    first = is_positive(0)
    keys: Iterable[Key] = chain(range(1, 8), moves)
    return next((k for k in keys if is_positive(k) not in (None, first)), None)


def _constants(expr: sp.Expr) -> list[sp.Expr]:
    return list(sp.ordered(expr.free_symbols | expr.atoms(Jet)))


def _values_across(radicand: sp.Expr, x: sp.Expr) -> Iterator[sp.Expr]:
    """Yield values of x to try: of every size, and between a rational radicand's real roots."""
    values = [sign * size for size in _SIZES for sign in (1, -1)]
    with suppress(NoValue, BasePolynomialError, NotImplementedError):
        line = radicand.xreplace({y: _drawn(y, 0) for y in _constants(radicand) if y != x})
        polynomial = sp.Poly(sp.Mul(*line.as_numer_denom()), x, domain=sp.QQ)
        roots = [sp.Rational(root.evalf(60)) for root in polynomial.sqf_part().real_roots()]
        values += [(3 * a + 4 * b) / 7 for a, b in pairwise(roots)]
        values += [2 * root for root in roots] + [root / 2 for root in roots]
    declared = facts(x) if x.is_Symbol else frozenset()
    for value in values:
        if (allowed := first_admitted(declared, [value, sp.ceiling(value)])) is not None:
            yield allowed


def sample(field: Field, k: Key) -> Sample:
    if k not in field.samples:
        field.samples[k] = Sample(field, k)
    return field.samples[k]  # type: ignore[no-any-return]
