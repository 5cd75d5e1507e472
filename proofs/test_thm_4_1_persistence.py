"""Theorem 4.1: without coupling the Jacobian is diagonal and negative."""

from itertools import product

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


@claim(
    "thm-4.1/count",
    "proved",
    scope="any F, m and r up to 3",
    says="Without coupling, $r$ different scalar equilibria give the printed number of different "
    "equilibria of $m$ blocks.",
)
def test_count(evidence):
    for m, r in product(range(1, 4), repeat=2):
        states = generic.symbols("s", r)
        at_rest = {scalar.subs(s, s_j) + s_j: s_j for s_j in states}  # F at its field is s_j
        assignments = set(product(states, repeat=m))
        for y in assignments:
            G = sp.Matrix(model.velocity(np.eye(m, dtype=int), np.array(y)))
            evidence.same(G.xreplace(at_rest), 0)
        evidence.printed("count", len(assignments), r=r, m=m)
        if r == 2:
            evidence.printed("bistable_count", len(assignments), m=m)
