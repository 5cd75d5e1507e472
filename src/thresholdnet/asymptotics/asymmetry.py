"""Asymmetric coupling at onset: the algebraic numbers that depend on K alone."""

from functools import cache

import sympy as sp
from flint import ctx, fmpq, fmpq_poly

from thresholdnet.asymptotics.curve import (
    Expanded,
    Ring,
    expand_curve,
    leading_equation,
    leading_gaps,
)
from thresholdnet.perturbation.real_roots import real_roots

K, r = sp.symbols("K r")


@cache
def quartic() -> sp.Poly:
    """Return the quartic whose root in (-1/3, 1/3) is (z1 + z2 - 2 z_c)/(z1 - z2) at onset."""
    return sp.Poly(leading_equation(r, K), r, K).clear_denoms()[1].primitive()[1]


@cache
def minimal_polynomial(asymmetry: sp.Rational, p: int = 2) -> tuple[sp.Poly, int]:
    """Return the irreducible polynomial of r at onset, and r's index among its real roots.

    It is the root at which both gaps are positive. For p = 2 that is the interval (-1/3, 1/3).
    """
    if asymmetry == 0:
        return sp.Poly(r), 0
    x = fmpq_poly([0, 1])
    equation = leading_equation(x, fmpq(int(asymmetry.p), int(asymmetry.q)), p)
    factors = [factor.numer() for factor, _ in equation.factor()[1]]
    with ctx.workprec(400):
        ((factor, index),) = (
            (factor, index)
            for factor in factors
            for index, root in enumerate(real_roots(factor))
            if all(gap > 0 for gap in leading_gaps(root, p))
        )
    return sp.Poly([int(c) for c in reversed(factor.coeffs())], r), index


@cache
def for_every_asymmetry(order: int) -> Expanded:
    """Return the expansion as rational functions of r, theta and g3, g4, ...

    The quartic is linear in K, so r can stand for the asymmetry.
    """
    names = [f"g{k}" for k in range(3, order + 2)]
    field, root, theta, *g = sp.field(["r", "theta", *names], sp.QQ)
    (asymmetry,) = sp.solve(quartic().as_expr(), K)
    found = expand_curve(
        Ring(field(asymmetry), root, field.one, tidy=field), theta, dict(enumerate(g, 3)), order
    )
    eps, contrast, u = (
        [field(c).as_expr() for c in cs] for cs in (found.eps, found.contrast, found.u)
    )
    return Expanded(eps, contrast, u, found.inverse_psi.as_expr())
