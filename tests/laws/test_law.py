import numpy as np
import pytest
import sympy as sp
from mpmath import mp
from scipy import stats

from thresholdnet import InputError
from thresholdnet.laws import choose_mode, find_modes, read_law

PAIRS = {
    "gamma(4, 0.8)": stats.gamma(4, scale=0.8),
    "logistic(-1, 2)": stats.logistic(-1, 2),
    "normal(3, 0.5)": stats.norm(3, 0.5),
    "lognormal(log(2), 0.5)": stats.lognorm(0.5, scale=2),
    "weibull(2.5, 3)": stats.weibull_min(2.5, scale=3),
    "gumbel(1, 2)": stats.gumbel_r(1, 2),
    "cauchy(1, 2)": stats.cauchy(1, 2),
    "gamma(3, 1, shift=2)": stats.gamma(a=3, loc=2),
}


@pytest.mark.parametrize(("text", "frozen"), PAIRS.items())
def test_values_agree_with_scipy(text, frozen):
    law, z = read_law(text), np.array([-5000, -1, 0, 0.5, 2.2, 7, 5000])
    with np.errstate(all="ignore"):
        assert law.cdf(z) == pytest.approx(frozen.cdf(z), abs=1e-14)
        assert law.pdf(z) == pytest.approx(frozen.pdf(z), abs=1e-14)
    assert read_law(frozen).components == law.components


@pytest.mark.parametrize(
    "text", [*PAIRS, "exp(-exp(-z))", "0.3*gamma(3, 1) + 0.7*(1 + tanh(z - 1))/2"]
)
def test_jets_are_derivatives_and_the_mode_is_a_maximum(text):
    law = read_law(text)
    with mp.workdps(40):
        numerical = list(mp.diffs(lambda z: law.jet(z, 0)[0], mp.mpf("2.7"), 5))
        assert all(
            abs(a - b) < 1e-30 for a, b in zip(law.jet(mp.mpf("2.7"), 5), numerical, strict=True)
        )
    _, _, slope, curvature = law.jet(float(choose_mode(law)[0].near), 3)
    assert abs(slope) < 1e-14 and curvature < 0


@pytest.mark.parametrize(
    "text", ["Gamma(4, .8)", "gamma(shape=4, scale=4/5)", "GAMMA( 4 , scale = 8e−1 )"]
)
def test_spellings(text):
    assert read_law(text).components == read_law("gamma(4, 0.8)").components


def test_sympy_expression():
    x = sp.Symbol("x", real=True)
    assert read_law(sp.exp(-sp.exp(-x))).cdf(0.3) == pytest.approx(stats.gumbel_r.cdf(0.3))


def test_half_line_formula_says_so():
    law = read_law("1 - exp(-z^2)")
    assert law.cdf(-1) == 0 and "z > 0" in law.notes[0]
    assert choose_mode(law)[0].exact() == sp.sqrt(2) / 2


def test_the_highest_mode_is_chosen_and_the_user_is_told():
    law = read_law("0.3*normal(0, 1) + 0.7*normal(6, 1)")
    chosen, notes = choose_mode(law)
    assert float(chosen.near) == pytest.approx(6, abs=1e-6) and "2 modes" in notes[0]
    assert float(choose_mode(law, 1)[0].near) == pytest.approx(0, abs=1e-6)
    with pytest.raises(InputError, match="from 1 to 2"):
        choose_mode(law, 3)


@pytest.mark.parametrize(
    "text",
    [
        "0.999*normal(0, 1) + 0.001*normal(1000, 1e-6)",
        "0.999/(1 + exp(-z)) + 0.001/(1 + exp(-(z - 1000)/1e-6))",
    ],
)
def test_a_light_narrow_distant_mode_is_found(text):
    assert [round(float(mode.near), 6) for mode in find_modes(read_law(text))] == [0, 1000]


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        ("gamma(1, 1)", "no interior mode"),
        ("weibull(0.5, 1)", "no interior mode"),
        ("1 - exp(-z)", "no interior mode"),
        ("0.5*normal(-1, 1) + 0.5*normal(1, 1)", "flat top"),
        ("z^2", "not a CDF"),
        ("exp(-z^2)", "decreases"),
        ("0.9/(1 + exp(-z))", "tends to 0.9"),
        ("0.5", "does not depend on z"),
        ("normal(0, -1)", "must be positive"),
        ("normal(nan, 1)", "not a finite number"),
        ("normal(z, 1)", "must be a number"),
        ("normal(0)", "normal.mean, sd"),
        ("normal(0, 1) + normal(1, 1)", "add up to 1"),
        ("2*normal(0, 1) - normal(1, 1)", "not negative"),
        ("gamma(1e9, 1)", "limit"),
        ("normal(0, 1e-500)", "limit"),
        ("poisson(3)", "unknown function"),
        (stats.vonmises(2), "not one of"),
        (stats.norm(0, -1), "must be positive"),
        (sp.Symbol("a") * sp.Symbol("b"), "exactly one symbol"),
        (3, "not int"),
    ],
)
def test_refusals(law, cause):
    with pytest.raises(InputError, match=cause):
        choose_mode(read_law(law))
