"""A lift and its quotient: their Jacobians intertwine, and each hypothesis is needed."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator, quotient
from thresholdnet.suite_support import generic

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
