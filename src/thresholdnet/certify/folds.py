"""Enclosures of folds: of the scalar equation, and of any quotient in the stimulus, eps or beta."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet.certify.krawczyk import Box, Map, image, require, unique_zero
from thresholdnet.cusps.equations import Pair
from thresholdnet.formula import size
from thresholdnet.laws import Law
from thresholdnet.laws.evaluation.balls import BALLS, around
from thresholdnet.model.scalar import fold_fields
from thresholdnet.model.system import CoupledSystem


def zero_near(G: Map, guess: Sequence[float | arb], units: Sequence[float] | None = None) -> Box:
    """Enclose a regular zero of G near the guess. Newton's method only places the box, whose sides
    are tiny fractions of the `units`."""
    point = [arb(x).mid() for x in guess]
    radii = [arb(unit) * arb(2) ** -(ctx.prec // 2) for unit in units or [1] * len(point)]
    for _ in range(ctx.prec.bit_length() + 2):
        before, point = point, [x.mid() for x in image(G, point)]
        if all(abs(x - y) < r * 2**20 for x, y, r in zip(point, before, radii, strict=True)):
            break
    return unique_zero(G, [around(x, r) for x, r in zip(point, radii, strict=True)])


def field_near(law: Law, equation: Callable[..., Pair], guess: float) -> arb:
    """Enclose a field at which equation(z, F, f, f'), a value with its slope, is zero."""

    def at(z: Box) -> Pair:
        return equation(z[0], *law.jet(z[0], 2))

    return zero_near(Map(lambda z: [at(z)[0]], lambda z: [[at(z)[1]]]), [guess])[0]


def scalar_folds(law: Law, beta: arb) -> list[arb]:
    """Enclose fields at which beta f = 1. A unimodal density has at most two."""
    guesses = fold_fields(law, float(beta))
    return [field_near(law, lambda z, F, f, df: (beta * f - 1, beta * df), z) for z in guesses]


def bistable_midpoint(law: Law, beta: arb) -> arb:
    low, high = (z - beta * law.jet(z, 1)[0] for z in scalar_folds(law, beta))
    return (low + high) / 2


@dataclass(frozen=True, eq=False)
class FoldGuess:
    """A fold in floats: the fields and the parameter, the null vector, and each unknown's scale.
    Fields and a stimulus are measured from `origin`."""

    origin: sp.Rational
    x: np.ndarray
    kernel: np.ndarray
    units: np.ndarray


def certified_fold(
    system: CoupledSystem, u: sp.Rational | None, eps: sp.Rational | None, near: FoldGuess
) -> tuple[arb, list[arb]]:
    """Enclose the parameter and the activities of a simple fold, or raise Refused.

    The parameter is whichever of `u` and `eps` is None. If neither is, it is beta.
    """
    n, origin, k = len(system), near.origin, int(abs(near.kernel).argmax())
    numbers = (system.beta, system.alpha, origin, u or origin, eps or origin)
    with ctx.workprec(system.law.bits + 64 + max(map(size, numbers))):
        ball, Q = BALLS.constant, system.exact()
        L = [[ball(q - int(a == b)) for b, q in enumerate(row)] for a, row in enumerate(Q)]
        beta = ball(system.beta) if u is None or eps is None else None
        stimulus = None if u is None else ball(system.alpha * u)
        G = fold_system(system.law, beta, L, stimulus, None if eps is None else ball(eps), k)
        guess = [ball(origin * int(i < n or u is None)) + c for i, c in enumerate(near.x)]
        box = zero_near(G, [*guess, *(near.kernel / near.kernel[k])], [*near.units, *[1] * n])
        moved = zip(box, guess, near.units, strict=False)
        require(all(abs(a - b) < 1e-3 * unit for a, b, unit in moved), "it is another fold")
        parameter = box[n] / ball(system.alpha) if u is None else box[n]
        return parameter, [system.law.jet(z, 1)[0] for z in box[:n]]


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
