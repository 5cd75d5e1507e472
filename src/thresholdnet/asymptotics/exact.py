"""Exact coefficients of the expansion: FLINT does the algebra, and SymPy receives the result."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from thresholdnet.asymptotics.asymmetry import minimal_polynomial
from thresholdnet.asymptotics.curve import Ring, expand_curve
from thresholdnet.asymptotics.monomials import sum_of_monomials
from thresholdnet.asymptotics.terms import DIVIDED, Coefficients, Request, factors_of, with_offsets
from thresholdnet.laws import Law, Mode

MAX_INDEX = 2000

alpha, beta_c, x_c, delta = sp.symbols("alpha beta_c x_c delta")


def f(k: int) -> sp.Symbol:
    """Return the symbol for the k-th derivative of the density at its mode."""
    return sp.Symbol(f"f{k}")


@dataclass(frozen=True)
class _Algebra:
    """Polynomials over Q(r) in some variables, and the SymPy expressions that those stand for."""

    ring: Ring
    variables: list[Any]
    root: sp.Expr
    meanings: Sequence[sp.Expr]

    def to_sympy(self, polynomial: Any, factor: sp.Expr = sp.S.One) -> sp.Expr:
        if self.ring.symmetric and self.meanings:
            terms = ((exponents[1:], c) for exponents, c in polynomial.terms())
            return sum_of_monomials(terms, self.meanings, factor)
        grouped = defaultdict(list)
        for (k, *exponents), c in polynomial.terms():
            number = sp.Rational(int(c.p), int(c.q))
            grouped[tuple(map(int, exponents))].append(number * self.root ** int(k))
        return sp.Add(
            *(
                sp.Mul(sp.Add(*numbers), factor, *map(pow, self.meanings, exponents))
                for exponents, numbers in grouped.items()
            )
        )


def _algebra(request: Request, meanings: Sequence[sp.Expr]) -> _Algebra:
    asymmetry, p = request.asymmetry, request.p
    context = fmpq_mpoly_ctx.get(("x", len(meanings) + 1), "lex")
    r, *variables = context.gens()
    if asymmetry == 0:  # r is zero by symmetry, and the numbers are plain rationals
        ring = Ring(fmpq(0), 0 * r, r**0, lambda x: r**0 / x, symmetric=True, p=p)
        return _Algebra(ring, variables, sp.S.Zero, meanings)
    minimal, index = minimal_polynomial(asymmetry, p)
    modulus = fmpq_poly([_fmpq(c) for c in reversed(minimal.all_coeffs())])

    def lift(q: Any) -> Any:
        return sum((c * r**k for k, c in enumerate(q.coeffs())), 0 * r)

    def invert(x: Any) -> Any:
        q = sum((fmpq_poly([0] * int(e[0]) + [c]) for e, c in x.terms()), fmpq_poly(0))
        return lift(q.xgcd(modulus)[1])

    relation = lift(modulus)
    ring = Ring(_fmpq(asymmetry), r % relation, r**0, invert, lambda x: x % relation, p=p)
    root = sp.CRootOf(minimal.replace(minimal.gen, sp.Symbol("x")), index)
    return _Algebra(ring, variables, root, meanings)


def _fmpq(x: sp.Rational) -> Any:
    return fmpq(int(x.p), int(x.q))


@dataclass(frozen=True)
class _Units:
    """The units in which the curve is expanded. v^p is inverse_psi times `power` times the
    variable of the series, and `root` is power^(1/p)."""

    power: sp.Expr
    root: sp.Expr
    length: sp.Expr
    height: sp.Expr
    x_c: sp.Expr
    alpha: sp.Expr
    shrink: sp.Expr  # beta_c^(-1/p)


def _assemble(
    algebra: _Algebra, theta: Any, g: Sequence[Any], request: Request, units: _Units
) -> Coefficients:
    """Expand the curve, and convert its coefficients from v to the variable of the series."""
    p, tidy = request.p, algebra.ring.tidy
    found = expand_curve(
        algebra.ring, theta, dict(enumerate(g, p + 1)), request.order, request.names, request.in_w
    )
    root = sp.root(algebra.to_sympy(found.inverse_psi), p) * units.root
    factors = factors_of(request.scale, units.length, units.height, units.alpha)
    if request.in_w:
        factors |= {x: factors[x] * units.shrink**k for x, k in DIVIDED.items()}
    out: Coefficients = {
        name: [
            algebra.to_sympy(
                tidy(found.of(name)[j] * found.inverse_psi ** (j // p)),
                factors[name] * units.power ** (j // p) * root ** (j % p),
            )
            for j in request.indices(name)
        ]
        for name in request.curve
    }
    return with_offsets(out, request, units.x_c, 1 / units.height, units.alpha)


def general(request: Request) -> Coefficients:
    """Return the coefficients for any law, in beta_c, x_c, alpha and f2, f3, ..."""
    p = request.p
    ratios = (f(k) / f(p) for k in range(p + 1, request.last + 1))
    algebra = _algebra(request, [-f(p) * beta_c, *ratios])
    theta, *g = algebra.variables
    k, shrink = 1 if request.in_w else 2, beta_c ** sp.Rational(-1, p)
    root = sp.root(-1 / f(p), p) * shrink**k
    units = _Units(-1 / (f(p) * beta_c**k), root, sp.S.One, 1 / beta_c, x_c, alpha, shrink)
    return _assemble(algebra, theta, g, request, units)


@dataclass(frozen=True)
class Shape:
    """A law at its mode. The density's k-th derivative is height * scaled[k] / unit^k."""

    x_c: sp.Expr
    height: sp.Expr
    unit: sp.Expr
    scaled: dict[int, sp.Rational]

    def values(self) -> dict[sp.Symbol, sp.Expr]:
        derivatives = {f(k): self.height * x / self.unit**k for k, x in self.scaled.items()}
        return {alpha: sp.S.One, x_c: self.x_c, beta_c: 1 / self.height, **derivatives}


