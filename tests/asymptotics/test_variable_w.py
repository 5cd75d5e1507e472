"""The series in w are those in delta, with delta = beta_c w / (1 - w) put in."""

import pytest
import sympy as sp

import thresholdnet as tn

w, delta = sp.symbols("w delta")
NAMES = ("eps", "contrast", "u", "A", "S", "x1", "x2")
AT = dict(zip(sp.symbols("alpha beta_c x_c f2 f4"), sp.S("3/2, 7/3, 2/7, -5/4, -3/7"), strict=True))


def number(expr):
    others = {x: sp.Rational(29 + len(x.name), 9) + ord(x.name[-1]) % 5 for x in expr.free_symbols}
    return sp.N(expr.xreplace(others | AT), 40)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"flatness": 2},
        {"asymmetry": "1/3"},
        {"blocks": 4, "high": 2},
        {"law": "gamma(4, 0.8)"},
        {"law": "gumbel(1, 2)", "asymmetry": "-1/2"},
        {"law": "0.7*normal(0, 1) + 0.3*normal(1, 2)"},
        {"law": "0.5*normal(-1, 1) + 0.5*normal(1, 1)"},
        {"law": "gamma(k, theta)"},
    ],
    ids=str,
)
def test_each_series_is_the_one_in_delta_rewritten(options):
    order = 3 if options.get("law") != "gamma(k, theta)" else 2
    old, new = (tn.expand(order, quantity=NAMES, variable=v, **options) for v in ("delta", "w"))
    beta_c = number(new.eps[0].coefficient / old.eps[0].coefficient)
    assert "law" in options or abs(beta_c - AT[sp.Symbol("beta_c")]) < 1e-30
    for name in NAMES:
        for before, after in zip(getattr(old, name), getattr(new, name), strict=True):
            expected = sum(
                number(term.coefficient)
                * beta_c**term.power
                * sp.rf(term.power, n)
                / sp.factorial(n)
                for term in getattr(old, name)
                if (n := after.power - term.power).is_Integer and n >= 0
            )
            assert (after.power, after.exact) == (before.power, before.exact)
            for found in filter(None, (after.coefficient, after.value)):
                assert abs(number(found) - expected) < 1e-25 * (1 + abs(expected)), (name, after)


def test_known_series():
    logistic = tn.expand(6, law="logistic(0, 1)", variable="w")
    assert logistic.series("eps") == sum(w**k / (4 * k**2 - 1) for k in range(1, 7))
    gamma = tn.expand(4, law="gamma(4, 0.8)", variable=w)
    assert float(gamma.eps[3].value) == pytest.approx(0.0157880985, abs=1e-10)
    assert float(gamma.contrast[2].value) == pytest.approx(-0.01582106154, abs=1e-11)
    assert gamma.variable == gamma.as_json()["variable"] == "w"
    assert "delta" not in repr(gamma) + gamma.latex()


def test_a_law_may_have_a_parameter_named_w():
    assert tn.expand(law="logistic(0, w)").series("eps") == delta / (12 * w)
    with pytest.raises(tn.InputError, match="already use the name w"):
        tn.expand(law="logistic(0, w)", variable="w")


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"variable": "t"}, "delta or w"), ({"variable": "w", "quantity": "R1"}, "R1 and R2")],
)
def test_refusals(options, cause):
    with pytest.raises(tn.InputError, match=cause):
        tn.expand(**options)
