"""The curve of cusps as power series, over any coefficient ring.

Write the density as f(z_c + z) = f(z_c) (1 - theta phi(z)), with phi(z) the sum of g[k] z^k / k!
and g[2] = 1, and the two fields as z_c + s (r +- 1). The cusp equation of `cusps.equations` is then
free of beta, theta and f(z_c), and fixes r as a series in s. Every quantity, beta included, is
explicit along that curve, so one series reversion gives the expansion in beta.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from thresholdnet.series import Series, Tidy, untouched


@dataclass(frozen=True)
class Ring:
    """The coefficients: they hold the asymmetry K, and the root r at which the curve begins."""

    K: Any
    r: Any
    one: Any
    invert: Callable[[Any], Any] = lambda x: 1 / x  # only ever applied to functions of K and r
    tidy: Tidy = untouched
    symmetric: bool = False


@dataclass(frozen=True)
class Expanded:
    """Coefficients of the powers of v, which has the sign of s; v^2 = inverse_psi excess/theta."""

    eps: list[Any]
    contrast: list[Any]  # of beta_c (x1 - x2)
    u: list[Any]  # of alpha (u - u_c) + x_c delta
    inverse_psi: Any


@dataclass(frozen=True)
class _Fields:
    """At each field: phi'/s, the integral of phi over s^3, and (phi - its mean between)/s^2."""

    slope: list[Series]
    area: list[Series]
    gap: list[Series]

    def cusp_equation(self, K: Any) -> Any:
        (d1, d2), (p1, p2) = self.slope, self.gap
        return (p2 * p2 * p2 * d1) * (1 - K) + (p1 * p1 * p1 * d2) * (1 + K)


def _fields(r: Series, g: Mapping[int, Any]) -> _Fields:
    n = len(r)
    sums = []
    for rho in (r + 1, r - 1):
        powers = [rho, rho]  # rho^j / j! is at index j, as far as any term needs it
        for j in range(2, n + 3):
            powers.append(powers[-1].cut(min(n, n + 3 - j)) * rho / j)
        sums.append([_sum(powers, g, n, offset) for offset in (-1, 0, 1)])
    slope, value, area = (list(pair) for pair in zip(*sums, strict=True))
    mean = (area[0] - area[1]) / 2
    return _Fields(slope, area, [phi - mean for phi in value])


def _sum(powers: list[Series], g: Mapping[int, Any], n: int, offset: int) -> Series:
    """The sum over k of g[k] s^(k-2) powers[k + offset]."""
    total = powers[2 + offset]
    for k in range(3, n + 2):
        if k in g:
            total = total + (powers[k + offset].cut(n + 2 - k) * g[k]).shifted(k - 2)
    return total


def leading_equation(r: Any, K: Any) -> Any:
    """The cusp equation at s = 0, where only the curvature of the density is left."""
    return _fields(Series([r]), {}).cusp_equation(K)[0]


def expand_curve(ring: Ring, theta: Any, g: Mapping[int, Any], order: int) -> Expanded:
    """The first `order` terms of each quantity. `g` holds g[3] to g[length(...) + 1]."""
    n = length(order, ring.symmetric)
    K, one = ring.K, ring.one
    r = _solve(ring, g, n)
    fields = _fields(r, g)
    (p1, p2), (area1, area2) = fields.gap, fields.area
    mean = (area1 - area2) / 2
    weighted = (p2 * (1 - K) + p1 * (1 + K)) / 2
    h = p1 * p2 * weighted.reciprocal(ring.invert(weighted[0]))
    psi = mean + h
    mu = 1 - (mean * theta).shifted(2)  # the mean density between the fields, over f(z_c)
    b = (1 - (psi * theta).shifted(2)).reciprocal(one)  # beta / beta_c

    eps = (h * mu.reciprocal(one) * theta / 2).shifted(2)
    contrast = (2 * mu).shifted(1)
    excess = Series(b.c[2:], ring.tidy)  # over s^2
    u = (excess * (mu * K - r) + b * ((area1 + area2) * theta / 2) - mean * theta * K).shifted(3)

    inverse_psi = ring.invert(psi[0])
    v_over_s_squared = psi * b * inverse_psi
    in_v = _revert([eps, contrast, u], v_over_s_squared, one)
    return Expanded(in_v[0], in_v[1], in_v[2], inverse_psi)


def length(order: int, symmetric: bool) -> int:
    """How many powers of s make `order` terms. Symmetric coupling skips every other one."""
    return 2 * order - 1 if symmetric else order


def _solve(ring: Ring, g: Mapping[int, Any], n: int) -> Series:
    """r(s), one coefficient at a time: each enters its own order of the equation linearly."""
    zero = 0 * ring.one
    slope = _fields(Series([ring.r, ring.one], ring.tidy), {}).cusp_equation(ring.K)[1]
    inverse = ring.invert(slope)
    r = Series([ring.r], ring.tidy)
    for k in range(1, n):
        r = r.like([*r.c, zero])
        if k % 2 or not ring.symmetric:  # by exchange symmetry, r is odd in s
            r = r.like([*r.c[:k], -inverse * _fields(r, g).cusp_equation(ring.K)[k]])
    return r


def _revert(quantities: list[Series], square: Series, one: Any) -> list[list[Any]]:
    """Each quantity as a series in v = s sqrt(square(s)), by Lagrange's inversion formula."""
    n = len(square)
    logarithm = (square.derivative() * square.reciprocal(one)) if n > 1 else square.like([])
    s_over_v = (logarithm.integral(0 * one) / -2).exp(one)
    slopes = [q.derivative() for q in quantities]
    out = [[0 * one] for _ in quantities]
    power = s_over_v
    for j in range(1, n + 2):
        for slope, coefficients in zip(slopes, out, strict=True):
            terms = (
                slope[j - 1 - i] * power[i] for i in range(min(j, n)) if j - 1 - i < len(slope)
            )
            coefficients.append(square.tidy(sum(terms, 0 * one) / j))
        power = power * s_over_v
    return [c[: len(q)] for c, q in zip(out, quantities, strict=True)]
