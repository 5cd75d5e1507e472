"""The test for zero sees through the usual spellings of an exponential."""

import pytest
import sympy as sp
from sympy import atanh, cosh, exp, log, sinh, tanh

import thresholdnet as tn
from thresholdnet.perturbation.spellings import follows

t, x, mu, X = sp.symbols("t x mu X")
c, k = sp.symbols("c k", positive=True)
COSH = [cosh, lambda z: (exp(z) + exp(-z)) / 2, lambda z: 2 * cosh(z / 2) ** 2 - 1]
LOGISTIC = [
    lambda z: 1 / (1 + exp(-z)),
    lambda z: (1 + tanh(z / 2)) / 2,
    lambda z: exp(z / 2) / (2 * cosh(z / 2)),
]


@pytest.mark.parametrize(
    "relation",
    [
        c * tanh(c) - 1,
        (c - 1) * exp(2 * c) - c - 1,
        c * (2 / (1 + exp(-2 * c)) - 1) - 1,
        c - atanh(1 / c),
        2 * c - log(c + 1) + log(c - 1),
    ],
    ids=str,
)
@pytest.mark.parametrize("n", range(3))
def test_bratus_fold_in_any_spelling(relation, n):
    ansatz = {x: c + t * X, mu: c / COSH[n - 2](c) - t**2}
    fold = tn.blowup(x - mu * COSH[n](x), ansatz, t, X, relations=[relation])
    slope = fold.branch(0).series(x, 2).coeff(t)
    assert abs(abs(slope.subs(c, 1.1996786402577338)) - 1.737170) < 1e-6


@pytest.mark.parametrize("n", range(3))
def test_the_logistic_function_at_a_root_with_no_formula(n):
    problem = tn.blowup(x - LOGISTIC[n](6 * x - 2) - mu, {x: X, mu: t}, t, X)
    series = problem.branch({X: 1.0}).series(1 / (x - LOGISTIC[n - 1](6 * x - 2)), 1)
    assert series.evalf(12).removeO().subs(t, 1) == pytest.approx(1, abs=1e-11)


@pytest.mark.parametrize("zero", [atanh(x) - 2 * x, (log(1 + x) - log(1 - x)) / 2 - 2 * x], ids=str)
def test_an_inverse_function_at_a_root(zero):
    """SymPy evaluates the root while the call holds the lock on the precision."""
    magnet = tn.blowup(x - tanh(2 * x) - mu, {x: X, mu: t}, t, X).branch({X: 1.0})
    series = magnet.series(zero, 2).removeO()
    assert series.coeff(t, 0) == 0 and abs(series.coeff(t).evalf(12) - 12.02125) < 1e-5


def test_what_is_not_zero_does_not_follow():
    a, b = sp.symbols("a b")
    assert not follows(c * sinh(c) + cosh(c), [c * tanh(c) - 1])
    assert not follows(exp(c / 2) - 2, [(exp(c) - 4) * (exp(c) - 9)])
    assert follows(exp(c / 2) - 2, [exp(c) - 4])
    assert not follows(log(5 - a) + log(7 - b) - log((5 - a) * (7 - b)), [])  # if both are negative
    assert not follows(log(exp(sp.I * a)) - sp.I * a, [])


def test_a_guess_works_where_a_constant_is_only_a_factor():
    problem = tn.blowup(k * (x - tanh(2 * x)) - mu, {x: X, mu: t}, t, X, constants=[k])
    slope = problem.branch({X: 1.0}).series(x, 2).coeff(t)
    assert abs((k * slope).evalf(12) - 1.19957595626) < 1e-10
    with pytest.raises(tn.InputError, match="other than as a factor"):
        tn.blowup(x - tanh(k * x) - mu, {x: X, mu: t}, t, X, constants=[k]).branch({X: 1.0})
