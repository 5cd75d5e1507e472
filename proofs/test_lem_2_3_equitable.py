"""Lemma 2.3, in full for every small partition."""

import numpy as np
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


@claim(
    "lem-2.3/least-squares",
    "proved",
    scope="any W, every partition, N up to 3",
    says=r"For any partition, the same formula gives the $\hat B$ that solves the normal equations "
    "of $HB = WH$. The matrix $H (H^T H)^{-1} H^T$ replaces each entry of a state by the mean of "
    "its block.",
)
def test_least_squares(evidence):
    for labels in generic.partitions(3):
        n, H = len(labels), sp.Matrix(indicator(labels))
        W, x = generic.symbols("w", n, n), generic.symbols("x", n)
        left_inverse = (H.T * H).inv() * H.T
        B = left_inverse * sp.Matrix(W) * H
        evidence.same(sp.Matrix(quotient(W, labels)), B)
        evidence.same(H.T * (sp.Matrix(W) * H - H * B), 0)
        means = [x[np.array(labels) == a].sum() / labels.count(a) for a in labels]
        evidence.same(H * left_inverse * sp.Matrix(x), sp.Matrix(means))
    evidence.math(r"H^T (WH - H \hat B) = 0")


def is_equitable(W, labels):
    H = indicator(labels)
    return sp.Matrix(W @ H - H @ quotient(W, labels)).expand().is_zero_matrix


@claim(
    "lem-2.3/orbits",
    "proved",
    scope="N up to 4, numbered so that the nodes of each cycle are consecutive",
    says="If a permutation of the nodes leaves $W$ unchanged, its cycles are an equitable "
    "partition.",
)
def test_orbits_are_equitable(evidence):
    for labels in generic.partitions(4):
        if labels == sorted(labels):
            n, blocks = len(labels), np.array(labels)
            step = np.concatenate([np.roll(np.flatnonzero(blocks == a), 1) for a in range(n)])
            A, W = generic.symbols("w", n, n), 0
            for _ in range(np.lcm.reduce(np.bincount(labels))):
                A = A[np.ix_(step, step)]
                W = W + A
            assert (W[np.ix_(step, step)] == W).all() and is_equitable(W, labels)
    evidence.note(
        "The general such $W$ is the sum of a general matrix over the powers of the permutation."
    )


@claim(
    "lem-2.3/communities",
    "proved",
    scope="two networks of 6 nodes",
    says="Two dense communities need not be equitable, and two equitable blocks need have no "
    "link inside them.",
)
def test_communities_are_another_notion(evidence):
    labels = [0, 0, 0, 1, 1, 1]
    inside = np.equal.outer(labels, labels).astype(int)
    triangles, bipartite = inside - np.eye(6, dtype=int), 1 - inside
    triangles[2, 3] = triangles[3, 2] = 1
    for links, expected in ((triangles, False), (bipartite, True)):
        W = links * sp.S.One / links.sum(axis=1, keepdims=True)
        assert is_equitable(W, labels) is expected
    evidence.note(
        "The first network is two triangles with one link between them. In the second, each node "
        "is linked to the three nodes of the other block. Each node weights its links equally."
    )
