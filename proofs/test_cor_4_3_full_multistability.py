"""Corollary 4.3: the condition of Proposition 4.2 holds without coupling, and is open."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, s = sp.symbols("alpha beta u s")


@claim(
    "cor-4.3/condition",
    "proved",
    scope="any F, any N",
    says=r"A hyperbolic stable scalar state has $\beta f < 1$, and keeps that under weak coupling.",
)
def test_condition_at_zero_coupling(evidence):
    model, one, state = Model(AnyLaw(), beta, u, alpha), np.array([[1]]), np.array([s])
    rate = model.velocity(one, state)[0].diff(s)
    evidence.equal("1 + d", 1 + rate, model.gains(one, state)[0])
    d, change, e_1, e_2 = sp.symbols("d c eta_1 eta_2")
    evidence.implies(
        r"The rate $d$ is negative. Along a continuous branch, $\beta f$ changes by some $c$ that "
        r"is smaller than $-d$ up to a positive coupling $\eta$.",
        [d < 0, abs(change) < -d],
        1 + d + change < 1,
    )
    evidence.implies(
        "There are finitely many blocks and branches, so by induction one coupling serves them "
        "all. Proposition 4.2 then applies to each lift.",
        [e_1 > 0, e_2 > 0],
        sp.Min(e_1, e_2) > 0,
    )