def shape(mode: Mode, last: int) -> Shape | None:
    """Return the Shape up to derivative `last`, or None unless the mode has a closed form and some
    unit makes `scaled` rational."""
    if _has_long_radicals(mode.law) or (z_c := mode.exact()) is None:
        return None
    p = 2 * mode.flatness
    least = 3 if p == 2 else p + 2
    for n in sorted({least, p + 3, max(last, p + 3)}):  # give up before the expressions swell
        F, height, *derivatives = mode.law.jet(z_c, n + 1)
        ratios = {k: sp.expand(d / height) for k, d in enumerate(derivatives, 1) if k >= p}
        unit = _unit(ratios, p)
        scaled = {k: sp.expand(ratio * unit**k) for k, ratio in ratios.items()}
        if not all(value.is_Rational for value in scaled.values()):
            return None
    return Shape(sp.expand_func(F), sp.powsimp(height), unit, scaled)


def _has_long_radicals(law: Law) -> bool:
    """Return whether the law's shapes give roots of so high an index that SymPy would be slow. The
    shapes multiply in that index, and SymPy raises integers to that power."""
    shapes = ([part.parameters[x] for x in part.family.shapes] for part in law.components)
    return any(prod(max(abs(x.p), x.q) for x in xs if x.is_Rational) > MAX_INDEX for xs in shapes)


def _unit(ratios: dict[int, sp.Expr], p: int) -> sp.Expr:
    if ratios[p + 1]:
        return abs(ratios[p] / ratios[p + 1])
    if p > 2 and ratios[p + 2]:
        return sp.sqrt(abs(ratios[p] / ratios[p + 2]))
    return sp.root(-1 / ratios[p], p)


def for_law(law: Shape, request: Request) -> Coefficients:
    """Return the coefficients for one law, with alpha = 1."""
    p, scaled = request.p, law.scaled
    power, shrink = -(1 if request.in_w else law.height) / scaled[p], sp.root(law.height, p)
    units = _Units(power, sp.root(power, p), law.unit, law.height, law.x_c, sp.S.One, shrink)
    g = [_fmpq(scaled[k] / scaled[p]) for k in range(p + 1, request.last + 1)]
    return _assemble(_algebra(request, []), _fmpq(-scaled[p]), g, request, units)
