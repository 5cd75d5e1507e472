"""The equation stimulus + beta (I + eps L) F(z) - z = 0, with one parameter left free.

A position x is the fields z, followed by the free parameter.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from thresholdnet.continuation import linear
from thresholdnet.model.coupled_system import dense_if_small
from thresholdnet.model.equation import Vector
from thresholdnet.model.length_scales import ROUNDING, LengthScales
from thresholdnet.model.quotient import Matrix, indicator


@dataclass(frozen=True, eq=False)
class SweptEquation:
    """The equation with one parameter running through `span`: whichever of `stimulus` and `eps` is
    None, or else beta. In that case `scales` is computed at the largest beta."""

    scales: LengthScales
    L: Matrix
    stimulus: float | None
    eps: float | None
    span: tuple[float, float]

    def __len__(self) -> int:
        return int(self.L.shape[0])

    @property
    def dense(self) -> bool:
        return not sparse.issparse(self.L)

    @property
    def vary(self) -> str:
        """The name of the parameter that runs through `span`: "u", "eps" or "beta"."""
        return "u" if self.stimulus is None else "eps" if self.eps is None else "beta"

    def _beta(self, parameter: float) -> float:
        return parameter if self.vary == "beta" else self.scales.beta

    def gain(self, x: Vector) -> Vector:
        """Return beta f at each field of a position."""
        return self._beta(x[-1]) * self.scales.law.pdf(x[:-1])

    def _at(self, parameter: float) -> tuple[float, float]:
        return (
            parameter if self.stimulus is None else self.stimulus,
            parameter if self.eps is None else self.eps,
        )

    def fields(self, y: Vector, parameter: float) -> Vector:
        """Return the fields that the activities y produce."""
        stimulus, eps = self._at(parameter)
        return stimulus + self._beta(parameter) * (y + eps * (self.L @ y))

    def residual(self, x: Vector, y: Vector) -> Vector:
        return self.fields(y, x[-1]) - x[:-1]

    def noise(self, x: Vector, gain: Vector) -> float:
        """Estimate the rounding error in the residual."""
        sizes = abs(self._at(x[-1])[0]) + self.scales.beta + (abs(x[:-1]) * (1 + gain)).max()
        return float(4 * ROUNDING * sizes)

    def by_fields(self, x: Vector, gain: Vector) -> Matrix:
        """Return the derivative by the fields, B diag(gain) - I. It has the Jacobian's spectrum."""
        eps = self._at(x[-1])[1]
        if self.dense:
            return self.L * (eps * gain) + np.diag(gain - 1)
        L, diagonal = self._with_diagonal
        data = L.data * (eps * gain)[L.indices]
        data[diagonal] += gain - 1
        return sparse.csr_array((data, L.indices, L.indptr), L.shape)

    @cached_property
    def _with_diagonal(self) -> tuple[Matrix, Vector]:
        """L with every diagonal entry stored, and the positions of those entries in its data."""
        L = sparse.csr_array(self.L + 2 * sparse.eye_array(len(self)))
        diagonal = np.flatnonzero(L.indices == np.repeat(np.arange(len(self)), np.diff(L.indptr)))
        L.data[diagonal] = self.L.diagonal()
        return L, diagonal

    def by_parameter(self, y: Vector) -> Vector:
        if self.vary == "beta":
            return y + self.eps * (self.L @ y)
        return np.ones(len(y)) if self.vary == "u" else self.scales.beta * (self.L @ y)

    def rates(self, x: Vector, gain: Vector) -> Vector:
        """Return the eigenvalues, rightmost first. For a sparse system, return one number with the
        sign of the rightmost."""
        if not self.dense:
            return np.array([self.solver.margin(self.by_fields(x, gain))])
        if self._symmetric is None:
            return linear.rates(self.by_fields(x, gain))
        root = np.sqrt(np.maximum(gain, 0))
        twin = self._at(x[-1])[1] * root[:, None] * self._symmetric * root + np.diag(gain - 1)
        return np.linalg.eigvalsh(twin)[::-1]

    @cached_property
    def _symmetric(self) -> Matrix | None:
        return linear.symmetrised(self.L)

    @cached_property
    def solver(self) -> linear.Solver:
        return linear.Solver()

    @cached_property
    def weak(self) -> float:
        """The coupling up to which a block can be bistable whatever the others do."""
        return min(1.0, self.scales.excess / max(-float(self.L.diagonal().min()), 1e-300))

    @property
    def scale(self) -> float:
        """The length of the parameter's range on which the diagram has its features."""
        if self.vary == "u":
            return float(np.diff(self.scales.windows).min()) if len(self.scales.steep) else 0.0
        if self.vary == "eps":
            return self.weak
        return self.scales.beta * min(self.scales.excess, 1 - self.scales.excess + 0.1)

    def units(self, x: Vector) -> Vector:
        """Return the length by which each coordinate is measured near x."""
        along = self.span[1] - self.span[0]
        if self.vary == "eps":
            along = min(along, self.weak + 4 * max(x[-1] - self.weak, 0))
        if self.vary == "beta" and len(self.scales.steep):
            along = min(
                along, max(x[-1], self.scales.beta * (1 - self.scales.excess), along / 1000)
            )
        return np.append(self.scales.length(x[:-1]), along)

    def on(self, labels: np.ndarray) -> "SweptEquation":
        """Return the equation on the blocks of an equitable partition."""
        first = np.unique(labels, return_index=True)[1]
        return replace(self, L=dense_if_small(self.L[first] @ indicator(labels, self.L)))
