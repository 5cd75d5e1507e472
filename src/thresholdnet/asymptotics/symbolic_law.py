"""The general coefficients at a law with free names, as formulas in those names."""

from fractions import Fraction

import sympy as sp

from thresholdnet.asymptotics import exact
from thresholdnet.laws.parsing.free_names import SymbolicLaw, no_formula
from thresholdnet.perturbation import puiseux
from thresholdnet.perturbation.field import Field, Number
from thresholdnet.perturbation.jet_values import Values
from thresholdnet.perturbation.taylor import Taylor, evaluator
from thresholdnet.perturbation.zero import vanishes

_z, _height = sp.Symbol("z"), sp.Dummy("height", positive=True)


class _RealField(Field):
    """A Field for a law, in which anything under a fractional power or a logarithm is positive."""

    def number(self, expr: sp.Expr) -> Number:
        if expr.is_Pow and isinstance(expr.base, sp.Pow) and not expr.base.exp.is_Integer:
            expr = expr.base.base ** sp.cancel(expr.base.exp * expr.exp)
        return super().number(sp.expand_log(expr) if isinstance(expr, sp.log) else expr)


class AtLaw:
    """Puts a law's derivatives at its mode, up to the order `last`, into general coefficients."""

    def __init__(self, law: SymbolicLaw, last: int) -> None:
        field = _RealField()
        values, p = Values(field, {}, set()), 2 * law.mode.flatness
        self._plain = {x: sp.Symbol(x.name) for x in law.witness}
        for z_c in law.candidates:
            start = field.number(z_c)
            line = puiseux.total(
                [puiseux.monomial(start), puiseux.monomial(field.one, Fraction(1))]
            )
            density = Taylor(values, {_z: line})(law.density)
            if all(vanishes(density.at(Fraction(k))) for k in range(1, p)):
                break
        else:
            raise no_formula(law.text)
        top, height = density.at(Fraction(0)), field.number(_height)
        ratios = {
            k: density.at(Fraction(k)) / top * field.number(sp.factorial(k))
            for k in range(p, last + 1)
        }
        x_c = evaluator(values, {_z: start})(law.cdf).expr()
        point = {exact.f(k): ratio * height for k, ratio in ratios.items()}
        self._at = evaluator(values, point | {exact.beta_c: height**-1, exact.alpha: field.one})
        self._last = {_height: _tidy(top.expr()), exact.x_c: _tidy(x_c)}
        self.mode, self.curvature = (_tidy(x.expr()) for x in (start, ratios[p]))

    def __call__(self, coefficient: sp.Expr) -> sp.Expr:
        return _tidy(self._at(coefficient).expr().xreplace(self._last)).xreplace(self._plain)


def _tidy(expr: sp.Expr) -> sp.Expr:
    return sp.powsimp(expr.replace(sp.Pow, _power), combine="exp")


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """Return base**exponent. A factor with a symbolic exponent is positive, so it is taken out."""
    pairs = [x.as_base_exp() for x in sp.Mul.make_args(base)]
    outside = (x ** sp.expand(n * exponent) for x, n in pairs if n.free_symbols)
    return sp.Mul(*outside, sp.Mul(*(x**n for x, n in pairs if not n.free_symbols)) ** exponent)
