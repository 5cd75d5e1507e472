"""Asymmetric coupling at onset: the algebraic numbers that depend on K alone."""

from functools import cache

import sympy as sp

from thresholdnet.symbolic.curve import Expanded, Ring, expand_curve, leading_equation

K, r = sp.symbols("K r")


@cache
def quartic() -> sp.Poly:
    """The polynomial whose root in (-1/3, 1/3) is r = (z1 + z2 - 2 z_c) / (z1 - z2) at onset."""
    return sp.Poly(leading_equation(r, K), r, K).clear_denoms()[1].primitive()[1]


def minimal_polynomial(asymmetry: sp.Rational) -> tuple[sp.Poly, int]:
    """The irreducible factor of the quartic that holds r, and r's index among its real roots."""
    third = sp.Rational(1, 3)
    factors = quartic().eval(K, asymmetry).factor_list()[1]
    (factor,) = (p for p, _ in factors if p.count_roots(-third, third))
    return factor, factor.count_roots(None, -third)


@cache
def for_every_asymmetry(order: int) -> Expanded:
    """The expansion as rational functions of r, theta and g3, g4, ...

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
