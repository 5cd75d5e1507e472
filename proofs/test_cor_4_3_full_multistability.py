"""Corollary 4.3: the condition of Proposition 4.2 holds without coupling."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, s = sp.symbols("alpha beta u s")


@claim(
    "cor-4.3/condition",
    "proved",
    scope="any F, m up to 4, no coupling",
    says=r"A block's gain $\beta q_a$ is one more than its scalar rate $d_a$. So it is below one "
    "exactly when that rate is negative.",
)
def test_condition_at_zero_coupling(evidence):
    model = Model(AnyLaw(), beta, u, alpha)
    rate = model.velocity(np.array([[1]]), np.array([s]))[0].diff(s)
    for m in range(1, 5):
        y = generic.symbols("y", m)
        evidence.same(model.gains(np.eye(m, dtype=int), y), [1 + rate.subs(s, y_a) for y_a in y])
    gain = model.gains(np.eye(1, dtype=int), np.array([s]))[0]
    agree = sp.Equivalent(gain < 1, rate < 0).subs(AnyLaw.f(alpha * u + beta * s), sp.Symbol("q"))
    evidence.implies("With $q$ for the density at the field:", [], agree)
    evidence.math(r"\beta q_a = 1 + d_a, \qquad d_a =", rate)
