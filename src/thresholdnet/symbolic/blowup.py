"""The parameter map P = (U, E), and its blow-up beta = beta_c + t^2, a = z_c + t^2 A, s = t S.

This follows the proof of Theorem 5.1, and shares nothing with `curve`, so each checks the other.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp
from sympy.polys.ring_series import rs_mul, rs_series_inversion, rs_trunc

from thresholdnet.symbolic.exact import alpha, beta_c, f, x_c

t, A, S = sp.symbols("t A S")
LAST = 8  # the highest derivative of the density in the Taylor polynomial


def parameter_map(
    F: Callable[[Any], Any], a: Any, s: Any, beta: Any, alpha: Any
) -> tuple[Any, Any]:
    """The stimulus and the coupling at which the fields a + s and a - s are an equilibrium."""
    high, low = F(a + s), F(a - s)
    return (a - beta * (high + low) / 2) / alpha, (1 - 2 * s / (beta * (high - low))) / 2


@dataclass(frozen=True)
class Germ:
    """A power series in t whose terms below t^known are exact, for every smooth F."""

    series: Any
    known: int

    @property
    def order(self) -> int:
        return int(min((monomial[0] for monomial in self.series.monoms()), default=self.known))

    def __add__(self, other: "Germ") -> "Germ":
        return _germ(self.series + other.series, min(self.known, other.known))

    def __neg__(self) -> "Germ":
        return Germ(-self.series, self.known)

    def __mul__(self, other: "Germ") -> "Germ":
        known = min(self.known + other.order, other.known + self.order)
        return Germ(rs_mul(self.series, other.series, self.series.ring.gens[0], known), known)

    def diff(self, variable: sp.Symbol) -> "Germ":
        return Germ(self.series.diff(self.series.ring(variable)), self.known)

    def coefficient(self, n: int) -> sp.Expr:
        if n >= self.known:
            raise ValueError(f"t^{n} is beyond the Taylor polynomial")
        part = self.series.coeff_wrt(0, n).as_expr()
        return sp.expand(part.xreplace(_MEANINGS))

    def below(self, n: int) -> sp.Expr:
        return sp.Add(*(self.coefficient(k) * t**k for k in range(n)))

    @property
    def next_order(self) -> int:
        return next(n for n in range(self.order + 1, self.known + 1) if self.coefficient(n) != 0)

    @property
    def leading(self) -> sp.Expr:
        return self.coefficient(self.order)


def _germ(series: Any, known: int) -> Germ:
    return Germ(rs_trunc(series, series.ring.gens[0], known), known)


# The ring has no inverses, so its variables stand for these.
_MEANINGS = {
    sp.Symbol("p"): 1 / beta_c,
    sp.Symbol("q"): 1 / alpha,
    sp.Symbol("X"): beta_c * x_c,
    **{sp.Symbol(f"g{k}"): beta_c * f(k) for k in range(2, LAST + 1)},
}


@dataclass(frozen=True)
class Blowup:
    """U is less u_c. Phi is the Jacobian determinant of (U, E) by (A, S)."""

    M: Germ
    D_over_s: Germ
    U: Germ
    E: Germ
    Phi: Germ

    def along_kernel(self, g: Germ) -> Germ:
        """The derivative along the vector field k = (E_S, -E_A)."""
        return self.E.diff(S) * g.diff(A) + -self.E.diff(A) * g.diff(S)

    def frozen_second(self, g: Germ) -> Germ:
        """The Hessian of g on the vector k, which is held fixed."""
        k_A, k_S = self.E.diff(S), -self.E.diff(A)
        return k_A * self.along_kernel(g.diff(A)) + k_S * self.along_kernel(g.diff(S))


@cache
def blowup() -> Blowup:
    """From the Taylor polynomial of F at a point where f = 1/beta_c and f' = 0."""
    _, t_, A_, S_, p, q, X, *g = sp.ring([t, A, S, *_MEANINGS], sp.QQ)
    known = LAST + 2

    def scaled_F(z: Any) -> Any:
        """beta_c F(z_c + z)."""
        tail = sum(c * z ** (k + 1) / int(sp.factorial(k + 1)) for k, c in enumerate(g, 2))
        return rs_trunc(X + z + tail, t_, known)

    a, s, b = t_**2 * A_, t_ * S_, 1 + p * t_**2
    high, low = scaled_F(a + s), scaled_F(a - s)
    M, D_over_s = (high + low) / 2, (high - low).exquo(2 * s)
    U = _germ(q * (a - b * M + X), known)
    E = _germ((1 - rs_series_inversion(b * D_over_s, t_, known - 1)) / 2, known - 1)
    Phi = U.diff(A) * E.diff(S) + -U.diff(S) * E.diff(A)
    return Blowup(Germ(p * M, known), Germ(p * D_over_s, known - 1), U, E, Phi)


def whitney_terms() -> list[tuple[int, sp.Expr]]:
    """The power of t and the leading coefficient, in A and S, of the genericity term: with the
    kernel as a vector field, and with it held fixed."""
    germs = blowup()
    field = germs.along_kernel(germs.along_kernel(germs.Phi))
    return [(germ.order, germ.leading) for germ in (field, germs.frozen_second(germs.Phi))]
