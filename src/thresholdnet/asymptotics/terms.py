"""Which terms an expansion has. With p = 2P, they are in powers of t = delta^(1/p)."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from thresholdnet.asymptotics.curve import length

Coefficients = dict[str, list[Any]]  # for each quantity, in the order of its powers

MAIN = ("eps", "contrast", "u")
REDUCED = ("R1", "R2")
QUANTITIES = (*MAIN, "A", "S", "x1", "x2", *REDUCED)
DIVIDED = {"A": 2, "S": 1}  # the powers of t by which these two are divided


@dataclass(frozen=True)
class Request:
    """The first `order` terms of each of `names`. The user's eps is `scale` times that of two
    blocks, and p is the order of the density's first nonzero derivative at its mode."""

    order: int
    asymmetry: sp.Rational
    p: int = 2
    names: tuple[str, ...] = MAIN
    scale: sp.Rational = sp.S.One
    in_w: bool = False  # whether the powers are of w = delta / beta, in place of delta

    @property
    def symmetric(self) -> bool:
        return bool(self.asymmetry == 0)

    @property
    def last(self) -> int:
        """The highest derivative of the density that the terms can hold."""
        return length(self.order, self.symmetric, self.names) + self.p - 1

    @property
    def curve(self) -> list[str]:
        """The names that are series along the curve of cusps."""
        return [name for name in self.names if name not in REDUCED]

    def indices(self, name: str) -> range:
        """Return a quantity's powers of t, before the division in A = (a - z_c)/t^2, S = s/t."""
        step = 2 if self.symmetric and name not in ("x1", "x2") else 1
        first = {"eps": self.p, "u": self.p, "contrast": 1, "S": 1, "A": step}.get(name, 0)
        return range(first, first + step * self.order, step)

    def powers(self, name: str) -> list[sp.Rational]:
        """Return the power of the variable in each term."""
        return [sp.Rational(j - DIVIDED.get(name, 0), self.p) for j in self.indices(name)]


def factors_of(scale: Any, length: Any, height: Any, alpha: Any) -> dict[str, Any]:
    """Return the factor that turns each series of the curve into its quantity."""
    activities = dict.fromkeys(("contrast", "x1", "x2"), length * height)
    return {"eps": scale, "u": length / alpha, "A": length, "S": length, **activities}


def with_offsets(
    found: Coefficients, request: Request, x_c: Any, beta_c: Any, alpha: Any
) -> Coefficients:
    """Add the terms in x_c, which the curve leaves out. For u the term is -x_c delta / alpha, and
    delta is beta_c (w + w^2 + ...)."""
    for name in {"x1", "x2"} & found.keys():
        found[name][0] += x_c
    for k, power in enumerate(request.powers("u") if "u" in found else ()):
        if power == 1 or (request.in_w and power.is_Integer):
            found["u"][k] -= x_c * (beta_c if request.in_w else 1) / alpha
    return found
