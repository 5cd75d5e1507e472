"""Theorem 2.2: the norm of the equilibrium map's Jacobian, and Gronwall's integral."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, L_f, d, f = sp.symbols("alpha beta u L_f d f")
t, s, q = sp.symbols("t s q", positive=True)


@claim(
    "thm-2.2/lipschitz",
    "proved",
    scope="any F, N up to 4",
    says=r"If $W$ is row-stochastic, $\beta \ge 0$ and $0 \le f \le L_f$, each row of the "
    r"Jacobian of $T = x + G$ has an absolute sum of at most $\beta L_f$.",
)
def test_lipschitz_bound(evidence):
    for n in range(1, 5):
        W, x = generic.stochastic(n), generic.symbols("x", n)
        T = sp.Matrix(x + Model(AnyLaw(), beta, u, alpha).velocity(W, x))
        for i, weights in enumerate(W):
            (density,) = T[i].diff(x[0]).atoms(AnyLaw.f)
            row = [T[i].diff(x_j).subs(density, f) for x_j in x]
            constant = sp.expand(sum(row)).subs(f, L_f)
            evidence.printed("lipschitz", constant)
            with evidence.quietly((n, i) != (2, 0)):
                evidence.implies(
                    "For the first of two nodes:",
                    [beta >= 0, f >= 0, f <= L_f, *(w >= 0 for w in weights)],
                    sum(map(abs, row)) <= constant,
                )


@claim(
    "thm-2.2/gronwall",
    "proved",
    scope="any q > 0",
    says=r"Variation of constants has the printed kernel, and with $q = \beta L_f$ the printed "
    "decay factor solves the integral equation of the comparison.",
)
def test_gronwall_integral(evidence):
    e, forcing, rho = sp.Function("e"), sp.Function("g"), sp.Function("rho")
    free = sp.dsolve(e(t).diff(t) + e(t), ics={e(0): 1}).rhs
    memory = free.subs(t, t - s)
    evidence.printed("memory", memory)
    solution = free * (d + sp.Integral(forcing(s) / free.subs(t, s), (s, 0, t)))
    evidence.note("The difference from the equilibrium is driven by $g = T(x) - T(x^*)$.")
    evidence.math("e(t) =", solution)
    evidence.equal(r"\dot e + e", solution.diff(t) + solution, forcing(t))

    envelope = sp.dsolve(rho(t).diff(t) + rho(t) - q * rho(t), ics={rho(0): 1}).rhs
    integral = sp.integrate(sp.expand(memory * q * envelope.subs(t, s)), (s, 0, t))
    evidence.note(r"The comparison puts $q \rho$ for $g$, and starts at 1.")
    evidence.equal(r"e^{-t} + \int_0^t e^{s-t} q \rho(s)\, ds", free + integral, envelope)
    evidence.printed("decay", envelope.subs(q, beta * L_f))
