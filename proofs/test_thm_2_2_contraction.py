"""Theorem 2.2: a Lipschitz bound by induction over a row, then Gronwall's integral."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, L_f, S, m, w, v, d, slope = sp.symbols("alpha beta u L_f S m w v d f")
t, s, q = sp.symbols("t s q", positive=True)


@claim(
    "thm-2.2/lipschitz",
    "proved",
    scope="any F, any N",
    says=r"The equilibrium map has Lipschitz constant at most $\beta L_f$ in the maximum norm.",
)
def test_lipschitz_bound(evidence):
    evidence.implies(
        r"Let $\lVert v \rVert \le d$. Suppose that part of a row has weight $m$ and sum $S$, "
        r"with $\lvert S \rvert \le m d$, as an empty part has. One more entry keeps that.",
        [abs(S) <= m * d, w >= 0, abs(v) <= d],
        abs(S + w * v) <= (m + w) * d,
    )
    field = Model(AnyLaw(), beta, u, alpha).fields(np.array([[1]]), np.array([S]))[0]
    constant = field.diff(S) * L_f
    evidence.implies(
        r"A whole row has $m = 1$, so $S = (Wv)_i$ is at most $d$ in size. By the mean value "
        "theorem, $T_i$ changes by a value of the density times the change of its field.",
        [abs(S) <= d, slope >= 0, slope <= L_f, beta >= 0],
        abs(slope * (field - field.subs(S, 0))) <= constant * d,
    )
    evidence.printed("lipschitz", constant)
    evidence.note("Below one, this makes the fixed point unique (Banach).")


@claim(
    "thm-2.2/gronwall",
    "proved",
    scope="any F, any N",
    says="The printed decay factor solves the integral equation of the comparison.",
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
    evidence.note(
        r"With $\lVert g \rVert \le q \lVert e \rVert$, the norm lies below the solution $\rho$ of "
        "the integral equation (Gronwall)."
    )
    evidence.equal(r"e^{-t} + \int_0^t e^{s-t} q \rho(s)\, ds", free + integral, envelope)
    evidence.printed("decay", envelope.subs(q, beta * L_f))
