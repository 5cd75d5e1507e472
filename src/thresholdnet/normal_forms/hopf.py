"""The coefficients of a Hopf point, on any kind of real number."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from thresholdnet.normal_forms.appendix_b import Derivative
from thresholdnet.normal_forms.resolvent import Resolvent, Vector, dot, horner


@dataclass(frozen=True, slots=True)
class Complex:
    """The number real + i omega imag, where omega^2 = square. So omega itself is never needed."""

    real: Any
    imag: Any
    square: Any

    def conjugate(self) -> "Complex":
        return Complex(self.real, -self.imag, self.square)

    def modulus_squared(self) -> Any:
        return self.real * self.real + self.square * self.imag * self.imag

    def __add__(self, other: Any) -> "Complex":
        if isinstance(other, Complex):
            return Complex(self.real + other.real, self.imag + other.imag, self.square)
        return Complex(self.real + other, self.imag, self.square)

    def __mul__(self, other: Any) -> "Complex":
        a, b = self.real, self.imag
        if not isinstance(other, Complex):
            return Complex(a * other, b * other, self.square)
        c, d = other.real, other.imag
        return Complex(a * c - self.square * b * d, a * d + b * c, self.square)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: "Complex") -> "Complex":
        top, bottom = self * other.conjugate(), other.modulus_squared()
        return Complex(top.real / bottom, top.imag / bottom, self.square)


def hopf_coefficients(
    A: Resolvent, omega: Any, square: Any, derivative: Derivative, nonzero: Callable[[Any], bool]
) -> dict[str, Any]:
    """Return the frequency, the first Lyapunov coefficient, and the speed of the crossing.

    The formula is Kuznetsov's invariant expression, with A q = i omega q, p'A = i omega p' and
    p'q = 1. `square` is omega^2, and `nonzero` says whether a real number is shown not to be zero.
    """
    zero = square * 0
    eigenvalue = Complex(zero, zero + 1, square)
    adjugate = A.adjugate(eigenvalue)  # q p' times its own trace, which is not zero
    k = next((k for k, row in enumerate(adjugate) if nonzero(row[k].modulus_squared())), 0)
    trace = horner([c * n for n, c in enumerate(A.c)][1:], eigenvalue)
    q, p = [row[k] / adjugate[k][k] for row in adjugate], [x / trace for x in adjugate[k]]
    q_bar = [x.conjugate() for x in q]

    def projected(*vectors: Vector, parameter: int | None = None) -> Any:
        return dot(p, derivative(*vectors, parameter=parameter)).real

    h_11 = A.solve(eigenvalue * 0, derivative(q, q_bar))
    h_20 = A.solve(eigenvalue * 2, derivative(q, q))
    resonant = projected(q, q, q_bar) + projected(q, h_11) * 2 + projected(q_bar, h_20)
    drift = A.solve(zero, derivative(parameter=0))  # of the equilibrium, as the parameter grows
    return {
        "frequency": omega,
        "lyapunov": resonant / (dot(q, q_bar).real * 2) / omega,
        "transversality": projected(q, parameter=0) + projected(q, drift),
    }
