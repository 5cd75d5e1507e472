import re

import numpy as np
import pytest
from mpmath import mp
from scipy import stats

from thresholdnet import InputError, NoResult, cusp, cusp_curve
from thresholdnet.laws.families.table import FAMILIES
from thresholdnet.model.equation import Model, all_to_all

GAMMA = "gamma(4, 0.8)"


def test_reference_values():
    def printed(digits, key, **arguments):
        return [c[key] for c in cusp(GAMMA, beta=4, digits=digits, **arguments).as_json()["cusps"]]

    assert printed(27, "eps") == ["0.0367497138263751279978090255"] * 2
    assert printed(28, "u") == ["0.9853620869780659535391738892"] * 2
    assert printed(20, "cubic") == ["32.762587918083516774"] * 2
    assert printed(19, "unfolding") == ["2.355584971734169292"] * 2
    assert printed(19, "eps", asymmetry=0.5) == ["0.03774230199972225356", "0.03693056581983010474"]
    assert printed(20, "u", asymmetry=0.5) == ["1.0116592054512642512", "0.95915941531834603637"]


@pytest.mark.parametrize("excess", ["1e-30", "1e-7", "2", "1000"])
@pytest.mark.parametrize(("loc", "scale"), [("0", "1"), ("1e9", "1e-9")])
def test_a_thousand_digits_of_the_logistic_closed_form(excess, loc, scale):
    found = cusp(f"logistic({loc}, {scale})", excess=excess, alpha=3, digits=1000).as_json()[
        "cusps"
    ][0]
    with mp.workdps(1200):
        b = 1 + mp.mpf(excess)
        c = mp.sqrt(1 - 1 / b)
        closed = {"eps": (1 - mp.atanh(c) / (b * c)) / 2, "x1": (1 + c) / 2}
        closed["u"] = (mp.mpf(loc) - 2 * b * mp.mpf(scale)) / 3
        for key, value in closed.items():
            assert mp.mpf(found[key]) == mp.mpf(mp.nstr(value, 1000))


@pytest.mark.parametrize(
    "law", ["normal(1000, 0.001)", "gamma(10000, 1)", "exp(-1/z)", "lognormal(5, 0.3)"]
)
def test_more_digits_do_not_change_the_first(law):
    rough, fine = (cusp(law, excess=2, asymmetry="0.2", digits=n) for n in (12, 60))
    for a, b in zip(rough.as_json()["cusps"], fine.cusps, strict=True):
        assert all(
            mp.mpf(a[k]) == mp.mpf(mp.nstr(getattr(b, k), 12)) for k in ("eps", "u", "x2", "cubic")
        )


def test_an_exact_zero_is_printed_as_zero():
    assert cusp("logistic(2.5, 1)", beta=5).as_json()["cusps"][0]["u"] == "0"
    assert cusp("exp(-exp(-z))", excess=1).as_json()["scalar"]["z_c"] == "0"


def test_a_tiny_value_is_not_taken_for_zero():
    assert (
        cusp("logistic(2.5 + 1e-90, 1)", beta=5, digits=5).as_json()["cusps"][0]["u"]
        == "1.0000e-90"
    )


def test_beta_just_above_the_onset():
    assert (
        cusp("logistic(0, 1)", beta="4 + 12e-100", digits=8).as_json()["cusps"][0]["eps"]
        == "1.0000000e-100"
    )


def test_opposite_asymmetry_mirrors():
    one, other = (cusp(GAMMA, excess=1, asymmetry=K).as_json()["cusps"] for K in ("0.9", "-0.9"))
    assert (one[0]["eps"], one[0]["x1"]) == (other[1]["eps"], other[1]["x2"])


def test_a_curve_keeps_the_order_given():
    excesses = ["0.3", "1e-9", "0.3", "2"]
    assert [r.as_json() for r in cusp_curve(GAMMA, excesses)] == [
        cusp(GAMMA, excess=e).as_json() for e in excesses
    ]


def test_a_fine_curve_agrees_with_single_solves():
    """Each of its points starts from a polynomial through the earlier ones."""
    excesses = [*(f"{k}/20" for k in range(1, 12)), "11/20 + 1e-80", "0.6", "40"]
    curve = cusp_curve(GAMMA, excesses, asymmetry=0.5)
    for excess, result in list(zip(excesses, curve, strict=True))[-5:]:
        assert result.as_json() == cusp(GAMMA, excess=excess, asymmetry=0.5).as_json()


@pytest.mark.parametrize(
    ("law", "cause", "vanishing"),
    [
        ("gamma(2, 1)", "edge of the law's support", "z2"),
        ("weibull(1.5, 1)", "turns back", "cubic"),
        ("semicircular(0, 1)", "degenerates", "cubic"),
    ],
)
def test_the_end_of_a_branch_is_real(law, cause, vanishing):
    with pytest.raises(NoResult, match=cause) as ending:
        cusp(law, excess=100)
    end = float(re.search(r"excess ([\d.]+)", str(ending.value))[1])
    early, late = (
        getattr(cusp(law, excess=end * part).cusps[0], vanishing) for part in (0.5, 0.99999)
    )
    assert 0 < late < early / 20


def test_an_upper_edge_is_met_as_a_lower_one_is():
    near, far = (cusp(law, excess=1000, asymmetry=0.4) for law in ("beta(3, 9)", "beta(9, 3)"))
    assert near.as_json()["cusps"][0]["eps"] == far.as_json()["cusps"][1]["eps"]


def test_a_corner_inside_the_support_ends_a_branch():
    with pytest.raises(NoResult, match="not smooth"):
        cusp("0.9*normal(0, 1) + 0.1*laplace(0.7, 1)", excess=2)


SHAPES = {"genextreme": [0.3], "gompertz": [0.4], "truncnorm": [-1.5, 2]}
MODELESS = ("uniform", "expon", "halfnorm", "pareto", "laplace", "triang")


@pytest.mark.parametrize("name", sorted({f.scipy[0] for f in FAMILIES.values()} - {*MODELESS}))
def test_each_family_has_a_cusp_by_scipys_own_functions(name):
    family = getattr(stats, name)
    law = family(*SHAPES.get(name, [4, 3][: family.numargs]))
    result = cusp(law, excess=0.05, digits=16, certify=True)
    c, model = result.cusps[0], Model(law, float(result.beta), float(result.cusps[0].u))
    B, x = all_to_all(2, float(c.eps)), np.array([c.x1, c.x2], float)
    assert c.certified
    assert abs(model.velocity(B, x)).max() < 1e-10 and abs(model.abscissa(B, x)) < 1e-10


@pytest.mark.parametrize("where", [1, 0.08])
def test_a_narrow_bump_is_not_jumped_over(where):
    with pytest.raises(NoResult, match="ends near"):
        cusp(f"0.99999*normal(0, 1) + 0.00001*normal({where}, 0.001)", excess=2, mode=1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"beta": 4}, "beta_c = 4.000"),
        ({"excess": 0}, "beta_c = 4.000"),
        ({"beta": 5, "excess": 1}, "exactly one"),
        ({}, "exactly one"),
        ({"excess": "1e-400"}, "limits"),
        ({"beta": "1e30"}, "limits"),
        ({"beta": float("nan")}, "not a finite number"),
        ({"beta": 5, "digits": 1001}, "1 to 1000"),
        ({"beta": 5, "alpha": 0}, "positive"),
        ({"beta": 5, "asymmetry": -1}, "strictly between"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        cusp("logistic(0, 1)", **arguments)
