"""The curve of cusps as power series, over any coefficient ring.

Write the density as f(z_c + z) = f(z_c) (1 - theta phi(z)), with phi(z) the sum of g[k] z^k / k!
from g[p] = 1 on, and the two fields as z_c + s (r +- 1). At an ordinary mode p is 2, and at a flat
top 2P. The cusp equation of `cusps.equations` is then free of beta, theta and f(z_c), and fixes r
as a series in s. Every quantity, beta included, is explicit along that curve, so one series
reversion gives the expansion in beta.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from thresholdnet.series import Series, Tidy, untouched


@dataclass(frozen=True)
class Ring:
    """The ring of coefficients. It holds the asymmetry K, and the root r where the curve begins."""

    K: Any
    r: Any
    one: Any
    invert: Callable[[Any], Any] = lambda x: 1 / x  # only ever applied to functions of K and r
    tidy: Tidy = untouched
    symmetric: bool = False
    p: int = 2


@dataclass(frozen=True)
class Expanded:
    """Coefficients of the powers of v, which has the sign of s; v^p = inverse_psi excess/theta.

    For a series in w, read w for the excess.
    """

    eps: list[Any]
    contrast: list[Any]  # of beta_c (x1 - x2)
    u: list[Any]  # of alpha (u - u_c) + x_c delta
    inverse_psi: Any
    others: Mapping[str, list[Any]] = field(default_factory=dict)

    def of(self, name: str) -> list[Any]:
        """Return the coefficients of a quantity by name. "A" gives those of a - z_c, "S" of s, and
        "x1" of beta_c (x1 - x_c)."""
        return {"eps": self.eps, "contrast": self.contrast, "u": self.u, **self.others}[name]


@dataclass(frozen=True)
class _Fields:
    """At each field: phi'/s^(p-1), phi's integral over s^(p+1), and (phi - its mean)/s^p."""

    slope: list[Series]
    area: list[Series]
    gap: list[Series]

    def cusp_equation(self, K: Any) -> Any:
        (d1, d2), (p1, p2) = self.slope, self.gap
        return (p2 * p2 * p2 * d1) * (1 - K) + (p1 * p1 * p1 * d2) * (1 + K)


def _fields(r: Series, g: Mapping[int, Any], p: int) -> _Fields:
    n = len(r)
    sums = []
    for rho in (r + 1, r - 1):
        powers = [rho, rho]  # rho^j / j! is at index j, as far as any term needs it
        for j in range(2, n + p + 1):
            powers.append(powers[-1].cut(min(n, n + p + 1 - j)) * rho / j)
        sums.append([_sum(powers, g, n, p, offset) for offset in (-1, 0, 1)])
    slope, value, area = (list(pair) for pair in zip(*sums, strict=True))
    mean = (area[0] - area[1]) / 2
    return _Fields(slope, area, [phi - mean for phi in value])


def _sum(powers: list[Series], g: Mapping[int, Any], n: int, p: int, offset: int) -> Series:
    """Return the sum over k of g[k] s^(k-p) powers[k + offset]."""
    total = powers[p + offset]
    for k in range(p + 1, n + p):
        if k in g:
            total = total + (powers[k + offset].cut(n + p - k) * g[k]).shifted(k - p)
    return total


def leading_equation(r: Any, K: Any, p: int = 2) -> Any:
    """Return the cusp equation at s = 0, which involves only the density's p-th derivative."""
    return _fields(Series([r]), {}, p).cusp_equation(K)[0]


def leading_gaps(r: Any, p: int) -> list[Any]:
    """Return the gaps at s = 0. At the cusp that ends the stable states, both are positive."""
    return [gap[0] for gap in _fields(Series([r]), {}, p).gap]


