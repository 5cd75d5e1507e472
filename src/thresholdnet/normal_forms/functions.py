"""The functions that a field may hold, where each is smooth, and their values on balls.

A function that is not listed here is refused at a point.
"""

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import arb

from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.evaluation.tree_walk import Arithmetic
from thresholdnet.laws.families.special import owens_t, regularized_gamma

_ENTIRE = ("exp", "sin", "cos", "atan", "sinh", "cosh", "tanh", "sech", "asinh", "erf", "erfc")

# For each function, the one argument that may vary. Then a formula in that argument, such that the
# function is real and analytic wherever the formula is positive.
SMOOTH: dict[Any, tuple[int, Callable[[sp.Expr], sp.Expr]]] = {
    **{getattr(sp, name): (0, lambda _: sp.S.One) for name in _ENTIRE},
    **dict.fromkeys((sp.asin, sp.acos, sp.atanh), (0, lambda z: 1 - z**2)),
    **dict.fromkeys((sp.tan, sp.sec), (0, lambda z: sp.cos(z) ** 2)),
    **dict.fromkeys((sp.cot, sp.csc), (0, lambda z: sp.sin(z) ** 2)),
    **dict.fromkeys((sp.coth, sp.csch), (0, lambda z: z**2)),
    **dict.fromkeys((sp.lowergamma, sp.uppergamma, sp.besselj, sp.besseli), (1, lambda z: z)),
    regularized_gamma: (1, lambda z: z),
    sp.log: (0, lambda z: z),
    sp.acosh: (0, lambda z: z - 1),
    sp.betainc_regularized: (3, lambda z: z * (1 - z)),
    owens_t: (0, lambda _: sp.S.One),
}


def _lower_gamma(k: arb, x: arb) -> arb:
    share: arb = BALLS.functions["regularized_gamma"](k, x)
    return share * k.gamma()


def _beta_between(a: arb, b: arb, low: arb, high: arb) -> arb:
    def up_to(x: arb) -> arb:
        return x if x == 0 else BALLS.functions["regularized_beta"](a, b, x / (1 - x))

    return up_to(high) - up_to(low)


_BY_ARB = (
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "tan", "cot", "sec", "csc"),
    *("acos", "acosh", "atanh", "gamma"),
)

FIELD_BALLS = Arithmetic(
    BALLS.rational,
    BALLS.pi,
    {
        **BALLS.functions,
        **{name: getattr(arb, name) for name in _BY_ARB},
        "lowergamma": _lower_gamma,
        "uppergamma": lambda k, x: x.gamma_upper(k),
        "besselj": lambda nu, x: x.bessel_j(nu),
        "besseli": lambda nu, x: x.bessel_i(nu),
        "beta": lambda a, b: a.gamma() * b.gamma() / (a + b).gamma(),
        "betainc_regularized": _beta_between,
    },
)
