"""Theorem 3.2: the Jacobian at a homogeneous state, and its spectrum from that of W."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, s, a, lam = sp.symbols("alpha beta u s a lam")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "thm-3.2/jacobian",
    "proved",
    scope="any F, N up to 4",
    says="At a homogeneous state the Jacobian is $-I + aW$.",
)
def test_jacobian(evidence):
    for n in range(1, 5):
        W, x = generic.stochastic(n), generic.symbols("x", n)
        J = sp.Matrix(model.velocity(W, x)).jacobian(list(x)).subs(dict.fromkeys(x, s)).expand()
        gain = model.gains(W, np.full(n, s))[0]
        for (i, j), weight in np.ndenumerate(W):
            evidence.printed(
                "homogeneous_jacobian", J[i, j], identity=int(i == j), a=gain, w=weight
            )
    evidence.printed("gain", gain)


@claim(
    "thm-3.2/spectral-map",
    "proved",
    scope="N up to 4",
    says=r"For $J = -I + aW$, the matrix $J - (a\lambda - 1) I$ is $a (W - \lambda I)$, and the "
    r"characteristic polynomials agree up to $a^N$.",
)
def test_spectral_map(evidence):
    for n in range(1, 5):
        W, I = sp.Matrix(generic.symbols("w", n, n)), sp.eye(n)
        J = -I + a * W
        rate = J[0, 0].subs(W[0, 0], lam)
        evidence.same(J - rate * I, a * (W - lam * I))
        evidence.same((J - rate * I).det("laplace"), a**n * (W - lam * I).det("laplace"))
    evidence.printed("mode_rate", rate)
    evidence.note(
        "So the eigenvalues correspond with their multiplicities if $a > 0$. At $a = 0$ the "
        "Jacobian is $-I$, and they all merge."
    )
