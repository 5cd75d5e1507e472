"""The cusp of two blocks as two equations in the local fields z1 and z2.

These formulas use only + - * /, so the solver, the certificates and the proofs all run them, each
on its own kind of number. A jet is [F, f, f', f''] at a field.

Let mu be the mean density between the fields, p_i = mu - f(z_i) and w = ((1-K)/2, (1+K)/2). With h
the harmonic mean of p1 and p2 under the weights w, the state is

    a fold   where  mu - h = 1/beta,
    a cusp   where also  w1 f'(z1) p2^3 + w2 f'(z2) p1^3 = 0.

For K = 0 these are the equations of Appendix A, divided by nonzero factors.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic

from thresholdnet.model.scalars import T

Pair = Sequence[Any]  # of numbers of a kind that is not fixed


@dataclass(frozen=True)
class CuspEquations(Generic[T]):
    residual: Sequence[T]  # fold, cusp
    jacobian: Sequence[Sequence[T]]  # with respect to z1 and z2
    gaps: Sequence[T]  # p1 and p2


def cusp_system(z: Sequence[T], jets: Sequence[Sequence[T]], beta: T, K: T) -> CuspEquations[T]:
    (F1, f1, d1, c1), (F2, f2, d2, c2) = jets
    w1, w2 = (1 - K) / 2, (1 + K) / 2
    width = z[0] - z[1]
    mu = (F1 - F2) / width
    p1, p2 = mu - f1, mu - f2
    weighted = w1 * p2 + w2 * p1
    n1, n2 = p1 * p1, p2 * p2
    residual = (mu - p1 * p2 / weighted - 1 / beta, w1 * d1 * n2 * p2 + w2 * d2 * n1 * p1)

    mu_1, mu_2 = -p1 / width, p2 / width  # the derivatives of mu
    h_1, h_2 = w1 * n2 / (weighted * weighted), w2 * n1 / (weighted * weighted)  # of h, by p
    e_1, e_2 = 3 * w2 * d2 * n1, 3 * w1 * d1 * n2  # of the cusp equation, by p
    fold, cusp = 1 - h_1 - h_2, e_1 + e_2  # of the two equations, by mu
    jacobian = (
        (fold * mu_1 + h_1 * d1, fold * mu_2 + h_2 * d2),
        (cusp * mu_1 - e_1 * d1 + w1 * c1 * n2 * p2, cusp * mu_2 - e_2 * d2 + w2 * c2 * n1 * p1),
    )
    return CuspEquations(residual, jacobian, (p1, p2))


def parameters(z: Sequence[T], x: Sequence[T], beta: T, K: T, alpha: T) -> tuple[T, T]:
    """The (u, eps) at which activities x, with fields z, are an equilibrium. For K = 0 this is the
    paper's parameter map."""
    eps = (1 - (z[0] - z[1]) / (beta * (x[0] - x[1]))) / 2
    u = ((1 - K) * (z[0] - beta * x[0]) + (1 + K) * (z[1] - beta * x[1])) / (2 * alpha)
    return u, eps


def solve_linear(matrix: Sequence[Sequence[T]], rhs: Sequence[T]) -> tuple[T, T]:
    (a, b), (c, d) = matrix
    det = a * d - b * c
    return (d * rhs[0] - b * rhs[1]) / det, (a * rhs[1] - c * rhs[0]) / det
