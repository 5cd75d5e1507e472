import decimal
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from thresholdnet.decimals import nearest, outward, places, rounded


@settings(max_examples=60)
@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(1, 25))
def test_floats_round_as_python_rounds_them(x, n):
    for same in (x, mp.mpf(x), arb(x), Fraction(x), Decimal(x), sp.Rational(x), np.float64(x)):
        assert Decimal(nearest(same, n)) == Decimal(f"{x:.{n - 1}e}")
        assert places(same, n) == f"{x:z.{n}f}"
        low, high = outward(same, n)
        assert low <= Decimal(x) <= high


@pytest.mark.parametrize(
    ("x", "digits", "text"),
    [
        (0, 5, "0"),
        (0.5, 4, "0.5000"),
        (123, 3, "123"),
        (np.int64(1234), 3, "1.23e+3"),
        (-0.00001, 2, "-0.000010"),
        (1e-6, 1, "1e-6"),
        (Fraction(9996, 1000), 3, "10.0"),
        (Fraction(1, 8), 2, "0.12"),
        (Decimal("0.135"), 2, "0.14"),
        (float("-inf"), 3, "-inf"),
        (arb("0.123456 +/- 1e-5"), 10, "0.123"),
        (arb("0.5 +/- 1e-30"), 10, "0.5000000000"),
        (arb(0, 1), 3, "[-1.1, 1.1]"),
        (arb("nan"), 3, "[-inf, inf]"),
    ],
)
def test_spelling(x, digits, text):
    assert nearest(x, digits) == text


def test_a_number_just_past_a_tie():
    with mp.workdps(60):
        above, below = (mp.mpf("0.03675") + k * mp.mpf("1e-40") for k in (1, -1))
    assert (nearest(above, 3), nearest(below, 3)) == ("0.0368", "0.0367")


def test_places_of_an_enclosure():
    assert places((Decimal("0.12341"), Decimal("0.12349")), 12) == "0.123"
    assert places(arb("0 +/- 1e-30"), 3) == "0.000"
    assert rounded((0.25, 0.75), 3) is None and places((0.25, 0.75), 3) == "[0.25, 0.75]"


def test_enormous_exponents():
    with mp.workdps(40):
        x = mp.mpf("1.23456789e-123456789012")
        assert nearest(x, 5) == "1.2346e-123456789012"
        assert nearest(-1 / x, 3) == "-8.10e+123456789011"
    assert outward(x, 3) == (0, Decimal("1e-5000")) and places(x, 2) == "0.00"


def test_no_context_matters():
    with ctx.workprec(200):
        third = arb(1) / 3
    traps = [decimal.Inexact, decimal.FloatOperation]
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, traps=traps), ctx.workprec(8):
        assert nearest(third, 40) == places(third, 40) == "0." + "3" * 40
        assert outward(third, 30) == (Decimal("0." + "3" * 30), Decimal("0." + "3" * 29 + "4"))
