import pytest
import sympy as sp
from flint import ctx

from thresholdnet.instances.evaluation import Evaluation
from thresholdnet.instances.functions import BY_ARB
from thresholdnet.instances.numbers import NoValue, Undefined, compare, from_sympy

x, k = sp.Symbol("x", real=True), sp.Symbol("k", integer=True)


def value(expr):
    with ctx.workprec(200):
        return Evaluation(lambda *_: None)(expr)


@pytest.mark.parametrize(("function", "arity"), BY_ARB)
def test_arb_has_sympys_conventions_on_and_off_each_cut(function, arity):
    third = sp.Rational(1, 3)
    for z in (third, -third, 7 * third, -7 * third, 7 * sp.I / 3, -7 * sp.I / 3, third - sp.I):
        node = function(*[sp.Rational(3, 7), z][-arity:], evaluate=False)
        with ctx.workprec(80):
            assert compare(value(node), from_sympy(node.func(*(y.evalf(40) for y in node.args)))), z


@pytest.mark.parametrize(
    ("expr", "right"),
    [
        (sp.Integral(abs(x - 1), (x, 3, 0)), -sp.Rational(5, 2)),
        (sp.Integral(sp.log(x), (x, 0, 1)), -1),
        (sp.Sum(k, (k, 1, 0)), 0),
        (sp.Product(k, (k, 1, 5)), 120),
        (sp.Sum((-1) ** k / k, (k, 1, sp.oo)), -sp.log(2)),
        (sp.Limit(abs(x) / x, x, 0, "-"), -1),
        (sp.Limit(sp.sin(x) / (x - sp.pi), x, sp.pi), -1),
        (sp.Limit(x**3, x, -sp.oo), -sp.oo),
        (sp.Subs(sp.Derivative(sp.exp(2 * x), (x, 3)), x, 1), 8 * sp.E**2),
        (sp.hyper([1, 1], [2], sp.S.Half), 2 * sp.log(2)),
    ],
)
def test_values(expr, right):
    right = sp.S(right)
    with ctx.workprec(200):
        assert compare(value(expr), value(right))
        assert compare(value(expr), value(right + 1e-6 if right.is_finite else -right)) is False


@pytest.mark.parametrize(
    ("expr", "error"),
    [
        (1 / (sp.sin(1) ** 2 + sp.cos(1) ** 2 - 1), Undefined),
        (sp.Limit(abs(x) / x, x, 0, "+-"), Undefined),
        (sp.Limit(sp.sin(x), x, sp.oo), NoValue),
        (sp.Integral(1 / x, (x, 0, 1)), NoValue),
        (sp.Lt(sp.sin(1) ** 2 + sp.cos(1) ** 2, 1, evaluate=False), NoValue),
    ],
)
def test_what_has_no_value_gets_none(expr, error):
    with pytest.raises(error):
        value(expr)


def test_a_corner_has_no_derivative():
    slope = value(sp.Subs(sp.Derivative(abs(x), x), x, 0))
    assert compare(slope, value(sp.S.Zero)) is None
