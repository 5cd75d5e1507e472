"""A vector field with the kind of point that is sought, and its derivatives at a point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from thresholdnet.normal_forms.appendix_b import Kernel, kernel
from thresholdnet.normal_forms.expansion import Expansion, Numbers
from thresholdnet.normal_forms.polynomials import Monomial, Polynomial, along, cut, gradient, total
from thresholdnet.normal_forms.resolvent import Matrix, Resolvent, Vector, dot

NOUNS = {"fold": "fold", "cusp": "cusp", "hopf": "Hopf point"}


@dataclass(frozen=True)
class Problem:
    """The state moves at the rates `field`. A point lists the state, and then the parameters."""

    kind: str
    field: tuple[sp.Expr, ...]
    state: tuple[sp.Symbol, ...]
    parameters: tuple[sp.Symbol, ...]

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        return self.state + self.parameters

    def expanded(self, numbers: Numbers, at: Sequence[Polynomial], degree: int) -> list[Polynomial]:
        """Return the field up to a degree, with a polynomial for each variable."""
        expansion = Expansion(numbers, dict(zip(self.variables, at, strict=True)), degree)
        return [*map(expansion, self.field)]

    def germ(self, numbers: Numbers, point: Vector, degree: int = 3) -> "Germ":
        at = [{(): x, (k,): x * 0 + 1} for k, x in enumerate(point)]
        return Germ(self.expanded(numbers, at, degree))

    def reduced(self, numbers: Numbers, point: Vector, at: Kernel, order: int) -> Polynomial:
        """Return Appendix B's scalar equation. Its variables are s and the parameters' offsets.

        It is w'G(x + s v + h), where h solves (I - v w')G = 0 and w'h = 0. Each round adds the
        terms of one more degree to h. The terms that vanish by definition are left out.
        """
        n, zero = len(self.state), point[0] * 0
        state = [{(): x, (0,): y} for x, y in zip(point[:n], at.v, strict=True)]
        parameters = [{(): p, (k,): zero + 1} for k, p in enumerate(point[n:], 1)]
        g = {}
        for degree in range(1, order + 1):
            G = self.expanded(numbers, [*state, *parameters], degree)
            for key in sorted({key for p in G for key in p if len(key) == degree}):
                residual = [p.get(key, zero) for p in G]
                g[key] = dot(at.w, residual)
                moves = zip(state, at.response(residual), strict=True)
                state = [total([p, {key: h}]) for p, h in moves]
        vanishing: list[Monomial] = [(0,), (0, 0)] if self.kind == "cusp" else [(0,)]
        return {key: c for key, c in g.items() if key not in vanishing}


@dataclass(frozen=True)
class Germ:
    """The Taylor polynomial of each rate at a point, in the offsets of all the variables."""

    rates: list[Polynomial]

    def jacobian(self) -> Matrix:
        return [gradient(p, len(self.rates)) for p in self.rates]

    def along(self, vector: Vector) -> "Germ":
        return Germ([along(p, dict(enumerate(vector))) for p in self.rates])

    def value(self) -> Vector:
        return [p[()] for p in self.rates]

    def derivative(self, *vectors: Vector, parameter: int | None = None) -> Vector:
        rates = [cut(p, len(vectors) + (parameter is not None)) for p in self.rates]
        if parameter is not None:
            rates = [along(p, {len(rates) + parameter: p[()] * 0 + 1}) for p in rates]
        germ = Germ(rates)
        for vector in vectors:
            germ = germ.along(vector)
        return germ.value()


def signed_kernel(
    A: Resolvent, nonzero: Callable[[Any], bool], sqrt: Callable[[Any], Any]
) -> Kernel:
    """Return the kernel in which the first entry of v that is shown to be nonzero is positive."""
    entries = ((i, j) for i, row in enumerate(A.B[0]) for j, x in enumerate(row) if nonzero(x))
    return kernel(A, *next(entries, (0, 0)), sqrt)
