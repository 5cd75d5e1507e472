"""Proposition 4.2: the lifted Jacobian, and the bound by its row sums."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator

alpha, beta, u, q, w = sp.symbols("alpha beta u q w")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "prop-4.2/jacobian",
    "proved",
    scope="any F, every partition, N up to 3",
    says="At a lifted state, each row of the Jacobian carries the density at its block's field.",
)
def test_lifted_jacobian(evidence):
    for labels in generic.partitions(3):
        m = max(labels) + 1
        B, y, x = (
            generic.symbols("b", m, m),
            generic.symbols("y", m),
            generic.symbols("x", len(labels)),
        )
        W, lifted = generic.equitable(labels, B), dict(zip(x, indicator(labels) @ y, strict=True))
        J = sp.Matrix(model.velocity(W, x)).jacobian(list(x)).subs(lifted).expand()
        densities = model.gains(B, y) / beta
        for (i, j), weight in np.ndenumerate(W):
            q_a = densities[labels[i]]
            evidence.printed("lifted_jacobian", J[i, j], identity=int(i == j), q=q_a, w=weight)
    evidence.printed("block_density", densities[0], By=(B @ y)[0])
    evidence.note(
        "For any N, this is the Jacobian of Proposition 2.1 with the fields of Theorem 2.4, which "
        "also shows that the lift is an equilibrium."
    )


@claim(
    "prop-4.2/row-sums",
    "proved",
    scope="any N",
    says=r"If every row sum of $\beta D W$ is below one, every eigenvalue of the Jacobian decays.",
)
def test_row_sum_bound(evidence):
    S, m, v, r, p, rho = sp.symbols("S m v r p rho")
    bound = beta * q * m
    evidence.implies(
        r"As in Theorem 3.2, the modulus of an eigenvalue of $\beta D W$ is a row's sum of entries "
        r"times real parts $v \le 1$. Induction bounds the part $S$ that has weight $m$.",
        [bound >= S, beta >= 0, q >= 0, w >= 0, v <= 1],
        S + beta * q * w * v <= bound.subs(m, m + w),
    )
    evidence.printed("lift_bound", bound.subs(m, 1))
    evidence.implies(
        r"So an eigenvalue $p + ir$ has modulus at most $\rho = \beta \max q_a$, and the "
        "Jacobian's has a negative real part.",
        [p**2 + r**2 <= rho**2, rho >= 0, rho < 1],
        -1 + p < 0,
    )
