"""The Lyapunov-Schmidt coefficients of Appendix B, for any field G and on any kind of number."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from thresholdnet.normal_forms.resolvent import Matrix, Resolvent, Vector, dot, times


class Derivative(Protocol):
    def __call__(self, *vectors: Vector, parameter: int | None = None) -> Vector:
        """Differentiate G along these vectors of the state, and by one parameter if it is given.

        So `derivative(v, h)` is the paper's B[v, h], and `derivative(parameter=0)` is its G_p.
        """


@dataclass(frozen=True)
class Kernel:
    """The null vectors of a Jacobian A with a simple zero eigenvalue: |v| = 1, and w'v = 1."""

    v: Vector
    w: Vector
    inverse: Matrix  # of -A, on the vectors that w annuls

    def response(self, b: Vector) -> Vector:
        """Return the h with A h = -(I - v w')b and w'h = 0."""
        along = dot(self.w, b)
        return times(self.inverse, [x - y * along for x, y in zip(b, self.v, strict=True)])


def kernel(A: Resolvent, i: int, j: int, sqrt: Callable[[Any], Any]) -> Kernel:
    """Return the kernel with v[i] > 0. The entry (i, j) of the adjugate of A must not be zero.

    Near z = 0, the inverse of z I - A is (B[0] + B[1] z + ...) / (c[1] z + ...). Its residue
    B[0] / c[1] is v w', and where that vanishes its value is B[1] / c[1].
    """
    adjugate, slope = A.B[0], A.c[1]
    v = [row[j] / adjugate[i][j] for row in adjugate]
    norm = sqrt(dot(v, v))
    inverse = [[x / slope for x in row] for row in A.B[1]] if len(v) > 1 else [[slope * 0]]
    return Kernel([x / norm for x in v], [x * norm / slope for x in adjugate[i]], inverse)


def quadratic(at: Kernel, derivative: Derivative) -> Any:
    return dot(at.w, derivative(at.v, at.v))


def cubic(at: Kernel, derivative: Derivative) -> Any:
    v, w = at.v, at.w
    h_20 = at.response(derivative(v, v))
    return dot(w, derivative(v, v, v)) + dot(w, derivative(v, h_20)) * 3


def unfolding(at: Kernel, derivative: Derivative) -> Any:
    """Return the determinant of g_p and g_sp by the two parameters."""

    def column(p: int) -> tuple[Any, Any]:
        G_p = derivative(parameter=p)
        mixed = dot(at.w, derivative(at.v, parameter=p))
        return dot(at.w, G_p), mixed + dot(at.w, derivative(at.v, at.response(G_p)))

    (g_u, g_su), (g_eps, g_seps) = column(0), column(1)
    return g_u * g_seps - g_eps * g_su


def fold_coefficients(at: Kernel, derivative: Derivative) -> dict[str, Any]:
    g_p = dot(at.w, derivative(parameter=0))
    return {"quadratic": quadratic(at, derivative), "transversality": g_p}


def cusp_coefficients(at: Kernel, derivative: Derivative) -> dict[str, Any]:
    return {"cubic": cubic(at, derivative), "unfolding": unfolding(at, derivative)}
