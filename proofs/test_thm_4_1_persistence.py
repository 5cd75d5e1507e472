"""Theorem 4.1: without coupling the Jacobian is diagonal and negative."""

from types import SimpleNamespace

import numpy as np
import sympy as sp

from thresholdnet import claim
from thresholdnet.model.equation import AnyLaw, Model
from thresholdnet.suite_support import generic

alpha, beta, u, s, eps = sp.symbols("alpha beta u s eps")
model = Model(AnyLaw(), beta, u, alpha)
scalar = model.velocity(np.array([[1]]), np.array([s]))[0]


@claim(
    "thm-4.1/diagonal",
    "proved",
    scope="any F, m up to 4",
    says="Without coupling the system splits, and its Jacobian is diagonal with the scalar rates.",
)
def test_diagonal_jacobian(evidence):
    for m in range(1, 5):
        y, B = generic.symbols("y", m), np.eye(m, dtype=int) + eps * generic.symbols("l", m, m)
        G = sp.Matrix(model.velocity(B, y))
        evidence.same(G.subs(eps, 0), sp.Matrix([scalar.subs(s, y_a) for y_a in y]))
        rates = [scalar.diff(s).subs(s, y_a) for y_a in y]
        evidence.same(G.jacobian(list(y)).subs(eps, 0), sp.diag(*rates))
    evidence.printed("diagonal", scalar.diff(s))
    evidence.math("D_y G = \\mathrm{diag}(d_a), \\qquad d_a =", scalar.diff(s))


def with_stable_states(r):
    """Return a polynomial law on [0, 1] whose scalar equation has 2r - 1 equilibria there."""
    return s - sp.prod(s - sp.Rational(k, 2 * r) for k in range(1, 2 * r)) / 2


def count_stable_states(F, m):
    """Solve the equations of m uncoupled blocks, and count the stable solutions."""
    law = SimpleNamespace(cdf=lambda fields: np.array([F.subs(s, z) for z in fields]))
    y = generic.symbols("y", m)
    G = [sp.Poly(G_a, *y) for G_a in Model(law, 1, 0).velocity(np.eye(m, dtype=int), y)]
    roots = set(sp.solve_poly_system(G, *y))
    assert all(G_a(*root) == 0 for root in roots for G_a in G)
    assert len(roots) == sp.prod(G_a.total_degree() for G_a in G)  # Bezout allows no more
    J = [[G_a.diff(y_b) for y_b in y] for G_a in G]
    assert all(J[a][b].is_zero for a in range(m) for b in range(m) if a != b)
    return sum(all(J[a][a](*root) < 0 for a in range(m)) for root in roots)


@claim(
    "thm-4.1/count",
    "proved",
    scope=r"three polynomial laws, $\beta = 1$, $u = 0$, m up to 3",
    says="If one block has $r$ hyperbolic stable equilibria, then $m$ uncoupled blocks have "
    "exactly the printed number of them.",
)
def test_count(evidence):
    rows = []
    for F in map(with_stable_states, (1, 2, 3)):
        with evidence.quietly():
            evidence.implies(
                "It rises within the unit square, so it is part of a distribution function.",
                [s >= 0, s <= 1],
                (F.diff(s) > 0) & (F >= 0) & (F <= 1),
            )
        counts = [count_stable_states(F, m) for m in (1, 2, 3)]
        for m, count in enumerate(counts, 1):
            evidence.printed("count", count, r=counts[0], m=m)
            if counts[0] == 2:
                evidence.printed("bistable_count", count, m=m)
        rows.append([F, *counts])
    assert [row[1] for row in rows] == [1, 2, 3]
    evidence.note(
        "The equations of the blocks are solved exactly, and they have as many solutions as their "
        "degrees allow. The table counts those at which every eigenvalue is negative."
    )
    evidence.table(["$F(s)$ on $[0, 1]$", "$m = 1$", "$m = 2$", "$m = 3$"], rows)
