"""Corollary 3.1: on homogeneous states the weights drop out."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, x = sp.symbols("alpha beta u x")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "cor-3.1/embedding",
    "proved",
    scope="any F, N up to 5",
    says="If the rows of $W$ add up to one and all nodes are equal, each has the velocity of the "
    "scalar equation, in which no weight appears.",
)
def test_embedding(evidence):
    scalar = model.velocity(np.array([[1]]), np.array([x]))[0]
    evidence.printed("kaye", scalar)
    for n in range(1, 6):
        evidence.same(model.velocity(generic.stochastic(n), np.full(n, x)), scalar)
    evidence.math(r"G_i(x \mathbf 1) =", scalar)
