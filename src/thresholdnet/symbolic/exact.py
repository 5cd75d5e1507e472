"""Exact coefficients of the expansion: FLINT does the algebra, and SymPy receives the result."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from thresholdnet.laws import Mode
from thresholdnet.symbolic.asymmetry import minimal_polynomial
from thresholdnet.symbolic.curve import Ring, expand_curve, length
from thresholdnet.symbolic.monomials import sum_of_monomials
from thresholdnet.symbolic.terms import Coefficients, powers

alpha, beta_c, x_c, delta = sp.symbols("alpha beta_c x_c delta")


def f(k: int) -> sp.Symbol:
    """The k-th derivative of the density at its mode."""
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


def _algebra(asymmetry: sp.Rational, meanings: Sequence[sp.Expr]) -> _Algebra:
    context = fmpq_mpoly_ctx.get(("x", len(meanings) + 1), "lex")
    r, *variables = context.gens()
    if asymmetry == 0:  # r is zero by symmetry, and the numbers are plain rationals
        ring = Ring(fmpq(0), 0 * r, r**0, lambda x: r**0 / x, symmetric=True)
        return _Algebra(ring, variables, sp.S.Zero, meanings)
    minimal, index = minimal_polynomial(asymmetry)
    modulus = fmpq_poly([_fmpq(c) for c in reversed(minimal.all_coeffs())])

    def lift(p: Any) -> Any:
        return sum((c * r**k for k, c in enumerate(p.coeffs())), 0 * r)

    def invert(x: Any) -> Any:
        p = sum((fmpq_poly([0] * int(e[0]) + [c]) for e, c in x.terms()), fmpq_poly(0))
        return lift(p.xgcd(modulus)[1])

    relation = lift(modulus)
    ring = Ring(_fmpq(asymmetry), r % relation, r**0, invert, lambda x: x % relation)
    root = sp.CRootOf(minimal.replace(minimal.gen, sp.Symbol("x")), index)
    return _Algebra(ring, variables, root, meanings)


def _fmpq(x: sp.Rational) -> Any:
    return fmpq(int(x.p), int(x.q))


def _assemble(
    algebra: _Algebra, theta: Any, g: Sequence[Any], order: int, units: dict[str, sp.Expr]
) -> Coefficients:
    """Expand, and pass from v to delta. `units` has the values of "v2" = v^2 psi / delta, of its
    square root "v", and of the factors of the three quantities."""
    found = expand_curve(algebra.ring, theta, dict(enumerate(g, 3)), order)
    root = sp.sqrt(algebra.to_sympy(found.inverse_psi)) * units["v"]
    out: Coefficients = {}
    for name, halves in powers(order, algebra.ring.symmetric).items():
        out[name] = [
            algebra.to_sympy(
                algebra.ring.tidy(getattr(found, name)[j] * found.inverse_psi ** (j // 2)),
                units[name] * units["v2"] ** (j // 2) * (root if j % 2 else 1),
            )
            for j in halves
        ]
    out["u"][0] += units["drift"]
    return out


def general(order: int, asymmetry: sp.Rational) -> Coefficients:
    """The coefficients for any law, in beta_c, x_c, alpha and f2, f3, ..."""
    last = length(order, asymmetry == 0) + 1
    algebra = _algebra(asymmetry, [-f(2) * beta_c, *(f(k) / f(2) for k in range(3, last + 1))])
    theta, *g = algebra.variables
    units = {
        "v2": -1 / (f(2) * beta_c**2),
        "v": sp.sqrt(-1 / f(2)) / beta_c,
        "eps": sp.S.One,
        "contrast": 1 / beta_c,
        "u": 1 / alpha,
        "drift": -x_c / alpha,
    }
    return _assemble(algebra, theta, g, order, units)


def for_law(mode: Mode, order: int, asymmetry: sp.Rational) -> Coefficients | None:
    """The coefficients for one law, with alpha = 1, if some unit of length makes the density's
    derivatives at the mode rational multiples of the density there. That covers the built-in laws.
    """
    z_c = mode.exact()
    if z_c is None:
        return None
    last = length(order, asymmetry == 0) + 1
    for n in sorted({3, 5, max(last, 5)}):  # give up early, before the expressions swell
        F, height, *derivatives = mode.law.jet(z_c, n + 1)
        ratios = dict(enumerate((sp.expand(d / height) for d in derivatives), 1))
        unit = abs(ratios[2] / ratios[3]) if ratios[3] else sp.sqrt(-1 / ratios[2])
        scaled = {k: sp.expand(ratio * unit**k) for k, ratio in ratios.items()}
        if not all(value.is_Rational for value in scaled.values()):
            return None
    height = sp.powsimp(height)
    v2 = -height / scaled[2]
    units = {
        "v2": v2,
        "v": sp.sqrt(v2),
        "eps": sp.S.One,
        "contrast": unit * height,
        "u": unit,
        "drift": -sp.expand_func(F),
    }
    g = [_fmpq(scaled[k] / scaled[2]) for k in range(3, last + 1)]
    return _assemble(_algebra(asymmetry, []), _fmpq(-scaled[2]), g, order, units)
