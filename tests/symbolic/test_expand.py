import json

import pytest
import sympy as sp
from mpmath import mp

from thresholdnet import InputError, cusp, expand

GAMMA = "gamma(4, 0.8)"


def test_reference_values():
    series = expand(2, law=GAMMA)
    assert abs(series.eps[1].value - sp.Float("-0.019752556407810043684", 30)) < 1e-21
    assert abs(series.u[1].value - sp.Float("-0.020914471490622399194", 30)) < 1e-21
    limit = expand(1, asymmetry=0.5).eps[0].coefficient * sp.Symbol("beta_c")
    assert abs(limit.evalf() - 0.3389841765485) < 1e-13


def test_powers():
    assert [str(t.power) for t in expand(3).contrast] == ["1/2", "3/2", "5/2"]
    assert [str(t.power) for t in expand(3, asymmetry="1/3").eps] == ["1", "3/2", "2"]


@pytest.mark.parametrize("asymmetry", [0, "-0.3"])
@pytest.mark.parametrize(
    "law",
    [
        GAMMA,
        "lognormal(0, 0.5)",
        "weibull(2.5, 3)",
        "cauchy(1, 2)",
        "exp(-exp(-z))",
        "gamma(4.3, 1)",
    ],
)
def test_exact_coefficients_have_the_stated_values(law, asymmetry):
    document = json.loads(json.dumps(expand(4, law=law, asymmetry=asymmetry).as_json()))
    for term in (*document["eps"], *document["contrast"], *document["u"]):
        exact, value = sp.sympify(term["coefficient"]).evalf(40), sp.Float(term["value"], 40)
        assert term["exact"] and abs(exact - value) <= 1e-29 * abs(value)


@pytest.mark.parametrize("asymmetry", [0, "0.7"])
@pytest.mark.parametrize("law", [GAMMA, "0.6*normal(0, 1) + 0.4*gumbel(1, 1)"])
def test_twenty_terms_match_the_solver(law, asymmetry):
    series = expand(20, law=law, asymmetry=asymmetry)
    with mp.workdps(50):
        result = cusp(law, excess="1e-3", asymmetry=asymmetry, digits=40)
        d, c = result.excess * result.scalar.beta_c, result.cusps[0]
        for terms, value in (
            (series.eps, c.eps),
            (series.contrast, c.contrast),
            (series.u, c.u_shift),
        ):
            total = sum(mp.mpf(t.value) * d ** mp.mpf(t.power) for t in terms)
            assert abs(total / value - 1) < 1e-26


def test_values_are_flagged_where_there_is_no_closed_form():
    series = expand(2, law="0.6*normal(0, 1) + 0.4*gumbel(1, 1)")
    assert not any(term.exact for term in series.eps) and "not exact" in series.notes[-1]


def test_coefficients_too_long_to_print_become_values():
    terms = expand(12, law="gamma(200, 1)").as_json()["eps"]
    assert terms[0]["exact"] and not terms[-1]["exact"]


def test_coefficients_are_in_the_form_that_sympy_would_give_them():
    series = expand(9)
    for term in (*series.eps, *series.contrast, *series.u):
        products = sp.Add.make_args(term.coefficient)
        assert term.coefficient == sp.Add(*(sp.Mul(*sp.Mul.make_args(x)) for x in products))


def test_general_coefficients_read_back_from_json():
    series = expand(5)
    for term, entry in zip(series.contrast, series.as_json()["contrast"], strict=True):
        assert sp.expand(sp.sympify(entry["coefficient"]) - term.coefficient) == 0


@pytest.mark.parametrize(
    "arguments",
    [
        {"order": 0},
        {"order": 15},
        {"order": 61, "law": GAMMA},
        {"order": 1.5},
        {"asymmetry": 1},
        {"mode": 1},
    ],
)
def test_limits(arguments):
    with pytest.raises(InputError):
        expand(**arguments)
