"""The derivatives of the field of two blocks, from which Appendix B takes its coefficients."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from thresholdnet.model.cusp_equations import Pair
from thresholdnet.normal_forms.appendix_b import cubic, kernel, quadratic, unfolding
from thresholdnet.normal_forms.resolvent import resolvent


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
    """Return the coefficients at a fold, from the jets [F, f, f', f''] at the two fields."""
    x, f, _, _ = zip(*jets, strict=True)
    shares = beta * (1 + K), beta * (1 - K)

    def coupling(v: Pair) -> Pair:
        """Return the derivative of beta B v by eps."""
        return shares[0] * (v[1] - v[0]), shares[1] * (v[0] - v[1])

    moves = (alpha, alpha), coupling(x)  # the derivatives of the two fields by u and by eps

    def derivative(*vectors: Pair, parameter: int | None = None) -> Pair:
        """Apply the chain rule to F(alpha u + beta B x). The term -x enters only the Jacobian."""
        order = len(vectors) + (parameter is not None)
        first, second = jets[0][order], jets[1][order]
        for v in vectors:
            a, b = coupling(v)
            first, second = first * (beta * v[0] + eps * a), second * (beta * v[1] + eps * b)
        if parameter is not None:
            first, second = first * moves[parameter][0], second * moves[parameter][1]
        if parameter == 1 and vectors:  # B depends on eps
            a, b = coupling(*vectors)
            return first + f[0] * a, second + f[1] * b
        return first, second

    A12, A21 = shares[0] * f[0] * eps, shares[1] * f[1] * eps
    A11, A22 = beta * f[0] - 1 - A12, beta * f[1] - 1 - A21
    at = kernel(resolvent([[A11, A12], [A21, A22]]), 0, 1, sqrt)
    coefficients = (formula(at, derivative) for formula in (quadratic, cubic, unfolding))
    return Reduction(A11 * A22 - A12 * A21, A11 + A22, *coefficients)
