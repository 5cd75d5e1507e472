"""One cusp problem with exact data, and the quantities that are reported for its solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import arb, ctx

from thresholdnet.laws import Mode
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.cusp_equations import Pair, parameters
from thresholdnet.model.cusp_reduction import reduce

Values = dict[str, Any]

SCALAR_VALUES = ("z_c", "x_c", "beta_c", "u_c")
CUSP_VALUES = (  # the first six are printed
    *("eps", "u", "x1", "x2", "cubic", "unfolding"),
    *("contrast", "u_shift", "z1", "z2", "other_eigenvalue"),
)


@dataclass(frozen=True)
class CuspProblem:
    """A cusp problem with exact data, and one of `beta` and `excess`. The reported eps is `scale`
    times that of two blocks."""

    mode: Mode
    beta: sp.Rational | None = None
    excess: sp.Rational | None = None
    asymmetry: sp.Rational = sp.S.Zero
    alpha: sp.Rational = sp.S.One
    scale: sp.Rational = sp.S.One

    def constants(self) -> Values:
        """Return the data and the scalar cusp, as balls at the current precision."""
        height, known = _fixed(self.mode, self.asymmetry, self.alpha, self.scale, ctx.prec)
        if self.beta is None:
            excess = BALLS.constant(self.excess)
            return known | {"beta": known["beta_c"] * (1 + excess), "excess": excess}
        beta = BALLS.constant(self.beta)
        return known | {"beta": beta, "excess": beta * height - 1}


@lru_cache(maxsize=64)
def _fixed(
    mode: Mode, K: sp.Rational, alpha: sp.Rational, scale: sp.Rational, precision: int
) -> tuple[arb, Values]:
    """Return f at the mode, and the constants of a branch. The precision only keys the cache."""
    z_c = mode.ball()
    x_c, height = mode.law.jet(z_c, 1)
    data = {k: BALLS.constant(x) for k, x in {"K": K, "alpha": alpha, "scale": scale}.items()}
    u_c = (z_c - x_c / height) / data["alpha"]
    return height, data | {"z_c": z_c, "x_c": x_c, "beta_c": 1 / height, "u_c": u_c}


def measure(z: Pair, jets: Sequence[Pair], known: Values, sqrt: Callable[[Any], Any]) -> Values:
    """Return everything that is reported about the cusp with fields z."""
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
