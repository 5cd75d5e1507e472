"""Seeded instances of a claim: a number for each symbol, a small matrix for each matrix symbol, and
a smooth function for each undefined one. They are always the same ones."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from random import Random
from typing import Any

import numpy as np
import sympy as sp
from flint import acb, ctx, fmpq
from sympy.core.function import AppliedUndef

from thresholdnet.checks.deciding.divisors import suspects
from thresholdnet.instances.drawing import admits, facts, first_admitted, generic
from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.numbers import NoValue, Value, ball, from_sympy, shown, whole
from thresholdnet.model.equation import AnyLaw

_SIZES = (2, sp.Rational(1, 2), 8, 30)
_ENDS = (sp.S.Zero, sp.S.One, sp.S.NegativeOne, sp.Integer(2))
_OTHERS = (sp.Rational(1, 7), *map(sp.Integer, range(1, 13)))  # while one symbol is solved for
_MOST_ENDS = 8  # symbols that are tried at their end, one at a time


@dataclass(frozen=True)
class Instance:
    """Values for a claim's unknowns. `numbers` may also give whole terms, such as g(x), and a float
    in it stands for an irrational number. All else follows from `seed`."""

    numbers: Mapping[Any, sp.Expr]
    seed: int = 0
    ties: bool = False
    _drawn: dict[str, str] = field(default_factory=dict)  # the rest of what was used, in words

    def evaluation(self) -> Evaluation:
        return Evaluation(self._leaf, ties=self.ties)

    def under(self, meanings: Mapping[Any, Any]) -> "Instance":
        """Return this instance for expressions that have the meanings in place of the symbols."""
        return Instance({meanings.get(x, x): v for x, v in self.numbers.items()}, self.seed)

    def meets(self, propositions: Iterable[Any]) -> bool:
        """Return whether each proposition is defined here, and evaluates to true."""
        with ctx.workprec(256), suppress(NoValue):
            return all(map(self.evaluation(), propositions))
        return False

    def __str__(self) -> str:
        numbers = {str(x): v if v.is_Rational else v.evalf(15) for x, v in self.numbers.items()}
        return ", ".join(f"{name} = {value}" for name, value in (numbers | self._drawn).items())

    def _leaf(self, node: Any, value: Evaluation) -> Value:
        if node in self.numbers:
            number = self.numbers[node]
            return from_sympy(number) if number.is_Float else value(number)
        if isinstance(node, sp.MatrixSymbol):
            draw, matrix = self._random(node.name), np.empty(value.shape(node), dtype=object)
            for index in product(*map(range, matrix.shape)):
                matrix[index] = fmpq(draw.randint(-40, 60) or 1, 7)
            self._drawn[node.name] = shown(matrix)
            return matrix
        if isinstance(node, sp.Indexed):
            name = f"{node.base}{[whole(value(k)) for k in node.indices]}"
            entry = generic(facts(node.base), f"{self.seed} {name}", self._sign(name))
            if entry is None:
                raise NoValue(f"no number was found for {name}")
            self._drawn[name] = str(entry)
            return value(entry)
        if isinstance(node, sp.Idx):
            return value(node.label)
        if isinstance(node, AppliedUndef) or type(node) in AnyLaw.derivatives:
            return self._function(node.func, [ball(value(x)) for x in node.args])
        if node.is_Symbol:
            raise NoValue(f"no number was found for {node}")
        return None

    def _random(self, name: str) -> Random:
        return Random(f"{self.seed} {name}")

    def _sign(self, name: str) -> int:
        return self._random(name).choice((1, -1)) if self.seed else 1

    def _function(self, function: Any, arguments: list[acb]) -> acb:
        """Evaluate an undefined function as a sine plus an exponential, which has known, nonzero
        derivatives."""
        linked = function in AnyLaw.derivatives
        order = AnyLaw.derivatives.index(function) if linked else 0
        name = AnyLaw.F.__name__ if linked else function.__name__
        declared = frozenset() if linked else facts(function)
        signs = [s for s in (1, -1) if admits(declared, s * sp.Dummy(positive=True))]
        if not signs:
            raise NoValue(f"no function was found for {name}")
        draw, n = self._random(name), len(arguments)
        slopes, rates = ([fmpq(draw.randint(2, 19), q) for _ in arguments] for q in (7, 23))
        lift, sign = fmpq(1 if len(signs) == 1 else -1), signs[0]
        lines = [" + ".join(f"{c} t{k}" for k, c in enumerate(x, 1)) for x in (slopes, rates)]
        wave = f"sin(1 + {lines[0]}) + exp({lines[1]}) {'+' if lift > 0 else '-'} 1"
        letters = ", ".join(f"t{k}" for k in range(1, n + 1))
        self._drawn[f"{name}({letters})"] = wave if sign > 0 else f"-({wave})"
        phase, growth = (sum(map(acb.__mul__, arguments, cs), acb(0)) for cs in (slopes, rates))
        value = slopes[0] ** order * (1 + phase + order * acb.pi() / 2).sin()
        return sign * (value + rates[0] ** order * growth.exp() + lift * (not order))


def instances(
    *expressions: Any, count: int, ends: bool, meanings: Mapping[Any, Any] | None = None
) -> Iterator[Instance]:
    """Yield `count` ordinary instances: first positive, then of mixed signs and sizes, or whole.

    With `ends`, also yield those at which general formulas go wrong: each symbol at the end of its
    range or at 0, and all symbols equal. A symbol in `meanings` takes the value of its meaning.
    """
    meant = {x: (meanings or {}).get(x, x) for x in _symbols(expressions)}
    symbols = list(dict.fromkeys(meant.values()))
    plain = not symbols and not any(
        x.has(sp.MatrixSymbol, sp.Indexed, AppliedUndef, *AnyLaw.derivatives) for x in expressions
    )
    drawn = [_ordinary(symbols, seed) for seed in range(1 if plain else count)]
    if ends and symbols:
        lowest = {x: first_admitted(facts(x), _ENDS) for x in symbols}
        changes = [{x: lowest[x]} for x in symbols[:_MOST_ENDS]]
        changes += [{x: first_admitted(facts(x), [v]) for x in symbols} for v in _ENDS]
        for change in changes:
            numbers = drawn[0] | {x: v for x, v in change.items() if v is not None}
            if numbers not in drawn:
                drawn.append(numbers)
        drawn += _degenerate(expressions, meant, drawn[0])
    for seed, numbers in enumerate(drawn):
        yield Instance({x: v for x in meant if (v := numbers[meant[x]]) is not None}, seed)


def _degenerate(
    expressions: Any, meant: Mapping[Any, Any], ordinary: Mapping[Any, Any]
) -> Iterator[dict[Any, Any]]:
    """Yield numbers at which something is zero that SymPy takes not to be."""
    for suspect in suspects(*expressions):
        c = suspect.xreplace(meant)
        symbols = [*sp.ordered(c.free_symbols & ordinary.keys())]
        for x, size in product(symbols, _OTHERS):
            numbers = {
                y: first_admitted(facts(y), [size, -size, *_ENDS]) for y in symbols if y != x
            }
            line = c.subs({y: v for y, v in numbers.items() if v is not None}).as_poly(x)
            is_solvable = line and all(k.is_Rational for k in line.coeffs())
            roots = dict.fromkeys(line.real_roots() if is_solvable else ())
            if admitted := [root for root in roots if admits(facts(x), root)]:
                yield from ({**ordinary, **numbers, x: root} for root in admitted)
                break


def _symbols(expressions: Any) -> list[Any]:
    """Return the symbols to draw: those in matrix sizes too, but no indexed base's label."""
    found = {s for x in expressions for s in x.free_symbols}
    matrices = {m for x in expressions for m in x.atoms(sp.MatrixSymbol)}
    found |= {s for m in matrices for n in m.shape for s in sp.S(n).free_symbols}
    labels = {base.label for x in expressions for base in x.atoms(sp.IndexedBase)}
    found |= {s.label for s in found if isinstance(s, sp.Idx)}
    return list(sp.ordered(s for s in found - labels if isinstance(s, sp.Symbol)))


def _ordinary(symbols: list[Any], seed: int) -> dict[Any, sp.Expr | None]:
    """Draw a number for each symbol. Odd seeds prefer small integers, for sizes and indices."""
    draw, numbers = Random(seed), {}
    for k, x in enumerate(symbols):
        declared, sign = facts(x), -1 if seed == 2 else draw.choice((1, -1)) if seed else 1
        small = [0, 1, 2, 3, 4, 5][: 3 + seed] if seed % 2 else []
        order = draw.sample(small, len(small))
        numbers[x] = first_admitted(declared, map(sp.Integer, order))
        if numbers[x] is None:
            numbers[x] = generic(declared, f"{seed} {k}", sign, _SIZES[seed // 2 % len(_SIZES)])
    return numbers
