"""The network equation dx/dt = -x + F(alpha u + beta W x), on floats or on symbols."""

from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

import numpy as np
import sympy as sp
from scipy import sparse

from thresholdnet.errors import NoResult
from thresholdnet.model.integration import integrate
from thresholdnet.model.quotient import Matrix

Vector = Any


class Activation(Protocol):
    """A CDF and its density, applied entry by entry. A Law is one."""

    def cdf(self, at: Vector) -> Vector: ...
    def pdf(self, at: Vector) -> Vector: ...


def _undefined(name: str, derivative: Any) -> Any:
    return type(name, (sp.Function,), {"fdiff": lambda self, _=1: derivative(*self.args)})


class AnyLaw:
    """An undefined F with density f, for proofs. `derivatives` is F, f, f', f'' and f'''."""

    derivatives: ClassVar[list[Any]] = [sp.Function("f'''")]
    for _name in ("f''", "f'", "f", "F"):
        derivatives.insert(0, _undefined(_name, derivatives[0]))
    F, f = derivatives[:2]

    def cdf(self, at: Vector) -> Vector:
        return np.frompyfunc(lambda z: self.F(sp.expand(z)), 1, 1)(at)

    def pdf(self, at: Vector) -> Vector:
        return np.frompyfunc(lambda z: self.f(sp.expand(z)), 1, 1)(at)


@dataclass(frozen=True)
class Model:
    law: Activation
    beta: Any
    u: Any
    alpha: Any = 1

    def fields(self, W: Matrix, x: Vector) -> Vector:
        return (W @ x) * self.beta + self.alpha * self.u

    def velocity(self, W: Matrix, x: Vector) -> Vector:
        return self.law.cdf(self.fields(W, x)) - x

    def gains(self, W: Matrix, x: Vector) -> Vector:
        """Return beta f at each node's field."""
        return self.law.pdf(self.fields(W, x)) * self.beta

    def jacobian(self, W: Matrix, x: Vector) -> Matrix:
        if sparse.issparse(W):
            return sparse.diags_array(self.gains(W, x)) @ W - sparse.eye_array(len(x))
        return self.gains(W, x)[:, None] * W - np.eye(len(x), dtype=int)

    def abscissa(self, W: Matrix, x: Vector) -> float:
        """Return the largest real part in the spectrum of the Jacobian, for a dense W."""
        return float(np.linalg.eigvals(self.jacobian(W, x)).real.max())

    def trajectory(self, W: Matrix, start: Vector, times: Vector) -> Vector:
        """Return the state at each of the times, one a row, at the tolerance 1e-12."""
        return integrate(lambda x, _: self.velocity(W, x), start, np.append(0, times), 1e-12)[1:]

    def equilibrium(self, W: Matrix, near: Vector) -> Vector:
        """Return the equilibrium that Newton's method reaches from `near`, for a dense W."""
        x = np.asarray(near, dtype=float)
        for _ in range(60):
            residual = self.velocity(W, x)
            try:
                x = x - np.linalg.solve(self.jacobian(W, x), residual)
            except np.linalg.LinAlgError:
                break
            if abs(residual).max() < 1e-13:
                return x
        raise NoResult("Newton's method found no equilibrium")


def all_to_all(m: int, eps: Any) -> Matrix:
    """Return the quotient with 1 - eps on the diagonal, and eps shared equally off it."""
    return np.array([[1 - eps if a == b else eps / (m - 1) for b in range(m)] for a in range(m)])
