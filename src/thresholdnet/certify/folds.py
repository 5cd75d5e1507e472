"""The equations of a fold of any quotient, in the stimulus, eps or beta, for the Krawczyk test."""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from flint import arb

from thresholdnet.certify.krawczyk import Box, Map
from thresholdnet.laws import Law
from thresholdnet.model.coupled_system import CoupledSystem


def symmetric(system: CoupledSystem, images: np.ndarray) -> list[bool]:
    """Return whether each permutation keeps the exact matrix, and so carries a certificate over."""
    codes: dict[sp.Rational, int] = {}
    Q = np.array([[codes.setdefault(q, len(codes)) for q in row] for row in system.exact()])
    nodes = [*range(len(Q))]
    return [sorted(p) == nodes and np.array_equal(Q[np.ix_(p, p)], Q) for p in images.tolist()]


def fold_system(
    law: Law,
    beta: arb | None,
    L: Sequence[Sequence[arb]],
    stimulus: arb | None,
    eps: arb | None,
    k: int,
) -> Map:
    """Return the map (z, p, v) -> (G, G_z v, v_k - 1), where G = stimulus + beta (I + eps L) F(z) -
    z and p stands for whichever of `beta`, `stimulus` and `eps` is None.

    A regular zero is a simple fold: G_z has a kernel of dimension one, and neither G_p nor
    G_zz(v, v) lies in its range. docs/certificates/folds.md says why.
    """
    n, mixing = len(L), np.array(L, dtype=object)
    I, zero = np.eye(n, dtype=int).astype(object), np.zeros((n, n), dtype=object)

    def parts(x: Box) -> tuple[np.ndarray, ...]:
        z, v = np.array(x[:n], dtype=object), np.array(x[n + 1 :], dtype=object)
        F, f, df = np.array([law.jet(field, 2) for field in z], dtype=object).T
        B = I + mixing * (x[n] if eps is None else eps)
        return z, v, B * (x[n] if beta is None else beta), F, f, df

    def value(x: Box) -> list[arb]:
        z, v, A, F, f, _ = parts(x)
        G = A @ F - z + (x[n] if stimulus is None else stimulus)
        return [*G, *(A @ (f * v) - v), v[k] - 1]

    def jacobian(x: Box) -> list[list[arb]]:
        _, v, A, F, f, df = parts(x)
        by_p = I.sum(axis=1), zero[0]
        if stimulus is not None:
            A_p = mixing * beta if eps is None else I + mixing * eps
            by_p = A_p @ F, A_p @ (f * v)
        G_z = A * f - I
        rows = [
            np.column_stack([G_z, by_p[0], zero]),
            np.column_stack([A * (df * v), by_p[1], G_z]),
            np.concatenate([zero[0], [0], I[k]]),
        ]
        return [[*map(arb, row)] for row in np.vstack(rows)]

    return Map(value, jacobian)