def expand_curve(
    ring: Ring,
    theta: Any,
    g: Mapping[int, Any],
    order: int,
    names: Collection[str] = (),
    in_w: bool = False,
) -> Expanded:
    """Return the first `order` terms of eps, the contrast, u, and any of A, S, x1 and x2 that are
    among `names`. `g` holds g[p + 1] to g[length(...) + p - 1]."""
    n = length(order, ring.symmetric, names)
    K, one, p = ring.K, ring.one, ring.p
    r = _solve(ring, g, n)
    fields = _fields(r, g, p)
    (p1, p2), (area1, area2) = fields.gap, fields.area
    mean = (area1 - area2) / 2
    weighted = (p2 * (1 - K) + p1 * (1 + K)) / 2
    h = p1 * p2 * weighted.reciprocal(ring.invert(weighted[0]))
    psi = mean + h
    mu = 1 - (mean * theta).shifted(p)  # the mean density between the fields, over f(z_c)
    b = (1 - (psi * theta).shifted(p)).reciprocal(one)  # beta / beta_c

    eps = (h * mu.reciprocal(one) * theta / 2).shifted(p)
    contrast = (2 * mu).shifted(1)
    excess = Series(b.c[p:], ring.tidy)  # over s^p
    u = (excess * (mu * K - r) + b * ((area1 + area2) * theta / 2) - mean * theta * K).shifted(
        p + 1
    )

    others = {}
    if {"A", "S"} & {*names}:
        # They are divided by powers of delta^(1/p), which is (beta_c w b)^(1/p).
        unit = _inverse_root(b, one, p) if in_w else 0 * r + one
        others = {"A": (r * unit * unit).shifted(1), "S": unit.cut(n).shifted(1)}
    for name, sign, area in (("x1", 1, area1), ("x2", -1, area2)):
        if name in names:
            others[name] = (r + sign - (area * theta).shifted(p)).shifted(1)

    inverse_psi = ring.invert(psi[0])
    ratio = (psi if in_w else psi * b) * inverse_psi  # w is psi theta s^p, and the excess w b
    in_v = _revert([eps, contrast, u, *others.values()], ratio, one, p)
    return Expanded(
        in_v[0], in_v[1], in_v[2], inverse_psi, dict(zip(others, in_v[3:], strict=True))
    )


def length(order: int, symmetric: bool, names: Collection[str] = ()) -> int:
    """Return how many powers of s make `order` terms. Symmetric coupling skips every other one."""
    return 2 * order - 1 + ("A" in names) if symmetric else order


def _solve(ring: Ring, g: Mapping[int, Any], n: int) -> Series:
    """Solve for r(s) term by term. Each coefficient enters its own order linearly."""
    zero = 0 * ring.one
    slope = _fields(Series([ring.r, ring.one], ring.tidy), {}, ring.p).cusp_equation(ring.K)[1]
    inverse = ring.invert(slope)
    r = Series([ring.r], ring.tidy)
    for k in range(1, n):
        r = r.like([*r.c, zero])
        if k % 2 or not ring.symmetric:  # by exchange symmetry, r is odd in s
            r = r.like([*r.c[:k], -inverse * _fields(r, g, ring.p).cusp_equation(ring.K)[k]])
    return r


def _inverse_root(x: Series, one: Any, p: int) -> Series:
    """Return x^(-1/p), for a series that starts with 1."""
    logarithm = (x.derivative() * x.reciprocal(one)) if len(x) > 1 else x.like([])
    return (logarithm.integral(0 * one) / -p).exp(one)


def _revert(quantities: list[Series], ratio: Series, one: Any, p: int) -> list[list[Any]]:
    """Return each quantity as a series in v = s ratio(s)^(1/p), by Lagrange's inversion formula."""
    n, s_over_v = len(ratio), _inverse_root(ratio, one, p)
    slopes = [q.derivative() for q in quantities]
    out = [[0 * one] for _ in quantities]
    power = s_over_v
    for j in range(1, n + p):
        for slope, coefficients in zip(slopes, out, strict=True):
            terms = (
                slope[j - 1 - i] * power[i] for i in range(min(j, n)) if j - 1 - i < len(slope)
            )
            coefficients.append(ratio.tidy(sum(terms, 0 * one) / j))
        power = power * s_over_v
    return [c[: len(q)] for c, q in zip(out, quantities, strict=True)]
