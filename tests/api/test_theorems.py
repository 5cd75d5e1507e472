import json
from decimal import Decimal
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import thresholdnet as tn

EXAMPLES = Path(__file__).parents[2] / "examples"
BISTABLE = {"law": "gamma(4, 0.8)", "beta": 4, "u": "0.985359546663"}
VILLAGE = {"source": EXAMPLES / "village.csv", "partition": EXAMPLES / "village-blocks.csv"}


def theorems(source=((1,),), **options):
    return json.loads(json.dumps(tn.network(source, **options).as_json()))["theorems"]


def one_way(eps):
    return [[1 - eps, eps], [0, 1]]


def test_without_a_law_nothing_is_said():
    assert theorems() is None


def test_contraction_has_the_peak_of_the_density_rounded_up():
    found = theorems(law="logistic(0, 1)", beta=3, u=50, **VILLAGE)
    assert found["contraction"]["applies"] and not found["multistability"]["applies"]
    assert 0 <= Decimal(found["contraction"]["q"]) - Decimal("0.75") < Decimal("2e-7")
    assert float(found["error_bound"]["limit"]) == pytest.approx(1.5 * 0.022399, rel=1e-4)


@pytest.mark.parametrize(
    ("law", "beta", "u"),
    [
        ("logistic(0, 1)", 4, 0),
        ("gamma(0.5, 1)", 0.1, -0.05),
        ("gamma(1, 1)", 0.5, -0.2),
        ("0.999*normal(0, 1) + 0.001*normal(30, 0.00001)", 1, 0),
        ("exp(-exp(-z))", 2.72, -1),
    ],
)
def test_contraction_is_not_promised(law, beta, u):
    assert not theorems(law=law, beta=beta, u=u)["contraction"]["applies"]


def test_the_error_bound_needs_only_the_fields_that_occur():
    found = theorems(**BISTABLE | {"u": 9}, **VILLAGE)
    assert not found["contraction"]["applies"] and not found["multistability"]["applies"]
    assert found["error_bound"]["applies"] and found["error_bound"]["region"] == "the cube"


@pytest.mark.parametrize(("eps", "count"), [(0.0268987, "4"), (0.0268988, "2")])
def test_the_threshold_is_kept(eps, count):
    found = theorems(one_way(eps), partition=[0, 1], **BISTABLE)["multistability"]
    assert (found["stable_states"], found["applies"]) == (count, count == "4")
    assert found["eps_0"] == "0.02689877"


def test_a_state_where_beta_f_peaks_just_below_one_has_its_digits():
    found = theorems(law="0.8*normal(0,1) + 0.2*normal(9,1)", beta=12.5, u=-2.25)
    scalar, boxes = found["spectral_ordering"], found["multistability"]
    assert scalar["complete"] and scalar["equilibria"][2]["x"] == "0.9"
    assert (boxes["stable_states"], boxes["eps_0"]) == ("2", "0.009790925")


def test_alpha_scales_the_stimulus():
    found = theorems(**BISTABLE | {"u": "0.4926797733315", "alpha": 2})
    assert found["multistability"]["eps_0"] == "0.02689877"


@pytest.mark.parametrize(
    ("law", "beta", "u"),
    [
        ("gamma(1, 1)", 3, -0.5),
        ("gamma(0.5, 1)", 3, -1),
        ("exp(-exp(-z))", 5, -1.8),
        ("0.5*normal(-1, 0.2) + 0.5*normal(1, 0.2)", 4, -2),
        ("normal(0, 1)", 10**6, -(10**5)),
    ],
)
def test_promised_states_exist_for_awkward_laws(law, beta, u):
    setting = {"law": law, "beta": beta, "u": u}
    eps = 0.999 * float(theorems(**setting)["multistability"]["eps_0"])
    W = np.array([[1 - eps, eps], [eps, 1 - eps]])
    found = tn.network(W, **setting).theorems
    assert found.multistability.values["stable_states"] == "4"
    lower, upper = found.boxes.corners([False, True])
    for corner in (lower, upper):
        image = corner + found.setting.model.velocity(W, corner)
        assert (lower - 1e-12 <= image).all() and (image <= upper + 1e-12).all()
        assert found.setting.model.gains(W, corner).max() < 1


def test_groups_are_found_without_a_partition():
    found = theorems(VILLAGE["source"], **BISTABLE)
    assert found["multistability"]["stable_states"] == "8"
    assert found["error_bound"]["inner"] == theorems(**VILLAGE, **BISTABLE)["error_bound"]["inner"]


def test_a_huge_count_stays_a_power():
    result = tn.network(sparse.eye_array(20_000), **BISTABLE)
    assert "at least 2^20000 stable" in " ".join(str(result).split())
    assert result.as_json()["theorems"]["multistability"]["stable_states"] == "2^20000"
    assert result.theorems.spectral_ordering.values["closed_classes"] == 20_000
    assert result.theorems.error_bound.values["defect"] == 0


def test_a_tolerance_rules_out_the_sharp_lift():
    assert not theorems(tolerance=0.1, **BISTABLE)["sharp_lift"]["applies"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"law": "normal(0, 1)"}, "give beta and u too"),
        ({"alpha": 2}, "give law and beta and u"),
        (BISTABLE | {"beta": -1}, "must not be negative"),
        (BISTABLE | {"alpha": 0}, "must be positive"),
        (BISTABLE | {"u": "1e200"}, "past the limit"),
    ],
)
def test_bad_settings(options, message):
    with pytest.raises(tn.InputError, match=message):
        theorems(**options)


@pytest.mark.parametrize("graph", [nx.star_graph(300), nx.complete_bipartite_graph(3, 2100)])
def test_many_equal_eigenvalues(graph):
    found = tn.network(graph, **BISTABLE).as_json()
    assert abs(float(found["theorems"]["synchronisation"]["lambda_2"])) < 1e-9
    assert len(found["states"]) == 2
