"""A lift and its quotient have powers of equal norm, and so one Perron root."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator, quotient

alpha, beta, u = sp.symbols("alpha beta u")


@claim(
    "ext-sharp-lift/jacobians",
    "proved",
    scope="any F, every partition, N up to 3",
    says="At a lifted state, the Jacobians of network and quotient satisfy $J_N H = H J_m$.",
)
def test_jacobians_intertwine(evidence):
    model = Model(AnyLaw(), beta, u, alpha)
    for labels in generic.partitions(3):
        m, H = max(labels) + 1, indicator(labels)
        B, y = generic.symbols("b", m, m), generic.symbols("y", m)
        W = generic.equitable(labels, B)
        evidence.same(model.jacobian(W, H @ y) @ H, H @ model.jacobian(B, y))


@claim(
    "ext-sharp-lift/powers",
    "proved",
    scope="any F, any N",
    says=r"With $A = J_N + I$ and $C = J_m + I$, every power satisfies $A^k 1 = H C^k 1$.",
)
def test_powers(evidence):
    W, H, B, D_N, D_m, v = sp.symbols("W H B D_N D_m v", commutative=False)
    evidence.note(
        r"Here $A = \beta D_N W$ and $C = \beta D_m B$, with the densities on the diagonals. The "
        "nodes of a block share one field (Theorem 2.4), so $D_N H = H D_m$. For $k = 0$ the claim "
        "is that each node lies in one block. If it holds for $k$, put $v = C^k 1$."
    )
    step = (beta * D_N * W * H * v).subs(W * H, H * B).subs(D_N * H, H * D_m)
    evidence.equal("A H v", step, H * (beta * D_m * B) * v)


@claim(
    "ext-sharp-lift/abscissa",
    "proved",
    scope="any N, also reducible or periodic, also with zero densities",
    says="The two Jacobians have the same largest real part of an eigenvalue.",
)
def test_same_abscissa(evidence):
    S, T, f, w, c, M, v, p, r, rho = sp.symbols("S T f w c M v p r rho")
    evidence.implies(
        "An entry of the next power adds up products with entries $c$ of this one. So by induction "
        "no power of $A$ or $C$ has a negative entry.",
        [S >= 0, beta >= 0, f >= 0, w >= 0, c >= 0],
        S + beta * f * w * c >= 0,
    )
    evidence.implies(
        "Along a row, the sum $T$ of absolute values then equals the plain sum $S$. So the norm of "
        "a power is the largest entry of its product with $1$.",
        [sp.Eq(T, S), c >= 0],
        sp.Eq(T + abs(c), S + c),
    )
    evidence.implies(
        "No block is empty, so $H$ only repeats entries, which leaves the largest one as it is.",
        [v <= M],
        sp.Eq(sp.Max(M, v), M),
    )
    evidence.implies(
        r"Hence $\lVert A^k \rVert = \lVert C^k \rVert$, and $A$ and $C$ have one spectral radius "
        r"$\rho$ (Gelfand). It is an eigenvalue of each (Perron-Frobenius), and no other "
        "eigenvalue $p + ir$ lies further right.",
        [p**2 + r**2 <= rho**2, rho >= 0],
        p - 1 <= rho - 1,
    )


def abscissas(W, labels, gains):
    """Those of the network and of its quotient, with these gains on the blocks."""
    pairs = ((np.array(gains)[labels], W), (gains, quotient(W, labels)))
    return [max((sp.diag(*g) * sp.Matrix(M)).eigenvals()) - 1 for g, M in pairs]


@claim(
    "ext-sharp-lift/signed",
    "proved",
    scope="one example",
    says="With a negative weight, a stable quotient can have an unstable lift.",
    drops=r"$W \ge 0$",
)
def test_signed_weights(evidence):
    W = np.array(sp.Matrix([[2, -1], [-1, 2]]))
    lift, reduced = abscissas(W, [0, 0], [sp.S.Half])
    assert reduced < 0 < lift
    evidence.math("W =", W)
    evidence.note(f"With one block and the gain 1/2, the abscissas are {reduced} and {lift}.")


@claim(
    "ext-sharp-lift/not-equitable",
    "proved",
    scope="one example",
    says="With the same gains on the blocks, a least-squares quotient can hide an unstable mode.",
    drops="equitability",
)
def test_inequitable_partition(evidence):
    W = np.array(sp.Matrix([[1, 0, 0], [0, 0, 1], [0, 0, 1]]))
    lift, reduced = abscissas(W, [0, 0, 1], [sp.Rational(3, 2), sp.S.Half])
    assert reduced < 0 < lift
    evidence.math("W =", W)
    evidence.note(
        "With the gain 3/2 on the block of the first two nodes, and 1/2 on the third, the "
        f"abscissas are {reduced} and {lift}."
    )
