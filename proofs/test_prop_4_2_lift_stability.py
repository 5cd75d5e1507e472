"""Proposition 4.2: the lifted Jacobian, and its row sums."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator
from thresholdnet.suite_support import generic

alpha, beta, u = sp.symbols("alpha beta u")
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


@claim(
    "prop-4.2/row-sums",
    "proved",
    scope="any F, N up to 4",
    says=r"If the rows of $W$ add up to one, each row of $J + I$ adds up to $\beta$ times the "
    "density at its node's field.",
)
def test_row_sums(evidence):
    for n in range(1, 5):
        W, x = generic.stochastic(n), generic.symbols("x", n)
        sums = model.jacobian(W, x).sum(axis=1) + 1
        for total, q in zip(sums, AnyLaw().pdf(model.fields(W, x)), strict=True):
            evidence.printed("lift_bound", total, q=q)
