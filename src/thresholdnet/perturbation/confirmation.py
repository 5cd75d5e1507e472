"""The second method: put a series into what it came from, and see the error fall at its order.

The constants get sample values, and an undefined function is a polynomial with the derivatives
that the series assumes. Along a branch, the original equations are solved by Newton's method.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from itertools import product
from math import ceil, factorial, prod
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq

from thresholdnet.errors import NoResult
from thresholdnet.formula import size as length
from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.newton import Diverged, zero_near
from thresholdnet.instances.numbers import NoValue, Value, ball, is_real, may_be_zero, power, shown
from thresholdnet.perturbation.field import Number
from thresholdnet.perturbation.jets import Jet, jet
from thresholdnet.perturbation.puiseux import Puiseux, common_step
from thresholdnet.perturbation.roots import Assignment
from thresholdnet.perturbation.samples import Key, across_signs, sample
from thresholdnet.perturbation.scaled_system import ScaledSystem
from thresholdnet.perturbation.taylor import brief

SAMPLES, TESTED = 8, 2  # those that may be looked at, for this many at which the problem is real
GROWTH = 1.25  # the most by which error / t^order may grow when t is squared
_BITS_A_STEP = 20  # each term is this many bits smaller than the one before, at the larger t
_DOUBLINGS = 6  # of the precision


class Confirmation:
    def __init__(self, system: ScaledSystem) -> None:
        self.system, self._trial = system, cache(partial(_Trial, system))

    def require(
        self,
        what: str,
        expr: sp.Expr,
        series: Puiseux,
        order: Fraction,
        branch: Assignment | None = None,
    ) -> None:
        """Raise NoResult, unless `expr` is its series up to O(t^order) at the samples."""
        terms = {p: series.at(p) for p in series.powers_below(order)}
        steps = [series.step, *(x.step for x in self.system.series)] if branch else [series.step]
        step = min(common_step(*steps) or Fraction(1), Fraction(2))
        gap = min(step, order - max(terms, default=order - step))
        bits = min(ceil(max(_BITS_A_STEP / step, 4 / gap)), 2000)

        def is_real_and_right(trial: _Trial, even_if_complex: bool = False) -> bool:
            self.system.report(f"testing {what} at a sample")
            real, fault = trial.judge(expr, terms, order, branch, bits)
            if fault and (real or even_if_complex):
                raise NoResult(f"{what} failed its numerical test, and is withheld: {fault}")
            return real

        tested = 0
        for trial in self._candidates(range(SAMPLES), branch):
            with suppress(NoValue):
                tested += is_real_and_right(trial)
            if tested == TESTED or not trial.symbols:
                break
        if not tested:
            try:
                is_real_and_right(self._trial(0), even_if_complex=True)
            except NoValue as reason:
                raise NoResult(f"{what} could not be tested numerically, as {reason}") from None
        field = self.system.field
        for trial in self._candidates(across_signs(field, field.meanings), branch):
            with suppress(NoValue):
                is_real_and_right(trial, even_if_complex=not tested)

    def _candidates(self, keys: Iterable[Key], branch: Assignment | None) -> Iterator["_Trial"]:
        """Yield the trials at which the branch starts at a real point."""
        for trial in map(self._trial, keys):
            with suppress(NoValue), ctx.workprec(200):
                if not all(map(is_real, trial.numbers((branch or {}).values()))):
                    continue
            yield trial


class _Trial:
    """The problem at one sample of its constants."""

    def __init__(self, system: ScaledSystem, k: Key) -> None:
        self.system, self.k = system, k
        self.symbols: dict[Any, Value] = {}  # the constants that were needed, with their values
        self._solutions: dict[Any, tuple[int, list[acb]]] = {}
        self._coefficients: dict[tuple[Any, int], Value] = {}
        self._degrees: dict[Any, int] = {}
        self._spare = 0  # bits that the expressions were seen to cancel

    def numbers(self, coefficients: Any) -> list[Value]:
        value = Evaluation(self._leaf)
        return [sample(self.system.field, self.k).of(x, value) for x in coefficients]

    def _leaf(self, node: Any, value: Evaluation) -> Value:
        if node.is_Symbol and node in self.system.problem.ansatz:
            return value(self.system.problem.ansatz[node])
        if isinstance(node, Jet):
            return self._function(node, value)
        number = sample(self.system.field, self.k).leaf(node, value)
        if node.is_Symbol:
            self.symbols[node] = number
        return number

    def _derivative(self, at: Jet) -> Value:
        """Return a derivative at a base point: its given value, or else a sample value."""
        meaning = self.system.values.meaning(at)
        if (meaning, ctx.prec) not in self._coefficients:
            value, free = Evaluation(self._leaf), sample(self.system.field, self.k).leaf
            number = free(at, value) if meaning == at else value(meaning)
            self._coefficients[meaning, ctx.prec] = number
            if meaning == at and not any(at.orders):
                self.symbols[at] = number
        return self._coefficients[meaning, ctx.prec]

    def _degree(self, function: Any) -> int:
        key = function, self.system.values.state()
        if key not in self._degrees:
            self._degrees[key] = self.system.values.highest_order(function) + 1
        return self._degrees[key]

    def _function(self, node: Jet, value: Evaluation) -> Value:
        """Evaluate an undefined function by its Taylor polynomial at the nearest base point."""
        bases = self.system.values.points.get(node.function) or [(sp.S.Zero,) * len(node.args)]
        if node.args in bases:
            return self._derivative(node)
        shifts = {
            base: [ball(value(x) - value(c)) for x, c in zip(node.args, base, strict=True)]
            for base in bases
        }
        base = min(bases, key=lambda base: sum(map(abs, shifts[base]), arb(0)).mid())
        degree, total = self._degree(node.function), acb(0)
        for extra in product(range(degree + 1 - sum(node.orders)), repeat=len(base)):
            if sum(extra) + sum(node.orders) <= degree:
                orders = tuple(m + n for m, n in zip(node.orders, extra, strict=True))
                monomial = prod(
                    h**n / factorial(n) for h, n in zip(shifts[base], extra, strict=True) if n
                )
                total += self._derivative(jet(node.function, orders)(*base)) * monomial
        return total

    def _unknowns(self, branch: Assignment, t: fmpq) -> dict[sp.Symbol, acb]:
        problem = self.system.problem
        key = (*(x.expr() for x in branch.values()), t, self.system.values.state())
        scales = [power(t, _rational(-p)) for p in self.system.powers]

        def residual(x: Sequence[acb]) -> list[Value]:
            value = Evaluation(self._leaf, {problem.t: t, **dict(zip(branch, x, strict=True))})
            return [value(e) * k for e, k in zip(problem.equations.values(), scales, strict=True)]

        bits, point = self._solutions.get(key) or (0, self.numbers(branch.values()))
        if bits < ctx.prec:
            point = zero_near(residual, point)
            self._solutions[key] = ctx.prec, point
        return dict(zip(branch, point, strict=True))

    def judge(
        self,
        expr: sp.Expr,
        terms: Mapping[Fraction, Number],
        order: Fraction,
        branch: Assignment | None,
        bits: int,
    ) -> tuple[bool, str | None]:
        """Return whether the expression is real here, and any fault of its series.

        Large constants can put off the asymptotic regime, so a failure is tried again at smaller t.
        """

        def error(t: fmpq) -> tuple[Value, arb, arb]:
            given = {self.system.problem.t: t, **(self._unknowns(branch, t) if branch else {})}
            true, numbers = Evaluation(self._leaf, given)(expr), self.numbers(terms.values())
            parts = (c * power(t, _rational(p)) for p, c in zip(terms, numbers, strict=True))
            size = max((abs(ball(c)).lower() for c in numbers if not may_be_zero(c)), default=1)
            return (
                true,
                abs(ball((true - sum(parts)) * power(t, _rational(-order)))),
                min(arb(size), arb(1)),
            )

        span = max(order, Fraction(0)) - min([*terms, Fraction(0)])
        longest = max(map(length, (expr, *self.system.problem.equations.values())))
        depths = [bits, 8 * bits, 64 * bits]
        if longest > 16 * bits:
            depths.append(4 * longest)
        for depth in depths:
            try:
                (true, coarse), (_, fine) = (
                    self._resolved(error, n, span) for n in (depth, 2 * depth)
                )
            except Diverged:
                if depth == depths[-1]:
                    raise
                continue
            if fine.lower() <= GROWTH * coarse.upper():
                return is_real(true), None
        rate = float(order) - float((fine / coarse).log() / arb(2).log()) / depth
        where = ", ".join(f"{brief(x)} = {shown(ball(v))[:8]}" for x, v in self.symbols.items())
        t, place = self.system.problem.t, f"at {where}, " if where else ""
        return is_real(true), (
            f"{place}its error is about {t}**{rate:.2f}, and not "
            f"O({t ** sp.Rational(order)}). A function may not be smooth at the base point, or the "
            "series may depend on the sign of a constant: declare it, as in positive=True"
        )

    def _resolved(
        self, error: Callable[[fmpq], tuple[Value, arb, arb]], depth: int, span: Fraction
    ) -> tuple[Value, arb]:
        """Return the true value and the scaled error at t = 2^-depth, at enough precision."""
        reason = NoValue("too many digits cancel")
        for _ in range(_DOUBLINGS):
            try:
                with ctx.workprec(64 * (2 + ceil((span + self._spare) * depth / 64))):
                    true, scaled, size = error(fmpq(1, 2**depth))
                if scaled.rad() < max(size / 2**40, scaled.mid() / 2**10):
                    return true, scaled
            except NoValue as failure:
                reason = failure
            before, self._spare = self._spare, 2 * self._spare + 4
        self._spare = min(before, 4)
        raise reason


def _rational(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)
