import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pytest
from flint import ctx
from mpmath import mp
from typer.testing import CliRunner

from thresholdnet import InputError, NoResult, cusp, cusp_curve
from thresholdnet.cli import app

GAMMA, FLAT = "gamma(4, 0.8)", "0.5*normal(-1, 1) + 0.5*normal(1, 1)"


def printed(law, key, **arguments):
    """A value of the first cusp, on which the text and the JSON must agree."""
    result = cusp(law, **arguments)
    value = result.as_json()["cusps"][0][key]
    assert [key, value] in (line.split() for line in repr(result).splitlines())
    return value


def test_a_value_just_above_a_tie():
    words = ["cusp", "--law", GAMMA, "--beta", "4.000003642854", "--digits", "3"]
    assert "  eps        0.0368\n" in CliRunner().invoke(app, words).stdout
    output = CliRunner().invoke(app, [*words, "--format", "json"]).stdout
    assert json.loads(output)["cusps"][0]["eps"] == "0.0368"


@pytest.mark.parametrize("distance", [15, 60, 400])
@pytest.mark.parametrize(("sign", "expected"), [(-1, "0.0367"), (1, "0.0368")])
def test_either_side_of_a_tie_at_any_distance(distance, sign, expected):
    with mp.workdps(distance + 30):  # the logistic law has a closed form
        c = mp.findroot(lambda c: (1 - mp.atanh(c) * (1 - c * c) / c) / 2 - mp.mpf("0.03675"), 0.3)
        beta = mp.nstr(4 / (1 - c * c) + sign * mp.mpf(10) ** -distance, distance + 10)
    assert printed("logistic(0, 1)", "eps", beta=beta, digits=3) == expected


@pytest.mark.parametrize(("beta", "expected"), [("4.5", "-2.2"), ("4.7", "-2.4"), ("4.9", "-2.4")])
def test_an_exact_tie_goes_to_even_and_is_noted(beta, expected):
    assert printed("logistic(0, 1)", "u", beta=beta, digits=2) == expected  # u = -beta/2
    assert any(
        "u agrees with the tie" in n for n in cusp("logistic(0,1)", beta=beta, digits=2).notes
    )


@pytest.mark.parametrize("law", ["beta(2, 2)", "3*z^2 - 2*z^3 on [0, 1]"])
def test_a_tie_of_a_bounded_law(law):
    assert printed(law, "eps", excess="0.1", digits=3) == "0.0312"  # eps = 1/32
    assert printed(law, "eps", excess="0.1 + 1e-300", digits=3) == "0.0313"
    assert printed(law, "eps", excess="0.1", digits=40) == "0.03125" + "0" * 36
    assert printed(law, "u", excess="0.1", digits=40) == "0.1" + "3" * 39  # u = 2/15


def test_a_zero_is_noted_unless_it_is_exact():
    far = cusp("(normal(-0.5, 1) + normal(0.5, 1))/4 + normal(100, 1)/2", excess=0.05, mode=1)
    assert far.scalar.z_c == 0 and far.notes[-1].startswith("z_c agrees with 0")  # it is 1e-2148
    exact = cusp("1/(1 + exp(-z))", excess=0.05)
    assert exact.scalar.z_c == 0 and not exact.notes


def test_a_given_number_is_rounded_from_its_exact_value():
    found = [cusp(GAMMA, excess=e, digits=1) for e in ("0.15", "0.25", "0.35", "0.25 + 1e-500")]
    assert [result.as_json()["excess"] for result in found] == ["0.2", "0.2", "0.4", "0.3"]
    assert not any(result.notes for result in found)


def test_a_tiny_excess_comes_near_a_tie_by_itself():
    result = cusp(GAMMA, excess="4.5e-300", digits=1)  # eps is just below a third of it
    assert (result.as_json()["cusps"][0]["eps"], result.notes) == ("1e-300", ())


def test_sixteen_concurrent_calls():
    def call(k):
        law = (GAMMA, FLAT, "exp(-exp(-z))")[k % 3]
        return cusp(law, excess=f"1e-{k}", digits=10 + 7 * k, certify=k % 2 == 0).as_json()

    with mp.workprec(77), ctx.workprec(31):
        with ThreadPoolExecutor(16) as pool:
            together = list(pool.map(call, range(16)))
        assert (mp.prec, ctx.prec) == (77, 31)
    assert together == [call(k) for k in range(16)]


