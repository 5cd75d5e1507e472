"""Lemma 2.3, in full for every small partition."""

import sympy as sp

from thresholdnet import claim
from thresholdnet.model.quotient import indicator, quotient
from thresholdnet.suite_support import generic

SMALL = "every partition, N up to 4"


def row_space(equations, unknowns):
    matrix, _ = sp.linear_eq_to_matrix([*equations, 0], list(unknowns))
    reduced, pivots = matrix.rref()
    return reduced[: len(pivots), :]


@claim(
    "lem-2.3/equivalence",
    "proved",
    scope=SMALL,
    says="$WH = HB$ has a solution exactly when the block sums agree, and then only one.",
)
def test_equivalence(evidence):
    for labels in generic.partitions(4):
        n, m, H = len(labels), max(labels) + 1, indicator(labels)
        W, B = generic.symbols("w", n, n), generic.symbols("b", m, m)
        sums = [
            [sum(W[i, j] for j in range(n) if labels[j] == b) for b in range(m)] for i in range(n)
        ]
        agree = [sums[i][b] - sums[labels.index(labels[i])][b] for i in range(n) for b in range(m)]

        system = row_space((W @ H - H @ B).flat, [*B.flat, *W.flat])
        assert system[: m * m, : m * m] == sp.eye(m * m)  # B is determined
        assert system[m * m :, m * m :] == row_space(agree, W.flat)
    evidence.note(
        "Row reduction of the linear system $WH = HB$ determines every entry of $B$. What is left "
        "on $W$ has the same reduced form as the equalities between block sums."
    )


@claim(
    "lem-2.3/formula",
    "proved",
    scope=SMALL,
    says="The least-squares formula gives $B$, and its rows add up as those of $W$ do.",
)
def test_formula(evidence):
    for labels in generic.partitions(4):
        B, H = generic.symbols("b", max(labels) + 1, max(labels) + 1), indicator(labels)
        W = generic.equitable(labels, B)
        matrices = {"H": H, "Ht": H.T, "HtH": H.T @ H, "W": W}
        evidence.printed("quotient", B, **{k: sp.ImmutableMatrix(v) for k, v in matrices.items()})
        evidence.same(quotient(W, labels), B)
        evidence.same(W.sum(axis=1), H @ B.sum(axis=1))
    evidence.math(r"(H^T H)^{-1} H^T W H = B, \qquad W \mathbf 1 = H B \mathbf 1")
