"""Cusps of gamma(4, 0.8) by `mpmath.findroot` on the two equations of Appendix A.

The unknowns are those of the paper's blow-up, and the equations are divided by s^5 and s^8, so that
all are of order one. The first start is the leading order, and each later one the previous point.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from mpmath import mp

SHAPE, SCALE = 4, "0.8"
GUARD = 15  # digits, for the cancellation in the equations near onset


def cusp(beta: str, digits: int) -> list[dict[str, Any]]:
    with mp.workdps(digits + GUARD):
        return cusp_curve([mp.mpf(beta) * _density(_mode()) - 1], digits)


def cusp_curve(excesses: Sequence[Any], digits: int) -> list[dict[str, Any]]:
    """Return eps, u, x1 and x2 at each of a rising sequence of excesses."""
    with mp.workdps(digits + GUARD):
        z_c, points = _mode(), []
        beta_c, f2, f3 = 1 / _density(z_c), mp.diff(_density, z_c, 2), mp.diff(_density, z_c, 3)
        S = mp.sqrt(-2 / f2) / beta_c
        A = -f3 / (8 * f2) * S**2
        for excess in excesses:
            delta = beta_c * mp.mpf(excess)
            t, beta = mp.sqrt(delta), beta_c + delta
            equations = partial(_equations, z_c, t, beta)
            A, S = mp.findroot(equations, (A, S), tol=mp.mpf(10) ** -(digits + 2), maxsteps=30)
            points.append(_parameters(z_c + delta * A, t * S, beta))
        return points


def _mode() -> Any:
    return (SHAPE - 1) * mp.mpf(SCALE)


def _density(z: Any) -> Any:
    scale = mp.mpf(SCALE)
    return (z / scale) ** (SHAPE - 1) * mp.exp(-z / scale) / (scale * mp.factorial(SHAPE - 1))


def _law(z: Any) -> tuple[Any, Any, Any]:
    """Return F, f and f'."""
    scale, f = mp.mpf(SCALE), _density(z)
    return mp.gammainc(SHAPE, 0, z / scale, regularized=True), f, f * ((SHAPE - 1) / z - 1 / scale)


def _equations(z_c: Any, t: Any, beta: Any, mean: Any, half: Any) -> tuple[Any, Any]:
    a, s = z_c + t**2 * mean, t * half
    pairs = zip(_law(a + s), _law(a - s), strict=True)
    (_, D), (A, C), (P, Q) = (((high + low) / 2, (high - low) / 2) for high, low in pairs)
    G, H = D - s * A, 1 - beta * A
    R_a = 2 * beta * s * C * Q + beta * P * G - H * (C - s * P)
    R_s = beta * C**2 + 2 * beta * s * C * P + beta * Q * G + H * s * Q
    return (beta * s * C**2 - H * G) / s**5, (G * R_a + s * C * R_s) / s**8


def _parameters(a: Any, s: Any, beta: Any) -> dict[str, Any]:
    x1, x2 = _law(a + s)[0], _law(a - s)[0]
    eps, u = 0.5 - s / (beta * (x1 - x2)), a - beta * (x1 + x2) / 2
    return {"eps": eps, "u": u, "x1": x1, "x2": x2}
