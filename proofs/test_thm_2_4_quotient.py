"""Theorem 2.4: G(Hy) = H g(y), with F left undefined."""

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model import generic
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.model.quotient import indicator

alpha, beta, u = sp.symbols("alpha beta u")
model = Model(AnyLaw(), beta, u, alpha)


@claim(
    "thm-2.4/identity",
    "proved",
    scope="any F, every partition, N up to 4",
    says="On block-constant states, the field of the network is the lifted field of the quotient.",
)
def test_identity(evidence):
    for labels in generic.partitions(4):
        m, H = max(labels) + 1, indicator(labels)
        B, y = generic.symbols("b", m, m), generic.symbols("y", m)
        evidence.same(model.velocity(generic.equitable(labels, B), H @ y), H @ model.velocity(B, y))
    evidence.math(r"G(Hy) = H \bigl(-y + F(\alpha u + \beta B y)\bigr)")


@claim(
    "thm-2.4/any-size",
    "proved",
    scope="any F, any N",
    says="Two nodes of a block can be merged without changing any field, which gives any size.",
)
def test_merging_step(evidence):
    y, y_b, w_1, w_2, rest = sp.symbols("y y_b w_1 w_2 rest")

    def first(row, state):
        return model.velocity(np.array([row] * len(row)), np.array(state))[0]

    apart = first([0, w_1, w_2, 1], [y, y_b, y_b, rest])
    evidence.note(
        "A node with activity $y$ takes the weights $w_1$ and $w_2$ from two nodes that share the "
        "activity $y_b$. It moves as if it took $w_1 + w_2$ from one."
    )
    evidence.equal("G_i", apart, first([0, w_1 + w_2, 1], [y, y_b, rest]))
    evidence.note(
        "Merging until each block is one node leaves the block sums. By Lemma 2.3 they are the row "
        "of $B$, the same for all nodes of a block. Uniqueness of solutions gives invariance."
    )
    evidence.printed("quotient_model", apart, By=(w_1 + w_2) * y_b + rest)