@pytest.mark.parametrize(
    ("law", "P"),
    [(FLAT, 2), ("1/2 + (7*z - z^7)/12 on [-1, 1]", 3), ("(1 + z/(1 + z^16)^(1/16))/2", 8)],
)
def test_a_flat_top_down_to_the_least_excess(law, P):
    result = cusp(law, excess="1e-300", certify=True)
    assert result.cusps[0].certified
    with mp.workdps(40):
        assert abs(result.cusps[0].eps / result.excess * (2 * P + 1) - P) < 1e-28


def test_a_flat_top_with_asymmetry_has_two_generic_cusps():
    one, other = cusp(FLAT, excess="1e-9", asymmetry=0.8, certify=True).cusps
    assert one.certified and other.certified and one.u > other.u
    assert one.enclosure["eps"] == other.enclosure["eps"]


def test_a_top_that_is_flat_only_numerically():
    law = f"0.9*({FLAT}) + 0.1*normal(1000, 1)"  # in truth it is tilted by exp(-500000)
    by_excess = cusp(law, excess=0.1, digits=19, certify=True)
    assert any("numerical evidence" in note for note in by_excess.notes)
    assert not by_excess.cusps[0].certified and "give beta" in by_excess.cusps[0].reason
    assert by_excess.as_json()["cusps"][0]["eps"] == "0.03619831653339527619"
    by_beta = cusp(law, beta=6, certify=True).cusps[0]
    assert by_beta.certified and "eps" in by_beta.enclosure
    assert not {"z_c", "beta_c", "u_shift"} & set(by_beta.enclosure)


def test_two_blocks_with_one_high_are_the_default():
    assert cusp(GAMMA, beta=4, blocks=2, high=1).as_json() == cusp(GAMMA, beta=4).as_json()


def test_the_second_cusp_is_that_of_the_other_blocks():
    one, other = (cusp(GAMMA, beta=4, blocks=7, high=k).as_json()["cusps"] for k in (2, 5))
    assert Decimal(one[0]["contrast"]) > 0 < Decimal(other[0]["contrast"])
    assert [one[1][k] for k in ("eps", "u", "x1")] == [other[0][k] for k in ("eps", "u", "x2")]


def test_many_blocks_are_certified_at_a_coupling_above_a_half():
    found = cusp(GAMMA, excess=5, blocks=10**9, high=1, certify=True).cusps[0]
    assert found.certified and found.eps > 0.5


def test_the_other_cusp_does_not_stand_in_for_the_one_asked_for():
    arguments = {"law": "gamma(2, 1)", "excess": 5, "blocks": 10}
    assert len(cusp(high=9, **arguments).cusps) == 1
    with pytest.raises(NoResult, match="x1 > x2 ends"):
        cusp(high=1, **arguments)


def test_a_curve_keeps_what_it_found():
    with pytest.raises(NoResult, match="edge of the law's support") as ending:
        cusp_curve("gamma(2, 1)", ["0.2", "100", "1e-3", "0.2", "50"])
    kept = [cusp("gamma(2, 1)", excess=e).as_json() for e in ("0.2", "1e-3", "0.2")]
    for error in (ending.value, pickle.loads(pickle.dumps(ending.value))):
        assert [result.as_json() for result in error.results] == kept


def test_a_curve_is_a_list_with_arrays():
    curve = cusp_curve("gamma(2, 1)", np.array([0.1, 5]), asymmetry=0.8)
    assert isinstance(curve, list) and cusp_curve(GAMMA, []) == []
    first, second = curve.arrays(), curve.arrays(1)
    assert first["excess"].tolist() == [0.1, 5]
    assert first["eps"][0] == float(curve[0].cusps[0].eps) and np.isnan(first["eps"][1])
    assert (second["contrast"] < 0).all()


@pytest.mark.parametrize("excesses", ["0.1", 0.1, None])
def test_a_curve_needs_many_excesses(excesses):
    with pytest.raises(InputError, match="list or an array"):
        cusp_curve(GAMMA, excesses)
