"""NumPy, mpmath and exact arithmetic for formulas. The last two also take a Series."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
import sympy as sp
from flint import ctx
from mpmath import mp

from thresholdnet.laws.evaluation.balls import BALLS, from_mpf, to_mpf
from thresholdnet.laws.evaluation.tree_walk import Arithmetic
from thresholdnet.laws.families.special import owens_t
from thresholdnet.series import Series


def _on_series(
    module: Any, half: Any, invert: Callable[[Any], Any]
) -> dict[str, Callable[..., Any]]:
    """Return the elementary functions of `module`, extended to series by the chain rule."""

    def exp(x: Any) -> Any:
        return x.exp(module.exp(x[0])) if isinstance(x, Series) else module.exp(x)

    def reciprocal(x: Any) -> Any:
        return x.reciprocal(invert(x[0])) if isinstance(x, Series) else invert(x)

    def chain(g: Callable[[Any], Any], slope: Callable[[Any], Any]) -> Callable[[Any], Any]:
        return lambda x: (
            (slope(x) * x.derivative()).integral(g(x[0])) if isinstance(x, Series) else g(x)
        )

    log = chain(module.log, reciprocal)

    def power(x: Any, y: Any) -> Any:
        if not isinstance(x, Series):
            return x**y
        return (reciprocal(x) * x.derivative() * y).integral(0 * y).exp(x[0] ** y)

    def waves(x: Any) -> tuple[Any, Any]:
        if isinstance(x, Series):
            return x.sin_cos(module.sin(x[0]), module.cos(x[0]))
        return module.sin(x), module.cos(x)

    def bell(x: Any) -> Any:
        return exp(-x * x) * (2 / module.sqrt(module.pi))

    return {
        "exp": exp,
        "power": power,
        "sin": lambda x: waves(x)[0],
        "cos": lambda x: waves(x)[1],
        "asin": chain(module.asin, lambda x: reciprocal(power(1 - x * x, half))),
        "asinh": chain(module.asinh, lambda x: reciprocal(power(1 + x * x, half))),
        "reciprocal": reciprocal,
        "log": log,
        "atan": chain(module.atan, lambda x: reciprocal(x * x + 1)),
        "erf": chain(module.erf, bell),
        "erfc": chain(module.erfc, lambda x: -bell(x)),
        "loggamma": module.loggamma,
    }


def _regularized_gamma(k: Any, x: Any) -> Any:
    # Kummer's series has positive terms, and converges for shapes where gammainc gives up.
    series = mp.hyp1f1(1, k + 1, x, maxterms=10**7)
    return mp.exp(k * mp.log(x) - x - mp.loggamma(k + 1)) * series


def _from_balls(name: str) -> Callable[..., Any]:
    """Return an mpmath version of an Arb function, for one that mpmath lacks or is slow at."""

    def function(*xs: Any) -> Any:
        with ctx.workprec(mp.prec + 64):
            return +to_mpf(BALLS.functions[name](*map(from_mpf, xs)))

    return function


def _exact_reciprocal(x: sp.Expr) -> sp.Expr:
    """Return 1/x with no square root left in a numeric denominator, where sums would swell."""
    return sp.radsimp(1 / x, symbolic=False) if x.is_Add and x.is_number else 1 / x


def _exact_beta(a: sp.Expr, b: sp.Expr, odds: sp.Expr) -> sp.Expr:
    x = odds / (1 + odds)
    if a == b and odds == 1:
        return sp.S.Half
    if a.is_Integer and b.is_Integer and a + b < 200:
        n = a + b - 1
        return sp.Add(*(sp.binomial(n, k) * x**k * (1 - x) ** (n - k) for k in range(a, n + 1)))
    return sp.betainc_regularized(a, b, 0, x)


@cache
def _special() -> Any:
    """Import scipy.special on demand. It is slow to import, and many commands need no floats."""
    return import_module("scipy.special")


def _float_gamma(k: float, x: Any) -> Any:
    """Return P(k, x) in floats. For a small whole k and many points it uses a Poisson sum, which is
    quicker, wherever that does not cancel."""
    if x.size < 500 or k not in range(1, 21):
        return _special().gammainc(k, x)
    total: Any = 1.0
    for j in range(int(k) - 1, 0, -1):
        total = 1 + total * x * (1 / j)
    values = 1 - np.exp(-x) * total
    small = ~(values > 0.01)
    values[small] = _special().gammainc(k, x[small])
    return values


def _float_beta(a: float, b: float, odds: Any) -> Any:
    upper = odds > (a + 1) / (b + 1)
    x = 1 / (1 + np.where(upper, odds, 1 / odds))
    tail = _special().betainc(np.where(upper, b, a), np.where(upper, a, b), x)
    return np.where(upper, 1 - tail, tail)


MPMATH = Arithmetic(
    rational=lambda p, q: mp.mpf(p) / q,
    pi=lambda: +mp.pi,
    functions={
        **_on_series(mp, mp.mpf(0.5), lambda x: 1 / x),
        "regularized_gamma": _regularized_gamma,
        **{name: _from_balls(name) for name in ("regularized_beta", "owens_t")},
    },
)

EXACT = Arithmetic(
    rational=sp.Rational,
    pi=lambda: sp.pi,
    functions={
        **_on_series(sp, sp.S.Half, _exact_reciprocal),
        "regularized_beta": _exact_beta,
        "owens_t": owens_t,
        "loggamma": lambda k: sp.log(sp.gamma(k)),
        "regularized_gamma": lambda k, x: sp.lowergamma(k, x) / sp.gamma(k),
    },
)

NUMPY = Arithmetic(
    rational=lambda p, q: np.float64(mp.mpf(p) / q),
    pi=lambda: np.pi,
    functions={
        "exp": np.exp,
        "expm1": np.expm1,
        "reciprocal": lambda x: 1 / x,
        "log": np.log,
        "atan": np.arctan,
        "power": np.power,
        "sin": np.sin,
        "cos": np.cos,
        "asin": np.arcsin,
        "asinh": np.arcsinh,
        "erf": lambda x: _special().erf(x),
        "erfc": lambda x: _special().erfc(x),
        "loggamma": lambda x: _special().gammaln(x),
        "regularized_gamma": _float_gamma,
        "regularized_beta": _float_beta,
        "owens_t": lambda h, a: _special().owens_t(h, a),
    },
)
