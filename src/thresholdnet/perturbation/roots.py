"""All roots of a system of polynomials, by Wu's method of pseudo-remainders and splitting."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import gcd

import sympy as sp

from thresholdnet.instances.numbers import NoValue
from thresholdnet.perturbation.field import Number, Singular
from thresholdnet.perturbation.jet_values import Values
from thresholdnet.perturbation.jets import Jet
from thresholdnet.perturbation.numerical_roots import is_real_number, real_polynomial_roots
from thresholdnet.perturbation.taylor import brief, evaluator
from thresholdnet.perturbation.zero import vanishes

Assignment = dict[sp.Symbol, Number]


def triangular(
    polynomials: list[Number], variables: Sequence[int], nonzero: Sequence[Number] = ()
) -> Iterator[tuple[dict[int, Number], Sequence[Number]]]:
    """Yield systems with at most one polynomial led by each variable, each with the factors that
    were taken not to vanish. A root of a system at which none vanishes is a root of `polynomials`,
    and all such roots are found. Earlier variables lead."""

    def factors(p: Number) -> list[Number]:
        return [q for q, _ in p.factors() if q.degrees().keys() & variables and q not in nonzero]

    kept: list[Number] = []
    for k, p in enumerate(polynomials):
        if vanishes(p):
            continue
        if len(cases := factors(p)) != 1:
            for j, q in enumerate(cases):
                rest = [*kept, q, *polynomials[k + 1 :]]
                yield from triangular(rest, variables, [*nonzero, *cases[:j]])
            return
        kept += [q for q in cases if q not in kept]
    leaders = [next(x for x in variables if x in p.degrees()) for p in kept]
    x = next((x for x in reversed(variables) if leaders.count(x) > 1), None)
    if x is None:
        yield dict(zip(leaders, kept, strict=True)), nonzero
        return
    led = (p for p, leader in zip(kept, leaders, strict=True) if leader == x)
    p, q, *_ = sorted(led, key=lambda p: (p.degrees()[x], len(p)))
    others, initial = [r for r in kept if r is not p and r is not q], p.coefficients(x)[-1]
    if not vanishes(initial):
        reduced = [*others, p, _remainder(q, p, x)]
        yield from triangular(reduced, variables, [*nonzero, *factors(initial)])
    tail = p - initial * p.field.variable(x) ** p.degrees()[x]
    yield from triangular([initial, *others, q, tail], variables, nonzero)


def _remainder(q: Number, p: Number, x: int) -> Number:
    initial, variable = p.coefficients(x)[-1], p.field.variable(x)
    while (excess := q.degrees().get(x, 0) - p.degrees()[x]) >= 0:
        q = q * initial - p * q.coefficients(x)[-1] * variable**excess
    return q


@dataclass
class Roots:
    """Solves triangular systems. A root that is known not to be real is only noted."""

    values: Values
    not_real: list[str] = field(default_factory=list)

    def points(self, system: dict[int, Number], variables: Sequence[int]) -> Iterator[Assignment]:
        """Yield the solutions of a triangular system. A free unknown has itself for its value."""
        if not variables:
            yield {}
            return
        x, numbers = variables[0], self.values.field
        name = numbers.meanings[x]
        for point in self.points(system, variables[1:]):
            at = evaluator(self.values, point)
            given = system[x].coefficients(x) if x in system else []
            try:
                coefficients = [at(c.expr()) for c in given]
            except Singular:
                continue
            terms = [(k, c) for k, c in enumerate(coefficients) if not vanishes(c)]
            if not terms:
                yield point | {name: numbers.variable(x)}
                continue
            polynomial = numbers.dot((1, c, numbers.variable(x) ** k) for k, c in terms)
            for factor, _ in polynomial.factors():
                if x in factor.degrees():
                    for root in self._real(factor.coefficients(x), name):
                        yield point | {name: numbers.number(root)}

    def _real(self, coefficients: list[Number], name: sp.Symbol) -> list[sp.Expr]:
        monic = [c / coefficients[-1] for c in coefficients]
        if (roots := _radicals(monic)) is not None:
            self.not_real += [f"{name} = {brief(x)}" for x in roots if is_real(x) is False]
            return [x for x in roots if is_real(x) is not False]
        if all(c.expr().is_Rational for c in monic):
            polynomial = sp.Poly([c.expr() for c in reversed(monic)], sp.Symbol("x"))
            roots = polynomial.real_roots()
            if len(roots) < polynomial.degree():
                self.not_real.append(f"roots of {brief(polynomial.as_expr(name))}")
            return list(roots)
        numbers = self.values.field
        if all(c.expr().is_number and not c.expr().has(Jet) for c in monic):
            with suppress(NoValue):
                found = real_polynomial_roots([c.expr() for c in monic], name)
                for root in found:
                    numbers.adjoin_root(root, monic)
                if len(found) < len(monic) - 1:
                    polynomial = sp.Add(*(c.expr() * name**k for k, c in enumerate(monic)))
                    self.not_real.append(f"roots of {brief(polynomial)}")
                return list(found)
        for root, others in numbers.named.items():
            if others == monic and root.name.startswith(f"{name}_root"):
                return [root]
        root = self.values.fresh(f"{name}_root")
        numbers.name_root(root, monic)
        return [root]


def is_real(x: sp.Expr) -> bool | None:
    if x.is_real is None and x.is_number:
        return is_real_number(x)
    return x.is_real  # type: ignore[no-any-return]


def _radicals(monic: list[Number]) -> list[sp.Expr] | None:
    """Return the roots, if the polynomial is linear or quadratic in a power of its variable."""
    n, numbers = gcd(*(k for k, c in enumerate(monic) if c)), monic[0].field
    deflated = monic[::n]
    if len(deflated) == 2:
        return _all_roots(-deflated[0], n)
    if len(deflated) > 3:
        return None
    middle = deflated[1] * numbers.number(-sp.S.Half)
    offsets = _all_roots(middle * middle - deflated[0], 2)
    return [x for d in offsets for x in _all_roots(middle + numbers.number(d), n)]


def _all_roots(x: Number, n: int) -> list[sp.Expr]:
    """Return the n-th roots of x, with whole powers taken outside the radical."""
    if n == 1 or not x:
        return [x.expr()]
    outside = x.field.one
    for side, sign in ((x, 1), (x**-1, -1)):
        for factor, times in side.factors():
            outside *= factor ** (sign * (times // n))
    inside = (x / outside**n).expr()
    flip = -1 if n % 2 and inside.is_negative else 1
    root = flip * outside.expr() * sp.root(flip * inside, n)
    return [root * sp.root(1, n, k) for k in range(n)]
