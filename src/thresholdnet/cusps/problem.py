"""One cusp problem with exact data, and the quantities that are reported for its solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import ctx
from mpmath import mp

from thresholdnet.cusps.equations import Pair, parameters
from thresholdnet.cusps.reduction import reduce
from thresholdnet.laws import Mode
from thresholdnet.laws.balls import BALLS, to_mpf
from thresholdnet.laws.evaluate import Arithmetic

Values = dict[str, Any]


@dataclass(frozen=True)
class Problem:
    """Exactly one of `beta` and `excess` is given."""

    mode: Mode
    beta: sp.Rational | None = None
    excess: sp.Rational | None = None
    asymmetry: sp.Rational = sp.S.Zero
    alpha: sp.Rational = sp.S.One

    def constants(self, arithmetic: Arithmetic) -> Values:
        """The data and the scalar cusp, in Arb or in mpmath, at the current precision."""
        z_c, x_c, height = _at_mode(self.mode, arithmetic, ctx.prec, mp.prec)
        beta_c, alpha = 1 / height, arithmetic.constant(self.alpha)
        if self.beta is None:
            excess = arithmetic.constant(self.excess)
            beta = beta_c * (1 + excess)
        else:
            beta = arithmetic.constant(self.beta)
            excess = beta * height - 1
        return {
            "z_c": z_c,
            "x_c": x_c,
            "beta_c": beta_c,
            "u_c": (z_c - beta_c * x_c) / alpha,
            "beta": beta,
            "excess": excess,
            "K": arithmetic.constant(self.asymmetry),
            "alpha": alpha,
        }


@lru_cache(maxsize=64)
def _at_mode(mode: Mode, arithmetic: Arithmetic, *precisions: int) -> tuple[Any, ...]:
    """z_c, F and f. The precisions only key the cache."""
    z_c = mode.ball() if arithmetic is BALLS else to_mpf(mode.ball())
    return z_c, *mode.law.jet(z_c, 1)


def measure(z: Pair, jets: Sequence[Pair], known: Values, sqrt: Callable[[Any], Any]) -> Values:
    """Everything that is reported about the cusp with fields z."""
    beta, K, alpha = known["beta"], known["K"], known["alpha"]
    x = [jet[0] for jet in jets]
    u, eps = parameters(z, x, beta, K, alpha)
    reduction = reduce(jets, beta, eps, K, alpha, sqrt)
    return {
        "eps": eps,
        "u": u,
        "x1": x[0],
        "x2": x[1],
        "z1": z[0],
        "z2": z[1],
        "contrast": x[0] - x[1],
        "u_shift": u - known["u_c"],
        "cubic": reduction.cubic,
        "unfolding": reduction.unfolding,
        "other_eigenvalue": reduction.other_eigenvalue,
    }
