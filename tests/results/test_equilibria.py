"""Every digit that `equilibria` gives is right."""

import decimal
import json
from decimal import Decimal
from itertools import pairwise

import numpy as np
import pytest
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from thresholdnet import equilibria
from thresholdnet.results.equilibria import EquilibriaResult, equilibrium

TWO_MODES = "0.8*normal(0,1) + 0.2*normal(9,1)"


def printed(result):
    return [line.split()[1] for line in str(result).splitlines()[1:]]


@pytest.mark.parametrize(
    ("law", "system", "last"),
    [
        ("gamma(4, 0.8)", {"beta": 3.56, "u": 1.1541}, "0.484445169031"),
        ("logistic(0, 1)", {"beta": 3.99, "u": -1.995, "blocks": 1, "eps": 0}, "0.500000000000"),
        (TWO_MODES, {"beta": 12.5, "u": -2.25}, "0.900000000000"),
        ("cauchy(0, 1)", {"beta": 3.1102, "u": -1.5541, "blocks": 2, "eps": 0.1}, "0.526031435073"),
    ],
)
def test_where_the_gain_peaks_just_below_one(law, system, last):
    result = equilibria(law, **system)
    assert result.complete and printed(result)[-1] == last
    assert f"{result.equilibria[-1].y[-1]:.12f}" == last


# Each CDF with its mode, written apart from the laws of the package.
CDFS = {
    "logistic(0, 1)": (lambda z: 1 / (1 + mp.exp(-z)), "0"),
    "normal(1, 2)": (lambda z: mp.ncdf(z, 1, 2), "1"),
    "cauchy(0, 1)": (lambda z: 0.5 + mp.atan(z) / mp.pi, "0"),
    "exp(-exp(-z))": (lambda z: mp.exp(-mp.exp(-z)), "0"),
    "gamma(2, 1)": (lambda z: 1 - (1 + z) * mp.exp(-z) if z > 0 else mp.zero, "1"),
}


def bisect(g, low, high):
    rising = g(low) < 0
    for _ in range(120):
        middle = (low + high) / 2
        low, high = (middle, high) if (g(middle) < 0) == rising else (low, middle)
    return low


def by_bisection(F, mode, beta, u):
    """The activities, one from each monotone piece on which the equation changes sign."""

    def gap(z):
        return u + beta * F(z) - z

    def slope(z):
        return (gap(z + 1e-20) - gap(z)) / 1e-20

    folds = [bisect(slope, mode + a, mode + a + 0.9) for a in (-0.9, 0)] if slope(mode) > 0 else []
    ends = [u - 1, *folds, u + beta + 1]
    return [F(bisect(gap, a, b)) for a, b in pairwise(ends) if gap(a) * gap(b) < 0]


@settings(max_examples=40)
@given(
    st.sampled_from(sorted(CDFS)), st.sampled_from([-1, 1]), st.integers(2, 9), st.integers(-20, 20)
)
def test_against_bisection_with_the_peak_gain_near_one(law, side, exponent, offset):
    with mp.workdps(60):
        F, mode = CDFS[law][0], mp.mpf(CDFS[law][1])
        excess = mp.mpf(10) ** -exponent
        beta = mp.nstr((1 + side * excess) / mp.diff(F, mode), 25)
        u = mp.nstr(mode - mp.mpf(beta) * F(mode) + offset * excess**1.5 / 8, 25)
        right = [Decimal(str(y)) for y in by_bisection(F, mode, mp.mpf(beta), mp.mpf(u))]
    result = equilibria(law, beta=beta, u=u)
    assert result.complete and printed(result) == [f"{y:.12f}" for y in right]
    assert [e["y"] for e in result.as_json()["equilibria"]] == [[f"{y:.20f}"] for y in right]


def shown(*balls, eigenvalues=(), index=None):
    return EquilibriaResult((equilibrium(balls, True, eigenvalues, index),), (), 1, 1, (), True)


def test_a_wide_enclosure_gives_few_digits_and_says_so():
    result = shown(arb("0.123412 +/- 1e-6"))
    assert printed(result) == ["0.12341"] and "could not be narrowed" in str(result)
    (entry,) = result.as_json()["equilibria"]
    assert entry["y"] == ["0.12341"] and not entry["narrowed"]
    assert equilibrium([arb(0.5, 0.4)], True, (), None) is None


@pytest.mark.parametrize(
    ("value", "text", "data"),
    [
        ("0.1234567890125", "0.1234567890125", "0.12345678901250000000"),
        ("0.123456789012345678905", "0.123456789012", "0.123456789012345678905"),
        ("0.1234567890134999999999", "0.123456789013", "0.12345678901350000000"),
        ("0", "0.000000000000", "0.00000000000000000000"),
        ("1", "1.000000000000", "1.00000000000000000000"),
    ],
)
def test_ties_and_round_values(value, text, data):
    with ctx.workprec(200):
        result = shown(arb(value, 1e-28))
    assert printed(result) == [text] and result.as_json()["equilibria"][0]["y"] == [data]
    assert result.equilibria[0].narrowed


def test_eigenvalues_have_only_fixed_digits():
    balls = [
        acb(arb(0, 1e-20), 2),
        acb(arb(-1.25, 1e-4), arb(0, 1e-4)),
        acb(-2, -3),
        acb(arb(0, 9)),
    ]
    (entry,) = shown(arb(1), eigenvalues=balls).as_json()["equilibria"]
    assert entry["eigenvalues"] == [
        "0.0000000000+2.000000000j",
        "-1.250",
        "-2.000000000-3.000000000j",
        "nan",
    ]


def test_the_decimal_context_changes_nothing():
    usual = equilibria(TWO_MODES, beta=12.5, u=-2.25)
    expected = str(usual), json.dumps(usual.as_json())
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_UP):
        result = equilibria(TWO_MODES, beta=12.5, u=-2.25)
        assert (str(result), json.dumps(result.as_json())) == expected


def test_arrays_and_the_notebook_form():
    result = equilibria("gamma(4, 0.8)", beta=4, u=0.985, blocks=2, eps=0.01)
    assert result.y.shape == result.eigenvalues.shape == (9, 2)
    assert np.array_equal(result.stable, result.eigenvalues[:, 0].real < 0)
    assert result._repr_html_().count("<tr>") == 10
    nothing = equilibria("gamma(4, 0.8)", beta=4, u=0.985, blocks=2, eps=0.01, budget=1)
    assert nothing.y.shape == (0, 2) and "NOT complete" in nothing._repr_html_()
