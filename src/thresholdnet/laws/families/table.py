"""The built-in laws. To add one, add an entry to the table. Each is built when first used."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

import sympy as sp
from sympy import asin, asinh, atan, erf, exp, log, loggamma, oo, pi, sin, sqrt

from thresholdnet.laws.families.family import HALF_LINE, Family, loc, pieced, scale, standard
from thresholdnet.laws.families.special import (
    gamma_density,
    log_beta,
    owens_t,
    regularized_beta,
    regularized_gamma,
    z,
)

__all__ = ["FAMILIES", "Family", "regularized_gamma", "z"]

shape, mean, sd, mu, sigma, low, high = sp.symbols("shape mean sd mu sigma low high")
a, b, c, d, df, dfn, dfd, nu, K = sp.symbols("a b c d df dfn dfd nu K")
half = sp.S.Half
_NORMAL = (1 + erf(z / sqrt(2))) / 2


def _normal(x: sp.Expr) -> sp.Expr:
    return _NORMAL.xreplace({z: x})


def _location_scale(cdf: sp.Expr, at: sp.Symbol, width: sp.Symbol, scipy: str) -> Family:
    """Return a family of two required parameters, from a standard CDF whose mode is at zero."""
    return Family(
        cdf.xreplace({z: (z - at) / width}),
        parameters=(at, width),
        positive=(width,),
        mode=at,
        location=(at,),
        scipy=(scipy, lambda loc, scale: (loc, scale, 0)),
    )


def _shape_scale(cdf: sp.Expr, mode: sp.Expr, scipy: str, pdf: sp.Expr | None = None) -> Family:
    """Return a family on z > 0, with a mode if its shape is above 1."""
    return Family(
        cdf,
        parameters=(shape, scale),
        positive=(shape, scale),
        support=HALF_LINE,
        mode=mode,
        peaked=sp.Gt(shape, 1, evaluate=False),
        shapes=(shape,),
        pdf=pdf,
        scipy=(scipy, lambda shape, loc, scale: (shape, scale, loc)),
    )


def _extreme(case: sp.Basic, on: tuple[sp.Expr, sp.Expr]) -> tuple[sp.Expr, Family]:
    """Return the generalised extreme value law, for one sign of c."""
    cdf, mode = exp(-((1 - c * z) ** (1 / c))), (1 - (1 - c) ** c) / c
    if isinstance(case, sp.Eq):
        cdf, mode = exp(-exp(-z)), 0
    family = standard("genextreme", cdf, (c,), signed=(c,), on=on, mode=mode, peaked=c < 1)
    return sp.Piecewise((1, case), (0, True)), family


# fmt: off
_TABLE: dict[str, Callable[[], Family]] = {
    "gamma": lambda: _shape_scale(
        regularized_gamma(shape, z / scale), (shape - 1) * scale, "gamma",
        pdf=sp.Mul(gamma_density(shape, z / scale), 1 / scale, evaluate=False)),
    "logistic": lambda: _location_scale(1 / (1 + exp(-z)), loc, scale, "logistic"),
    "normal": lambda: _location_scale(_normal(z), mean, sd, "norm"),
    "lognormal": lambda: Family(
        _normal((log(z) - mu) / sigma), (mu, sigma), (sigma,), HALF_LINE, exp(mu - sigma**2),
        scipy=("lognorm", lambda s, loc, scale: (log(scale), s, loc))),
    "weibull": lambda: _shape_scale(
        1 - exp(-((z / scale) ** shape)), scale * (1 - 1 / shape) ** (1 / shape), "weibull_min"),
    "gumbel": lambda: _location_scale(exp(-exp(-z)), loc, scale, "gumbel_r"),
    "cauchy": lambda: _location_scale(half + atan(z) / pi, loc, scale, "cauchy"),

    # On the whole line.
    "t": lambda: standard(
        "t", regularized_beta(df / 2, df / 2, exp(2 * asinh(z / sqrt(df)))), (df,), mode=0,
        pdf=exp(-log_beta(half, df / 2)) / sqrt(df) * (1 + z**2 / df) ** (-(df + 1) / 2)),
    "gumbel_l": lambda: standard("gumbel_l", 1 - exp(-exp(z)), mode=0),
    "hypsecant": lambda: standard("hypsecant", 2 * atan(exp(z)) / pi, mode=0),
    "moyal": lambda: standard("moyal", 2 * _normal(-exp(-z / 2)), mode=0),
    "genlogistic": lambda: standard(
        "genlogistic", (1 + exp(-z)) ** -c, (c,), mode=log(c),
        pdf=c * (1 + exp(-z)) ** -c / (1 + exp(z))),
    "loggamma": lambda: standard(
        "loggamma", regularized_gamma(c, exp(z)), (c,), mode=log(c),
        pdf=exp(c * z - exp(z) - loggamma(c))),
    "skewnorm": lambda: standard(
        "skewnorm", _normal(z) - 2 * owens_t(z, a), (a,), signed=(a,), log_concave=True,
        pdf=sqrt(2 / pi) * exp(-(z**2) / 2) * _normal(a * z)),
    "exponnorm": lambda: standard(
        "exponnorm", _normal(z) - exp(1 / (2 * K**2) - z / K) * _normal(z - 1 / K), (K,),
        pdf=exp(1 / (2 * K**2) - z / K) * _normal(z - 1 / K) / K, log_concave=True),
    "johnsonsu": lambda: standard("johnsonsu", _normal(a + b * asinh(z)), (a, b), signed=(a,)),
    "genextreme": lambda: pieced(
        _extreme(c < 0, (1 / c, oo)), _extreme(sp.Eq(c, 0), (-oo, oo)),
        _extreme(c > 0, (-oo, 1 / c))),

    # On a half line.
    "chi2": lambda: standard(
        "chi2", regularized_gamma(df / 2, z / 2), (df,), on=HALF_LINE, mode=df - 2, peaked=df > 2),
    "erlang": lambda: standard(
        "erlang", regularized_gamma(a, z), (a,), on=HALF_LINE, mode=a - 1, peaked=a > 1),
    "chi": lambda: standard(
        "chi", regularized_gamma(df / 2, z**2 / 2), (df,), on=HALF_LINE,
        mode=sqrt(df - 1), peaked=df > 1),
    "rayleigh": lambda: standard("rayleigh", 1 - exp(-(z**2) / 2), on=HALF_LINE, mode=1),
    "maxwell": lambda: standard(
        "maxwell", erf(z / sqrt(2)) - sqrt(2 / pi) * z * exp(-(z**2) / 2), on=HALF_LINE,
        mode=sqrt(2), pdf=sqrt(2 / pi) * z**2 * exp(-(z**2) / 2)),
    "nakagami": lambda: standard(
        "nakagami", regularized_gamma(nu, nu * z**2), (nu,), on=HALF_LINE,
        mode=sqrt(1 - 1 / (2 * nu)), peaked=nu > half),
    "gengamma": lambda: standard(
        "gengamma", regularized_gamma(a, z**c), (a, c), on=HALF_LINE,
        mode=(a - 1 / c) ** (1 / c), peaked=a * c > 1),
    "invgamma": lambda: standard(
        "invgamma", 1 - regularized_gamma(a, 1 / z), (a,), on=HALF_LINE, mode=1 / (a + 1)),
    "invgauss": lambda: standard(
        "invgauss",
        _normal((z / mu - 1) / sqrt(z)) + exp(2 / mu) * _normal(-(z / mu + 1) / sqrt(z)), (mu,),
        on=HALF_LINE, mode=mu * (sqrt(4 + 9 * mu**2) - 3 * mu) / 2,
        pdf=exp(-((z / mu - 1) ** 2) / (2 * z)) / (sqrt(2 * pi) * z ** (3 * half))),
    "levy": lambda: standard("levy", 2 * _normal(-1 / sqrt(z)), on=HALF_LINE, mode=sp.S.One / 3),
    "f": lambda: standard(
        "f", regularized_beta(dfn / 2, dfd / 2, dfn * z / dfd), (dfn, dfd), on=HALF_LINE,
        mode=(dfn - 2) * dfd / (dfn * (dfd + 2)), peaked=dfn > 2),
    "betaprime": lambda: standard(
        "betaprime", regularized_beta(a, b, z), (a, b), on=HALF_LINE,
        mode=(a - 1) / (b + 1), peaked=a > 1),
    "fisk": lambda: standard(
        "fisk", 1 / (1 + z**-c), (c,), on=HALF_LINE,
        mode=((c - 1) / (c + 1)) ** (1 / c), peaked=c > 1,
        pdf=c / (z * (1 + z**c) * (1 + z**-c))),
    "burr": lambda: standard(
        "burr", (1 + z**-c) ** -d, (c, d), on=HALF_LINE,
        mode=((c * d - 1) / (c + 1)) ** (1 / c), peaked=c * d > 1,
        pdf=c * d * (1 + z**-c) ** -d / (z * (1 + z**c))),
    "burr12": lambda: standard(
        "burr12", 1 - (1 + z**c) ** -d, (c, d), on=HALF_LINE,
        mode=((c - 1) / (c * d + 1)) ** (1 / c), peaked=c > 1,
        pdf=c * d * (1 + z**c) ** -d / (z * (1 + z**-c))),
    "invweibull": lambda: standard(
        "invweibull", exp(-(z**-c)), (c,), on=HALF_LINE, mode=(c / (c + 1)) ** (1 / c)),
    "weibull_max": lambda: standard(
        "weibull_max", exp(-((-z) ** c)), (c,), on=(-oo, 0),
        mode=-((1 - 1 / c) ** (1 / c)), peaked=c > 1),
    "exponweib": lambda: standard(  # z f'/f falls all the way from a c - 1
        "exponweib", (1 - exp(-(z**c))) ** a, (a, c), on=HALF_LINE, peaked=a * c > 1),
    "gompertz": lambda: standard(
        "gompertz", 1 - exp(c * (1 - exp(z))), (c,), on=HALF_LINE, mode=-log(c), peaked=c < 1),
    "fatiguelife": lambda: standard(
        "fatiguelife", _normal((z - 1) / (c * sqrt(z))), (c,), on=HALF_LINE),

    # On an interval.
    "beta": lambda: standard(
        "beta", regularized_beta(a, b, z / (1 - z)), (a, b), on=(0, 1),
        mode=(a - 1) / (a + b - 2), peaked=(a > 1) & (b > 1),
        pdf=exp((a - 1) * log(z) + (b - 1) * log(1 - z) - log_beta(a, b))),
    "cosine": lambda: standard("cosine", half + (z + sin(z)) / (2 * pi), on=(-pi, pi), mode=0),
    "semicircular": lambda: standard(
        "semicircular", half + (z * sqrt(1 - z**2) + asin(z)) / pi, on=(-1, 1), mode=0,
        pdf=2 * sqrt(1 - z**2) / pi),
    "truncnorm": lambda: standard(
        "truncnorm", (_normal(z) - _normal(a)) / (_normal(b) - _normal(a)), (a, b), signed=(a, b),
        requires=(a < b) & (a < 5) & (b > -5), on=(a, b), mode=0, peaked=(a < 0) & (b > 0)),

    # Without a smooth maximum.
    "uniform": lambda: Family(
        (z - low) / (high - low), (low, high), support=(low, high), mode=low, peaked=sp.false,
        location=(low, high), requires=low < high,
        scipy=("uniform", lambda loc, scale: (loc, loc + scale, 0))),
    "expon": lambda: standard("expon", 1 - exp(-z), on=HALF_LINE, mode=0, peaked=sp.false),
    "halfnorm": lambda: standard(
        "halfnorm", erf(z / sqrt(2)), on=HALF_LINE, mode=0, peaked=sp.false),
    "pareto": lambda: standard("pareto", 1 - z**-b, (b,), on=(1, oo), mode=1, peaked=sp.false),
    "laplace": lambda: pieced(
        (half, standard("laplace", exp(z), on=(-oo, 0), mode=0, peaked=sp.false)),
        (half, standard("laplace", 1 - exp(-z), on=HALF_LINE, mode=0, peaked=sp.false))),
    "triang": lambda: pieced(
        (c, standard("triang", (z / c) ** 2, (c,), signed=(c,), on=(0, c),
                     mode=c, peaked=sp.false)),
        (1 - c, standard("triang", 1 - ((1 - z) / (1 - c)) ** 2, (c,), signed=(c,), on=(c, 1),
                         mode=c, peaked=sp.false)),
        requires=(c >= 0) & (c <= 1)),
}
# fmt: on


@cache
def _built(name: str) -> Family:
    return _TABLE[name]()


class _Families(Mapping[str, Family]):
    def __getitem__(self, name: str) -> Family:
        return _built(name)

    def __iter__(self) -> Iterator[str]:
        return iter(_TABLE)

    def __len__(self) -> int:
        return len(_TABLE)


FAMILIES: Mapping[str, Family] = _Families()
