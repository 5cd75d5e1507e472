"""The variable of a law, and the functions of it that SymPy lacks. Only CDFs need their values."""

from importlib import import_module
from typing import Any

import sympy as sp
from mpmath import mp

z = sp.Symbol("z")


def log_beta(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return sp.loggamma(a) + sp.loggamma(b) - sp.loggamma(a + b)


def gamma_density(k: sp.Expr, x: sp.Expr) -> sp.Expr:
    """Return the gamma density unevaluated, since SymPy is slow to find no simpler form."""
    logarithm = (k - 1) * sp.log(x, evaluate=False) - x - sp.loggamma(k, evaluate=False)
    return sp.exp(logarithm, evaluate=False)


class regularized_gamma(sp.Function):  # type: ignore[misc]
    """P(k, x), the lower incomplete gamma function over Gamma(k)."""

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        return gamma_density(*self.args)

    def _eval_mpmath(self) -> Any:
        """Give `evalf` the function and its arguments."""
        return lambda k, x: mp.gammainc(k, 0, x, regularized=True), self.args

    @staticmethod
    def _imp_(k: Any, x: Any) -> Any:
        """Give `lambdify` the value in floating point."""
        return import_module("scipy.special").gammainc(k, x)


class regularized_beta(sp.Function):  # type: ignore[misc]
    """I_x(a, b) as a function of a, b and the odds x / (1 - x), which resolve both ends."""

    def fdiff(self, argindex: int = 3) -> sp.Expr:
        a, b, odds = self.args
        return sp.exp((a - 1) * sp.log(odds) - (a + b) * sp.log(1 + odds) - log_beta(a, b))


class owens_t(sp.Function):  # type: ignore[misc]
    """T(h, a), the integral of exp(-h^2 (1 + x^2) / 2) / (2 pi (1 + x^2)) from x = 0 to a."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        h, a = self.args
        return -sp.exp(-(h**2) / 2) * sp.erf(a * h / sp.sqrt(2)) / sp.sqrt(8 * sp.pi)

    def _eval_mpmath(self) -> Any:
        """Give `evalf` the function and its arguments. The integral is taken over atan(x)."""

        def value(h: Any, a: Any) -> Any:
            area = mp.quad(lambda angle: mp.exp(-((h * mp.tan(angle)) ** 2) / 2), [0, mp.atan(a)])
            return area * mp.exp(-(h**2) / 2) / (2 * mp.pi)

        return value, self.args


class erfc(sp.Function):  # type: ignore[misc]
    """1 - erf(x). SymPy's own turns erfc(-x) into 2 - erfc(x), which cancels."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -2 * sp.exp(-(self.args[0] ** 2)) / sp.sqrt(sp.pi)
