"""When an unequal state of two symmetric blocks is unstable, in terms of the density alone."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.certify.statements.beyond_cusp import margin
from thresholdnet.model.equation import AnyLaw, Model, all_to_all

beta, u, eps, x1, x2, mu, f1, f2, rise = sp.symbols("beta u eps x1 x2 mu f_1 f_2 r")


@claim(
    "section-6/stability-test",
    "proved",
    scope="any F, two symmetric blocks",
    says=r"The fields differ by $\beta(1 - 2\varepsilon)(x_1 - x_2)$. Let $\mu$ be the reciprocal "
    r"of that factor, with $0 < \varepsilon < 1/2$ and $\beta > 0$. If no eigenvalue is positive, "
    r"both densities are at most $2/(\beta + 1/\mu) < \mu$ and the margin below is not negative. "
    r"While both are below $\mu$, the margin does not fall if $\mu$ rises or a density falls.",
)
def test_stability_by_the_densities(evidence):
    model, B, x = Model(AnyLaw(), beta, u), all_to_all(2, eps), np.array([x1, x2])
    z = model.fields(B, x)
    evidence.equal("z_1 - z_2", z[0] - z[1], beta * (1 - 2 * eps) * (x1 - x2))
    J = sp.Matrix(model.jacobian(B, x)).subs(dict(zip(AnyLaw().pdf(z), (f1, f2), strict=True)))
    evidence.math(r"J =", J, r", \qquad \text{margin} =", margin(beta, mu, f1, f2))
    discriminant = J.trace() ** 2 - 4 * J.det()
    evidence.equal(
        r"(\mathrm{tr} J)^2 - 4 \det J",
        discriminant,
        (J[0, 0] - J[1, 1]) ** 2 + 4 * J[0, 1] * J[1, 0],
    )
    cap = 2 / (beta + 1 / mu)
    given = [beta > 0, eps > 0, 2 * eps < 1, sp.Eq(mu * beta * (1 - 2 * eps), 1), f1 >= 0, f2 >= 0]
    evidence.implies("So the eigenvalues are real.", given, discriminant >= 0)
    first, second = sp.symbols("lambda_1 lambda_2")
    with evidence.quietly():
        evidence.implies(
            "The trace is their sum, and the determinant is their product.",
            [first <= 0, second <= 0],
            (first + second <= 0) & (first * second >= 0),
        )
    evidence.implies(
        "If none is positive, the trace is not positive and the determinant is not negative.",
        [*given, J.trace() <= 0, J.det() >= 0],
        (f1 <= cap) & (f2 <= cap) & (cap < mu) & (margin(beta, mu, f1, f2) >= 0),
    )
    given = [beta > 0, f1 < mu, f2 < mu, rise >= 0]
    now = margin(beta, mu, f1, f2)
    for prose, then in {
        r"A rise $r$ of $\mu$:": margin(beta, mu + rise, f1, f2),
        "A fall of the first density:": margin(beta, mu, f1 - rise, f2),
        "And of the second:": margin(beta, mu, f1, f2 - rise),
    }.items():
        with evidence.quietly():
            evidence.implies(prose, given, then >= now)
