"""Proposition 2.1. A node meets the network only through (Wx)_i, so one row covers any N."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model

alpha, beta, u, w, x, x_j, rest, value, density = sp.symbols("alpha beta u w x x_j rest F f")
model = Model(AnyLaw(), beta, u, alpha)

# Node 0 is node i, node 1 is any other node j, and node 2 stands for all further input.
W = np.array([[0, w, 1], [0, 1, 0], [0, 0, 1]], dtype=object)
G = model.velocity(W, np.array([x, x_j, rest]))[0]
Wx = w * x_j + rest
z = alpha * u + beta * Wx


@claim(
    "prop-2.1/faces",
    "proved",
    scope="any F, any N",
    says="The field points out of the cube on no face, and the equilibrium map keeps the cube.",
)
def test_signs_on_the_faces(evidence):
    evidence.printed("model", G, Wx=Wx)
    evidence.printed("face_0", G.subs(x, 0), z=z)
    evidence.printed("face_1", G.subs(x, 1), z=z)
    G_i = G.subs(AnyLaw.F(sp.expand(z)), value)
    evidence.math("G_i =", G_i)
    evidence.implies(
        "A distribution function lies between 0 and 1. This gives the sign of $G_i$ where "
        "$x_i = 0$ and where $x_i = 1$, and the range of the map $T = x + G$.",
        [value >= 0, value <= 1],
        (G_i.subs(x, 0) >= 0) & (G_i.subs(x, 1) <= 0) & (x + G_i >= 0) & (x + G_i <= 1),
    )
    evidence.note(
        "So the cube is invariant (Nagumo), solutions in it last for all time (Picard-Lindelöf), "
        "and $T$ has a fixed point (Brouwer)."
    )


@claim(
    "prop-2.1/metzler",
    "proved",
    scope="any F, any N",
    says="The Jacobian is nonnegative off its diagonal.",
)
def test_jacobian_is_metzler(evidence):
    entry = G.diff(x_j)
    evidence.printed("off_diagonal", entry, Wx=Wx)
    evidence.math(r"\partial G_i / \partial x_j =", entry)
    evidence.implies(
        "Here $w = w_{ij}$, and the rest of the input does not depend on $x_j$. Order is then kept "
        "(Kamke).",
        [beta >= 0, density >= 0, w >= 0],
        entry.subs(AnyLaw.f(sp.expand(z)), density) >= 0,
    )


@claim(
    "prop-2.1/jacobian",
    "proved",
    scope="any F, N up to 4",
    says="The Jacobian that the numerical checks use is the derivative of the field.",
)
def test_library_jacobian(evidence):
    for n in range(1, 5):
        W, state = generic.symbols("w", n, n), generic.symbols("x", n)
        derivative = sp.Matrix(model.velocity(W, state)).jacobian(list(state))
        evidence.same(derivative, model.jacobian(W, state))
    evidence.math(r"DG = -I + \beta\, \mathrm{diag}\, f(\alpha u + \beta W x)\, W")
