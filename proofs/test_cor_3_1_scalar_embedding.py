"""Corollary 3.1: on homogeneous states the weights drop out."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, x, w = sp.symbols("alpha beta u x w")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "cor-3.1/embedding",
    "proved",
    scope="any F, any N",
    says="With all nodes equal, each obeys the scalar equation, in which no weight appears.",
)
def test_embedding(evidence):
    evidence.note(
        "By the merging step of Theorem 2.4, equal nodes act as one node that has the whole row "
        "sum $w$ as its weight."
    )
    merged = model.velocity(np.array([[w]]), np.array([x]))[0]
    evidence.math(r"\dot x =", merged)
    evidence.printed("kaye", merged.subs(w, 1))
    for n in range(1, 6):
        evidence.same(model.velocity(generic.stochastic(n), np.full(n, x)), merged.subs(w, 1))
    evidence.note("With $w = 1$ this was also expanded in full for the general matrix, N up to 5.")
