"""The built-in laws. To add one, add an entry to FAMILIES."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

z = sp.Symbol("z")


class regularized_gamma(sp.Function):  # type: ignore[misc]
    """P(k, x), the lower incomplete gamma function over Gamma(k)."""

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        k, x = self.args
        return sp.exp((k - 1) * sp.log(x) - x - sp.loggamma(k))


@dataclass(frozen=True)
class Family:
    """A CDF in z and its parameters.

    With `half_line`, the formula holds for z > 0 and the CDF is zero elsewhere. Giving a `mode`
    states that the density rises up to it and falls after it, and certificates rely on that. On a
    half line, a mode that is not positive means that the density only falls. `scipy` is the name in
    scipy.stats, and a map from its (shapes..., loc, scale) to (our parameters..., shift).
    """

    cdf: sp.Expr
    parameters: tuple[sp.Symbol, ...] = ()
    positive: tuple[sp.Symbol, ...] = ()
    half_line: bool = False
    mode: sp.Expr | None = None
    scipy: tuple[str, Callable[..., tuple[sp.Expr, ...]]] | None = None

    @cached_property
    def density(self) -> sp.Expr:
        return self.cdf.diff(z)


shape, scale, loc, mean, sd, mu, sigma = sp.symbols("shape scale loc mean sd mu sigma")


def _location_scale(cdf: sp.Expr, at: sp.Symbol, width: sp.Symbol, scipy: str) -> Family:
    """A family from a standard CDF whose mode is at zero."""
    return Family(
        cdf.subs(z, (z - at) / width),
        parameters=(at, width),
        positive=(width,),
        mode=at,
        scipy=(scipy, lambda loc, scale: (loc, scale, 0)),
    )


_NORMAL = (1 + sp.erf(z / sp.sqrt(2))) / 2

FAMILIES = {
    "gamma": Family(
        regularized_gamma(shape, z / scale),
        parameters=(shape, scale),
        positive=(shape, scale),
        half_line=True,
        mode=(shape - 1) * scale,
        scipy=("gamma", lambda a, loc, scale: (a, scale, loc)),
    ),
    "logistic": _location_scale(1 / (1 + sp.exp(-z)), loc, scale, "logistic"),
    "normal": _location_scale(_NORMAL, mean, sd, "norm"),
    "lognormal": Family(
        _NORMAL.subs(z, (sp.log(z) - mu) / sigma),
        parameters=(mu, sigma),
        positive=(sigma,),
        half_line=True,
        mode=sp.exp(mu - sigma**2),
        scipy=("lognorm", lambda s, loc, scale: (sp.log(scale), s, loc)),
    ),
    "weibull": Family(
        1 - sp.exp(-((z / scale) ** shape)),
        parameters=(shape, scale),
        positive=(shape, scale),
        half_line=True,
        mode=scale * (1 - 1 / shape) ** (1 / shape),
        scipy=("weibull_min", lambda c, loc, scale: (c, scale, loc)),
    ),
    "gumbel": _location_scale(sp.exp(-sp.exp(-z)), loc, scale, "gumbel_r"),
    "cauchy": _location_scale(sp.S.Half + sp.atan(z) / sp.pi, loc, scale, "cauchy"),
}
