"""The general expansion from the equations of Appendix A, on SymPy's ring series.

With c = beta_c f2 and g_k = f_k / f2, every series is a polynomial over the rationals. The fold
equation gives b = beta / beta_c, and the cusp equation gives a - z_c as a series in s, one term at
a time. A reversion then passes from s^2 to y = -2 delta / (beta_c^2 f2).
"""

from math import factorial
from typing import Any

import sympy as sp
from sympy.polys.ring_series import (
    rs_mul,
    rs_nth_root,
    rs_series_inversion,
    rs_series_reversion,
    rs_subs,
    rs_trunc,
)


def expand(order: int) -> dict[str, list[sp.Expr]]:
    """Return the first `order` coefficients of eps_c, of x1 - x2 and of u - u_c."""
    ring, s, y, c, *_ = sp.ring(["s", "y", "c", *(f"g{k}" for k in range(3, 2 * order + 1))], sp.QQ)
    a, n = _mean_field(ring, order), 2 * order + 1
    M, D, A, C, _, _ = _halves(a, n + 1)
    b, mean = _fold(D, A, C, n), D.exquo(s)
    eps = (1 - rs_series_inversion(rs_mul(b, mean, s, n), s, n)) / 2
    u = a - rs_mul(b, M, s, n)

    square = rs_series_reversion(_in_square((2 - 2 * b).exquo(c)), s, order + 1, y)
    eps, mean, u = (rs_subs(_in_square(x), {s: square}, y, order + 1) for x in (eps, mean, u))
    contrast = 2 * rs_mul(mean, rs_nth_root(square.exquo(y), 2, y, order), y, order)
    return _in_delta(eps, contrast, u, order)


def _halves(a: Any, n: int) -> list[Any]:
    """Return beta_c times M - x_c, D, A, C, P and Q, below s^n, by parity, as a is even."""
    ring = a.ring
    s, _, c, *g = ring.gens
    powers = [ring.one]
    for _ in range(n - 1):
        powers.append(rs_mul(powers[-1], a + s, s, n))
    halves = []
    for shift, total in ((1, a + s), (0, ring.one), (-1, ring.zero)):  # F, f and f'
        for k, g_k in enumerate([1, *g][: n - 2 - shift], 2):
            total = total + powers[k + shift] * (c * g_k / factorial(k + shift))
        even = ring({m: x for m, x in total.items() if m[0] % 2 == 0})
        halves += [even, total - even]
    return halves


def _fold(D: Any, A: Any, C: Any, n: int) -> Any:
    """Return b below s^n, from 1/b = A + s C^2 / (D - s A)."""
    s, _, c, *_ = D.ring.gens
    top, bottom = (x.exquo(c * s**3) for x in (s * rs_mul(C, C, s, n + 2), D - s * A))
    quotient = rs_mul(top, rs_series_inversion(bottom, s, max(n - 4, 1)), s, n)
    return rs_series_inversion(rs_trunc(A + quotient, s, n), s, n)


def _residual(a: Any, k: int) -> Any:
    """Return the term of the cusp equation that the coefficient of s^(2k) in a enters first."""
    s, n = a.ring.gens[0], 2 * k + 1

    def mul(x: Any, y: Any, extra: int) -> Any:
        return rs_mul(x, y, s, n + extra)

    _, D, A, C, P, Q = _halves(a, n + 1)
    b, G = _fold(D, A, C, n), D - s * A
    H = 1 - mul(b, A, 0)
    R_a = mul(b, mul(2 * s * C, Q, 3) + mul(P, G, 3), 3) - mul(H, C - s * P, 3)
    R_s = mul(b, mul(C, C + 2 * s * P, 2) + mul(Q, G, 2), 2) + mul(H, s * Q, 2)
    return (mul(G, R_a, 6) + mul(s * C, R_s, 6)).coeff_wrt(s, n + 5)


def _mean_field(ring: Any, order: int) -> Any:
    s, a = ring.gens[0], ring.zero
    slope = _residual(s**2, 1) - _residual(a, 1)
    for k in range(1, order):
        a = a - _residual(a, k).exquo(slope) * s ** (2 * k)
    return a


def _in_square(even: Any) -> Any:
    """Write s for s^2."""
    return even.ring({(m[0] // 2, *m[1:]): x for m, x in even.items()})


def _in_delta(eps: Any, contrast: Any, u: Any, order: int) -> dict[str, list[sp.Expr]]:
    alpha, beta_c, x_c = sp.symbols("alpha beta_c x_c")
    f2, *higher = sp.symbols(f"f2:{2 * order + 1}")
    y = -2 / (beta_c**2 * f2)

    def coefficients(series: Any, first: int, unit: sp.Expr) -> list[sp.Expr]:
        meanings = (1, y, beta_c * f2, *(f / f2 for f in higher))
        terms: list[list[sp.Expr]] = [[] for _ in range(order + 1)]
        for monomial, x in series.items():
            powers = (meaning**e for meaning, e in zip(meanings, monomial, strict=True) if e)
            terms[monomial[1]].append(sp.Mul(sp.QQ.to_sympy(x), unit, *powers))
        return [sp.Add(*summands) for summands in terms[first : first + order]]

    shift = coefficients(u, 1, 1 / alpha)
    return {
        "eps": coefficients(eps, 1, sp.S.One),
        "contrast": coefficients(contrast, 0, sp.sqrt(-2 / f2) / beta_c**2),
        "u": [shift[0] - x_c / alpha, *shift[1:]],
    }
