"""One cusp problem with exact data, and the quantities that are reported for its solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import arb, ctx

from thresholdnet.cusps.equations import Pair, parameters
from thresholdnet.cusps.reduction import reduce
from thresholdnet.laws import Mode
from thresholdnet.laws.balls import BALLS

Values = dict[str, Any]


@dataclass(frozen=True)
class Problem:
    """One of `beta` and `excess` is given. The reported eps is `scale` times that of two blocks."""

    mode: Mode
    beta: sp.Rational | None = None
    excess: sp.Rational | None = None
    asymmetry: sp.Rational = sp.S.Zero
    alpha: sp.Rational = sp.S.One
    scale: sp.Rational = sp.S.One

    def constants(self) -> Values:
        """The data and the scalar cusp, as balls at the current precision."""
        z_c, x_c, height = _at_mode(self.mode, ctx.prec)
        beta_c, alpha = 1 / height, BALLS.constant(self.alpha)
        if self.beta is None:
            excess = BALLS.constant(self.excess)
            beta = beta_c * (1 + excess)
        else:
            beta = BALLS.constant(self.beta)
            excess = beta * height - 1
        return {
            "z_c": z_c,
            "x_c": x_c,
            "beta_c": beta_c,
            "u_c": (z_c - beta_c * x_c) / alpha,
            "beta": beta,
            "excess": excess,
            "K": BALLS.constant(self.asymmetry),
            "alpha": alpha,
            "scale": BALLS.constant(self.scale),
        }


@lru_cache(maxsize=64)
def _at_mode(mode: Mode, precision: int) -> tuple[arb, ...]:
    """z_c, F and f. The precision only keys the cache."""
    z_c = mode.ball()
    return z_c, *mode.law.jet(z_c, 1)


def measure(z: Pair, jets: Sequence[Pair], known: Values, sqrt: Callable[[Any], Any]) -> Values:
    """Everything that is reported about the cusp with fields z."""
    beta, K, alpha = known["beta"], known["K"], known["alpha"]
    x = [jet[0] for jet in jets]
    u, eps = parameters(z, x, beta, K, alpha)
    reduction = reduce(jets, beta, eps, K, alpha, sqrt)
    return {
        "eps": eps * known["scale"],
        "u": u,
        "x1": x[0],
        "x2": x[1],
        "z1": z[0],
        "z2": z[1],
        "contrast": x[0] - x[1],
        "u_shift": u - known["u_c"],
        "cubic": reduction.cubic,
        "unfolding": reduction.unfolding / known["scale"],
        "other_eigenvalue": reduction.other_eigenvalue,
    }
