"""The reduced system R1 = R2 = 0 to any order, by the engine, from the fold and cusp equations.

Under beta = beta_c + t^p and s = t S, the fields' mean is a = z_c + t^2 A for symmetric coupling,
and otherwise z_c + t r S. Each equation is divided by a monomial: for p = 2 and K = 0, the one that
gives the paper's leading terms.
"""

from collections import defaultdict
from fractions import Fraction

import sympy as sp

from thresholdnet.asymptotics.asymmetry import r
from thresholdnet.asymptotics.blowup import A, F, S, a, beta, s, t, z_c
from thresholdnet.asymptotics.exact import beta_c, f, x_c
from thresholdnet.asymptotics.terms import REDUCED, Coefficients, Request
from thresholdnet.perturbation.jets import jet
from thresholdnet.perturbation.scaled_system import BlowupProblem, ScaledSystem

UNKNOWNS = (A, S, r)


def last_derivative(request: Request) -> int:
    """Return the order of the highest derivative of the density that occurs in R2."""
    return request.p + (2 * request.order - 1 if request.symmetric else request.order - 1)


def _system(request: Request) -> ScaledSystem:
    p, K = request.p, request.asymmetry
    (F1, F2), (f1, f2), (d1, d2) = ([jet(F, (k,))(a + s), jet(F, (k,))(a - s)] for k in range(3))
    mu = (F1 - F2) / (2 * s)
    p1, p2 = mu - f1, mu - f2
    equations = {
        "R1": beta_c * (mu - 2 * p1 * p2 / ((1 + K) * p1 + (1 - K) * p2) - 1 / beta),
        "R2": (1 - K) * d1 * p2**3 + (1 + K) * d2 * p1**3,
    }
    centre, mean = (A, t**2 * A) if request.symmetric else (r, t * r * S)
    ansatz = {beta: beta_c + t**p, a: z_c + mean, s: t * S}
    at_mode = [
        x_c,
        1 / beta_c,
        *[sp.S.Zero] * (p - 1),
        *map(f, range(p, last_derivative(request) + 1)),
    ]
    known = {jet(F, (k,))(z_c): value for k, value in enumerate(at_mode)}
    return ScaledSystem(BlowupProblem(equations, ansatz, t, (centre, S), known))


def general(request: Request) -> Coefficients:
    """Return the coefficients for any law, in the unknowns, beta_c and f2, f3, ..."""
    names = [name for name in REDUCED if name in request.names]
    if not names:
        return {}
    system = _system(request)
    first = sp.Poly(system.leading[1], system.problem.unknowns[0]).LC()
    divisors = {"R1": system.field.one, "R2": system.field.number(first)}
    series = dict(zip(REDUCED, system.series, strict=True))
    found = {
        name: [
            series[name].at(series[name].start + Fraction(j)) / divisors[name]
            for j in request.indices(name)
        ]
        for name in names
    }
    return {name: [_spread(x.expr()) for x in numbers] for name, numbers in found.items()}


def _spread(coefficient: sp.Expr) -> sp.Expr:
    """Rewrite a coefficient as a sum of monomials, each times a function of r."""
    above, below = sp.fraction(coefficient)
    in_r, constant = sp.sift(sp.Mul.make_args(below), lambda x: x.has(r), binary=True)
    groups = defaultdict(list)
    for term in sp.Add.make_args(sp.expand(above / sp.Mul(*constant))):
        rest, power = term.as_independent(r, as_Add=False)
        number, monomial = rest.as_coeff_Mul()
        groups[monomial].append(number * power)
    return sp.Add(*(x * sp.factor(sp.Add(*parts) / sp.Mul(*in_r)) for x, parts in groups.items()))
