"""NumPy, mpmath and exact arithmetic for formulas. The last two also take a Series."""

from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp
from mpmath import mp
from scipy import special

from thresholdnet.laws.evaluate import Arithmetic
from thresholdnet.series import Series


def _on_series(module: Any) -> dict[str, Callable[..., Any]]:
    """The elementary functions of `module`, extended to series by the chain rule."""

    def exp(x: Any) -> Any:
        return x.exp(module.exp(x[0])) if isinstance(x, Series) else module.exp(x)

    def reciprocal(x: Any) -> Any:
        return x.reciprocal() if isinstance(x, Series) else 1 / x

    def chain(g: Callable[[Any], Any], slope: Callable[[Any], Any]) -> Callable[[Any], Any]:
        return lambda x: (
            (slope(x) * x.derivative()).integral(g(x[0])) if isinstance(x, Series) else g(x)
        )

    return {
        "exp": exp,
        "reciprocal": reciprocal,
        "log": chain(module.log, reciprocal),
        "atan": chain(module.atan, lambda x: reciprocal(x * x + 1)),
        "erf": chain(module.erf, lambda x: exp(-x * x) * (2 / module.sqrt(module.pi))),
        "loggamma": module.loggamma,
    }


def _regularized_gamma(k: Any, x: Any) -> Any:
    # Kummer's series has positive terms, and converges for shapes where gammainc gives up.
    series = mp.hyp1f1(1, k + 1, x, maxterms=10**7)
    return mp.exp(k * mp.log(x) - x - mp.loggamma(k + 1)) * series


MPMATH = Arithmetic(
    rational=lambda p, q: mp.mpf(p) / q,
    pi=lambda: +mp.pi,
    functions={**_on_series(mp), "regularized_gamma": _regularized_gamma},
)

EXACT = Arithmetic(
    rational=sp.Rational,
    pi=lambda: sp.pi,
    functions={
        **_on_series(sp),
        "loggamma": lambda k: sp.log(sp.gamma(k)),
        "regularized_gamma": lambda k, x: sp.lowergamma(k, x) / sp.gamma(k),
    },
)

NUMPY = Arithmetic(
    rational=lambda p, q: np.float64(mp.mpf(p) / q),
    pi=lambda: np.pi,
    functions={
        "exp": np.exp,
        "reciprocal": lambda x: 1 / x,
        "log": np.log,
        "atan": np.arctan,
        "erf": special.erf,
        "loggamma": special.gammaln,
        "regularized_gamma": special.gammainc,
    },
)
