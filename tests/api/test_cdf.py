"""`cdf` against the library's own values of each kind of law."""

import pytest
import sympy as sp
from mpmath import mp

import thresholdnet as tn
from thresholdnet.laws import read_law

z = sp.Symbol("z")


@pytest.mark.parametrize(
    ("law", "points"),
    [
        ("gamma(4, 0.8)", ["2.5"]),
        ("gamma(2.3, 1, shift=1)", ["2.5"]),
        ("gamma(10000, 0.01)", ["99.5"]),
        ("beta(2.5, 3.3)", ["0.4"]),
        ("t(3)", ["-0.7"]),
        ("skewnorm(-3)", ["-0.5"]),
        ("laplace(0, 1)", ["-0.5", "0.5"]),
        ("0.3*uniform(0, 1) + 0.7*normal(2, 1)", ["-1", "0.5", "3"]),
        ("3*z**2 - 2*z**3 on [0, 1]", ["0.3"]),
    ],
)
def test_the_formula_has_the_values_of_the_law(law, points):
    F = tn.cdf(law)
    for point in points:
        with mp.workdps(50):
            true = read_law(law).jet(mp.mpf(point), 1)
            assert abs(F(sp.Rational(point)).evalf(40) - true[0]) < 1e-38
            assert abs(F(z).diff(z).subs(z, sp.Rational(point)).evalf(40) - true[1]) < 1e-38
        assert abs(sp.lambdify(z, F(z))(float(point)) - true[0]) < 1e-12


def test_one_law_is_one_formula_which_blowup_can_expand():
    assert not tn.cdf("gamma(4, 0.8)")(z).has(sp.Piecewise)
    with pytest.raises(tn.InputError, match="not a CDF"):
        tn.cdf("z**2")
