import pytest
import sympy as sp

from thresholdnet.checks.deciding import Undecided, counterexample, same
from thresholdnet.model.equation import AnyLaw

x, y, f2, beta_c = sp.symbols("x y f2 beta_c")


def test_identities():
    assert same((x + y) ** 2 / (x + y), x + y)
    assert same(sp.sqrt(-2 / (f2 * beta_c**2)), sp.sqrt(2) / sp.sqrt(-f2) / beta_c)
    assert same(sp.Matrix([x - x, 0]), 0)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (x, x + sp.Rational(1, 10**60)),
        (sp.sqrt(x**2), -x),
        (AnyLaw.F(x), AnyLaw.F(y)),
        (AnyLaw.F(x), AnyLaw.f(x)),
        (sp.Matrix([x, y]), sp.Matrix([[x, y]])),
    ],
)
def test_differences(left, right):
    assert not same(left, right)


@pytest.mark.parametrize(
    ("left", "right"),
    [(sp.sin(x) ** 2 + sp.cos(x) ** 2, 1), (x / 2, 0.5 * x + 1e-30), (sp.sqrt(x**2), x)],
)
def test_what_cannot_be_decided_is_neither(left, right):
    with pytest.raises(Undecided):
        same(left, right)


def test_inequalities():
    assert counterexample([x > 1], x**2 > x) is None
    assert "x" in counterexample([x > 0], x**2 > x)
    assert "contradict" in counterexample([x > 1, x < 0], sp.Eq(x, 7))
    with pytest.raises(Undecided):
        counterexample([x > 0], sp.exp(x) > 1)
