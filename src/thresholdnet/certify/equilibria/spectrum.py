"""Enclose the eigenvalues of a small matrix of balls, repeated and complex ones too.

For any invertible V and diagonal D, let r be the norm of V^-1 A V - D. By Gershgorin's theorem each
connected union of k of the discs of radius r about D's entries holds k eigenvalues. So the n
eigenvalues can be numbered such that the i-th lies within (2n - 1) r of the i-th entry.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx
from scipy.sparse.csgraph import connected_components

from thresholdnet.certify.krawczyk import norm

Matrix = Sequence[Sequence[arb]]


def eigenvalues(A: Matrix) -> list[acb]:
    """Enclose each eigenvalue of every matrix in A, using floating-point eigenvectors."""
    middle = np.array([[*map(float, row)] for row in A])
    if not np.isfinite(middle).all():
        return [acb("nan")] * len(A)
    D, V = np.linalg.eig(middle)
    kind = acb_mat if np.iscomplexobj(D) else arb_mat
    return _enclose(kind(arb_mat(A)), D.tolist(), kind(V.tolist()))


def fine_eigenvalues(A: Matrix) -> list[acb]:
    """Enclose the eigenvalues at the working precision, one irreducible block at a time."""
    links = np.array([[not entry.is_zero() for entry in row] for row in A])
    count, labels = connected_components(links, connection="strong")
    blocks = (np.flatnonzero(labels == k).tolist() for k in range(count))
    return [x for at in blocks for x in _fine(acb_mat([[A[i][j] for j in at] for i in at]))]


def _fine(A: acb_mat) -> list[acb]:
    """Enclose the eigenvalues of one block, using the eigenvectors of a slightly perturbed matrix.
    Those form a basis even if A is defective."""
    n, size = A.nrows(), norm(A)
    if not size.is_finite():
        return [acb("nan")] * n
    push = acb_mat(np.random.default_rng(0).random((n, n)).tolist())
    push *= size / 2 ** (ctx.prec - 40) + norm(A - A.mid())
    D, V = (A + push).mid().eig(right=True, algorithm="approx")
    columns = [[x / sum(map(abs, column)) for x in column] for column in V.transpose().tolist()]
    return _enclose(A, [x.mid() for x in D], acb_mat(columns).transpose().mid())


def _enclose(A: Any, D: Sequence[Any], V: Any) -> list[acb]:
    rest = V.solve(A * V, nonstop=True)
    for i, x in enumerate(D):
        rest[i, i] -= x
    reach = (2 * len(D) - 1) * norm(rest)
    error = arb(0, reach.upper()) if reach.is_finite() else arb("nan")
    return [acb(x) + acb(error, error) for x in D]
