"""Proposition 2.1: the signs of the field and of its Jacobian, on the general small network."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u = sp.symbols("alpha beta u")
model = Model(AnyLaw(), beta, u, alpha)
SMALL = "any F, N up to 4"


def networks():
    for n in range(1, 5):
        W, x = generic.symbols("w", n, n), generic.symbols("x", n)
        yield W, x, sp.Matrix(model.velocity(W, x))


def named(expr, function, letter):
    """The expression with a letter for each value of the function, and those letters."""
    letters = sp.symbols(f"{letter}:{len(expr.atoms(function))}")
    return expr.xreplace(dict(zip(sp.ordered(expr.atoms(function)), letters, strict=True))), letters


@claim(
    "prop-2.1/faces",
    "proved",
    scope=SMALL,
    says=r"If $0 \le F \le 1$, the field points out of the cube on no face, and the map "
    "$T = x + G$ takes its values in the cube.",
)
def test_signs_on_the_faces(evidence):
    for W, x, G in networks():
        z = model.fields(W, x)
        evidence.printed("model", G[0], x=x[0], Wx=(W @ x)[0])
        evidence.printed("face_0", G[0].subs(x[0], 0), z=z[0].subs(x[0], 0))
        evidence.printed("face_1", G[0].subs(x[0], 1), z=z[0].subs(x[0], 1))
        G, values = named(G, AnyLaw.F, "F")
        signs = [
            (G_i.subs(x_i, 0) >= 0) & (G_i.subs(x_i, 1) <= 0) & (x_i + G_i >= 0) & (x_i + G_i <= 1)
            for x_i, G_i in zip(x, G, strict=True)
        ]
        with evidence.quietly(len(x) != 2):
            evidence.implies(
                "For two nodes, with a letter for each value of $F$:",
                [bound for F in values for bound in (F >= 0, F <= 1)],
                sp.And(*signs),
            )


@claim(
    "prop-2.1/metzler",
    "proved",
    scope="any F, N from 2 to 4",
    says=r"If $\beta$, $W$ and $f$ are nonnegative, so is the Jacobian off its diagonal.",
)
def test_jacobian_is_metzler(evidence):
    for W, x, G in list(networks())[1:]:
        J = G.jacobian(list(x))
        evidence.printed("off_diagonal", J[0, 1], Wx=(W @ x)[0], w=W[0, 1])
        J, densities = named(J, AnyLaw.f, "f")
        with evidence.quietly(len(x) != 2):
            evidence.implies(
                "For two nodes, with a letter for each value of $f$:",
                [factor >= 0 for factor in (beta, *densities, *W.flat)],
                sp.And(*(J[i, j] >= 0 for i in range(len(x)) for j in range(len(x)) if i != j)),
            )


@claim(
    "prop-2.1/jacobian",
    "proved",
    scope=SMALL,
    says="The Jacobian that the numerical checks use is the derivative of the field.",
)
def test_library_jacobian(evidence):
    for W, x, G in networks():
        evidence.same(G.jacobian(list(x)), model.jacobian(W, x))
    evidence.math(r"DG = -I + \beta\, \mathrm{diag}\, f(\alpha u + \beta W x)\, W")
