"""The Lyapunov-Schmidt coefficients of Appendix B, on any kind of number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from thresholdnet.model.cusp_equations import Pair


@dataclass(frozen=True)
class Reduction:
    determinant: Any  # of the Jacobian; zero at a fold
    other_eigenvalue: Any
    quadratic: Any  # zero at a cusp
    cubic: Any
    unfolding: Any


def reduce(
    jets: Sequence[Pair], beta: Any, eps: Any, K: Any, alpha: Any, sqrt: Callable[[Any], Any]
) -> Reduction:
    """The coefficients at a fold, from the jets [F, f, f', f''] at the two fields."""
    x, f, slope, curvature = zip(*jets, strict=True)

    def coupling(v: Pair) -> Pair:
        """The derivative of beta B v by eps."""
        return beta * (1 + K) * (v[1] - v[0]), beta * (1 - K) * (v[0] - v[1])

    def fields(v: Pair) -> Pair:
        """beta B v."""
        return [beta * a + eps * b for a, b in zip(v, coupling(v), strict=True)]

    A12, A21 = beta * f[0] * eps * (1 + K), beta * f[1] * eps * (1 - K)
    A11, A22 = beta * f[0] - 1 - A12, beta * f[1] - 1 - A21
    other = A11 + A22
    norm = sqrt(A12 * A12 + A11 * A11)
    v = (A12 / norm, -A11 / norm)
    scale = A21 * v[0] - A11 * v[1]
    w = (A21 / scale, -A11 / scale)
    Zv = fields(v)

    def project(b: Pair) -> Any:
        return w[0] * b[0] + w[1] * b[1]

    def response(b: Pair) -> Pair:
        """The h with A h = -(I - v w')b and w'h = 0. On that line A is its other eigenvalue."""
        along = project(b)
        return [(v[i] * along - b[i]) / other for i in (0, 1)]

    def second(Zh: Pair) -> Pair:
        """The second derivative on v and on a vector whose fields are Zh."""
        return [slope[i] * Zv[i] * Zh[i] for i in (0, 1)]

    def unfold(dz: Pair, dZv: Pair) -> Pair:
        """g_p and g_sp, for a parameter that moves the fields by dz and beta B v by dZv."""
        G_p = [f[i] * dz[i] for i in (0, 1)]
        mixed = project(second(dz)) + project([f[i] * dZv[i] for i in (0, 1)])
        return project(G_p), mixed + project(second(fields(response(G_p))))

    Bvv = second(Zv)
    Cvvv = [curvature[i] * Zv[i] * Zv[i] * Zv[i] for i in (0, 1)]
    cubic = project(Cvvv) + 3 * project(second(fields(response(Bvv))))
    (g_u, g_su), (g_eps, g_seps) = unfold((alpha, alpha), (0, 0)), unfold(coupling(x), coupling(v))
    return Reduction(A11 * A22 - A12 * A21, other, project(Bvv), cubic, g_u * g_seps - g_eps * g_su)
