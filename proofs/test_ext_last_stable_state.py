"""The algebra behind the last stable unequal state. Coq proves the passage to the limit."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.asymptotics.blowup import parameter_map
from thresholdnet.model.equation import AnyLaw, Model, all_to_all

beta, u, eps, x1, x2, s, A, C, D = sp.symbols("beta u eps x1 x2 s A C D")
FOLD = beta * s * C**2 - (1 - beta * A) * (D - s * A)


@claim(
    "ext-last-stable-state/stable-side",
    "proved",
    scope=r"any F, where $\beta$, $s$, $D$ and $D - sA$ are positive",
    says="In the letters of Appendix A, the Jacobian of an unequal equilibrium has a positive "
    "determinant and a negative trace exactly where $R < 0$.",
)
def test_stable_side_of_the_fold(evidence):
    model, B, x = Model(AnyLaw(), beta, u), all_to_all(2, eps), np.array([x1, x2])
    densities = dict(zip(AnyLaw().pdf(model.fields(B, x)), (A + C, A - C), strict=True))
    J = sp.Matrix(model.jacobian(B, x)).subs(densities).subs(eps, (1 - s / (beta * D)) / 2)
    assert evidence.matches("R", FOLD)
    evidence.equal(r"\det J", J.det(), -FOLD / D)
    evidence.equal(r"\mathrm{tr} J", J.trace(), -(1 - beta * A) - (D - s * A) / D)
    evidence.implies(
        "For two equations, these signs are linear stability.",
        [beta > 0, s > 0, D > 0, D - s * A > 0],
        sp.Equivalent(FOLD < 0, (sp.factor(J.det()) > 0) & (sp.factor(J.trace()) < 0)),
    )


@claim(
    "ext-last-stable-state/limit",
    "proved",
    scope=r"the limit $\delta \to 0$ of a cubic law, with $s > 0$",
    says="In the limit, the couplings on the stable side of the fold are all those below "
    r"$\delta / (3 \beta_c)$, which is that of the cusp.",
)
def test_the_limit(evidence):
    t, p, q, level, a = sp.symbols("t p q e a")
    beta_c, kappa = sp.symbols("beta_c kappa", positive=True)

    def F(v):
        return (v - kappa * v**3) / beta_c

    def leading(expr, order):
        return sp.factor(sp.cancel(expr.subs({a: t * p, s: t * q}) / t**order).subs(t, 0))

    _, E = parameter_map(F, a, s, beta_c + t**2, 1)
    half = sp.expand(F(a + s) - F(a - s)) / 2
    letters = {D: half, A: half.diff(s), C: half.diff(a), beta: beta_c + t**2}
    fold, coupling = leading(FOLD.subs(letters), 5), leading(E, 2)
    evidence.note(
        r"Put $\delta = t^2$, $a = z_c + tp$, $s = tq$ and $\kappa = -\beta_c f_2 / 6$. Then"
    )
    evidence.math(r"R / t^5 \to", fold, r", \qquad E / t^2 \to", coupling)
    evidence.implies(
        "On the stable side the coupling is less than at the cusp.",
        [q > 0, fold < 0],
        coupling < 1 / (3 * beta_c),
    )
    (square,) = sp.solve(coupling.subs(p, 0) - level, q**2)
    evidence.implies(
        "Each smaller coupling $e$ is that of a point with $p = 0$ and this $q^2$.",
        [level < 1 / (3 * beta_c)],
        square > 0,
    )
    evidence.implies(
        "That point is on the stable side.",
        [level < 1 / (3 * beta_c), q > 0, sp.Eq(q**2, square)],
        fold.subs(p, 0) < 0,
    )
    tangency = sp.Matrix([fold, coupling]).jacobian([p, q]).det()
    evidence.implies(
        "At the cusp the fold touches a level curve of the coupling, and the coupling is that "
        "bound.",
        [q > 0, sp.Eq(fold, 0), sp.Eq(sp.factor(tangency), 0)],
        sp.Eq(coupling, 1 / (3 * beta_c)),
    )
