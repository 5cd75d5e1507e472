"""The answers of `network`: its states, the onset and the envelope."""

import json
import subprocess
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import sparse

import thresholdnet as tn
from thresholdnet.api.arguments.setting import read_setting
from thresholdnet.certify.networks import mixing as bounds
from thresholdnet.model.graph import blended
from thresholdnet.networks import mixing, relaxation
from thresholdnet.networks.stable_states import certified_states
from thresholdnet.readers import read_network
from thresholdnet.strategies import models, row_stochastic

EXAMPLES = Path(__file__).parents[2] / "examples"
SETTING = {"law": "gamma(4, 0.8)", "beta": 4, "u": "0.985"}
KARATE = SETTING | {"beta": 6, "u": "0.2"}


@cache
def village():
    return tn.network(
        EXAMPLES / "village.csv", partition=EXAMPLES / "village-blocks.csv", **SETTING
    )


def analysed(network, **options):
    result = tn.network(network, **SETTING | options)
    return json.loads(json.dumps(result.as_json(), allow_nan=False)), " ".join(str(result).split())


def counts(found):
    """How many states are certified, and how many of those are unequal."""
    kinds = [state["heterogeneous"] for state in found["states"] if state["certified"]]
    return len(kinds), sum(kinds)


def test_the_village_opens_with_its_answers():
    lines = str(village()).split("\n")
    assert lines[0].startswith("Answers") and "Yes, in at least 6 stable states" in lines[1]
    assert str(village()).index("(ext-envelope)") < str(village()).index("(ext-error-bound)")
    assert counts(village().as_json()) == (8, 6)


def test_the_limits_of_the_village_hold_its_states():
    limits = village().theorems.envelope.values["limits"]
    distances = [float(limit["distance"]) for limit in limits[1:-1]]
    assert (round(min(distances), 3), round(max(distances), 3)) == (0.024, 0.038)
    for limit in limits:
        lower, upper = (np.array([*limit[end].values()], float) for end in ("lower", "upper"))
        labels, states = village().given_labels, [x.activities for x in village().states]
        assert sum(((lower[labels] <= x) & (x <= upper[labels])).all() for x in states) == 1
        assert limit["certified"]


def test_states_are_those_of_the_exhaustive_search():
    W = [["0.97", "0.02", "0.01"], ["0.04", "0.96", 0], [0, "0.02", "0.98"]]
    complete = tn.equilibria(quotient=W, **SETTING)
    stable = sorted([f"{y:.10f}" for y in e.y] for e in complete.equilibria if e.stable)
    found, _ = analysed(W, partition=["a", "b", "c"])
    assert complete.complete and 2 < len(stable) < 8
    assert sorted(list(state["means"].values()) for state in found["states"]) == stable


@settings(max_examples=12)
@given(row_stochastic(3), models("multistable"), st.sampled_from([1, 10, 50]))
def test_each_certified_state_is_one_stable_equilibrium(C, model, slowness):
    W = (C + (slowness - 1) * np.eye(len(C), dtype=int)) / slowness
    setting = {"law": model.law.text, "beta": model.beta, "u": model.u, "alpha": model.alpha}
    complete = tn.equilibria(quotient=W.tolist(), **setting)
    stable = np.array([e.y for e in complete.equilibria if e.stable], dtype=float)
    result = tn.network(W.tolist(), **setting)
    near = [abs(stable - state.activities).max(axis=1) < 1e-10 for state in result.states]
    assert all(state.certified for state in result.states) and len(near) >= 2
    assert (np.sum(near, axis=1) == 1).all() and (np.sum(near, axis=0) <= 1).all()
    if result.theorems.synchronisation.applies:
        assert all(max(e.y) - min(e.y) < 1e-15 for e in complete.equilibria)


def test_without_a_partition_the_slow_eigenvectors_find_the_same_states():
    graph = nx.karate_club_graph()
    clubs, free = (
        tn.network(graph, partition_attribute="club", **KARATE),
        tn.network(graph, **KARATE),
    )
    assert [state.heterogeneous for state in clubs.states] == [True, True, False, False]
    for state in clubs.states:
        assert sum(np.allclose(state.activities, x.activities, atol=1e-9) for x in free.states) == 1
        assert (
            clubs.theorems.setting.model.abscissa(clubs.network.W.toarray(), state.activities) < 0
        )
    assert "too wide here to be useful" in str(clubs)
    assert str(clubs).endswith(
        "\n  Error of the quotient (ext-error-bound): Its bound is 1.24, too wide to be useful."
    )


def test_many_blocks_are_sampled_with_a_seed():
    options = {"partition": list(range(9))}
    found, text = analysed(sparse.eye_array(9), **options)
    assert counts(found) == (512, 510) and found == analysed(sparse.eye_array(9), **options)[0]
    assert "every low and high labelling" not in text and "lower bound" in text


def test_a_symmetry_does_not_hold_a_start_on_a_saddle():
    W = [[0.7, 0.3], [0.3, 0.7]]
    found, _ = analysed(W, partition=[0, 1], law="logistic(0, 1)", beta=6, u=-3)
    assert len(found["states"]) == 2 and counts(found) == (2, 0)


def test_a_limit_without_a_certificate_is_marked():
    found, text = analysed([[1]], law="logistic(0, 1)", beta=4, u=-2)
    assert [state["certified"] for state in found["states"]] == [False] and "NOT certified" in text


def test_three_levels_give_nine_states():
    setting = {"law": "0.5*normal(-1, 0.2) + 0.5*normal(1, 0.2)", "beta": 4, "u": -2}
    assert counts(analysed(np.eye(2), partition=[0, 1], **setting)[0]) == (9, 6)


@pytest.mark.parametrize(
    ("network", "lambda_2", "applies", "sharp"),
    [
        (nx.cycle_graph(6), 0.5, True, True),
        (nx.cycle_graph(6, nx.DiGraph), 0.5, True, False),
        (nx.cycle_graph(30), np.cos(np.pi / 15), False, True),
        ([[0, 1], [1, 0]], -1, True, True),
        ([[0.8, 0.2], [0, 1]], 0.8, True, True),
        ([[1, 0, 0], [0, 1, 0], [1, 1, 1]], 1, False, True),
    ],
)
def test_the_onset(network, lambda_2, applies, sharp):
    found = analysed(network)[0]["theorems"]["synchronisation"]
    assert float(found["lambda_2"]) == pytest.approx(lambda_2, abs=1e-10)
    assert (found["applies"], found["certified"], found["sharp"]) == (applies, applies, sharp)
    beta_c = 0.8 * 6 * np.exp(3) / 27
    assert float(found["beta_onset"] or 0) == pytest.approx(max(beta_c / lambda_2, 0), rel=1e-8)


@pytest.mark.parametrize(
    ("law", "onset"),
    [("gamma(1, 2)", 4), ("z on [0, 1]", 2), ("beta(3, 1)", 2 / 3), ("gamma(0.5, 1)", 0)],
)
def test_corners_have_an_onset_and_an_unbounded_density_has_none(law, onset):
    found = analysed(nx.cycle_graph(6), law=law, beta=0.5, u=-1)[0]["theorems"]
    assert float(found["synchronisation"]["beta_onset"] or 0) == pytest.approx(onset, rel=1e-8)
    assert found["synchronisation"]["applies"] == found["envelope"]["applies"] == bool(onset)


def test_a_law_far_from_zero_has_the_same_states():
    near, far = (
        analysed(nx.barbell_graph(8, 0), law=f"normal({at}, 1)", u=at - 2)[0] for at in (0, 10**12)
    )
    assert near["states"] == far["states"] and counts(far) == (4, 2)


def test_one_node_has_no_second_eigenvalue():
    found = analysed([[1]])[0]["theorems"]["synchronisation"]
    assert found["applies"] and found["lambda_2"] is None and found["beta_onset"] is None


def test_at_the_onset_itself_nothing_is_promised():
    found, _ = analysed(nx.cycle_graph(6), law="logistic(0, 1)", beta=8, u=-4)
    assert not found["theorems"]["synchronisation"]["applies"]


def test_a_large_class_is_factored_only_if_that_decides(monkeypatch):
    monkeypatch.setattr(bounds, "CHEAP", 5)
    for beta, bounded, proved in [(3, False, True), (4, True, True), (8, False, False)]:
        found = analysed(nx.cycle_graph(6), beta=beta)[0]["theorems"]["synchronisation"]
        assert (found["bound"] is not None, found["certified"]) == (bounded, proved)


def test_a_condition_without_a_bound_is_called_numerical(monkeypatch):
    monkeypatch.setattr(bounds, "DENSE", 5)
    found, text = analysed(nx.cycle_graph(6))
    found = found["theorems"]["synchronisation"]
    assert found["applies"] and not found["certified"] and "is equal (numerical)" in text


def test_what_does_not_converge_is_said_and_the_rest_is_given(monkeypatch):
    monkeypatch.setattr(mixing, "DENSE", 10)
    monkeypatch.setattr(mixing, "WORK", 0)
    monkeypatch.setattr(relaxation, "MAX_STEPS", 1)
    found, text = analysed(nx.path_graph(1500), partition=np.arange(1500) // 750)
    theorems = found["theorems"]
    assert (
        not theorems["synchronisation"]["converged"] and not theorems["synchronisation"]["applies"]
    )
    assert found["search"]["unconverged"] == found["search"]["starts"] - 2 > 0
    assert counts(found) == (2, 0)
    assert theorems["envelope"]["distance"] is None and text.count("did not converge") >= 3


@pytest.mark.parametrize("partition", [None, list(range(12))])
def test_a_failed_solve_for_starts_is_said(partition, monkeypatch):
    def fail(*_, **__):
        raise mixing.iterative.ArpackNoConvergence("", [], [])

    monkeypatch.setattr(mixing, "DENSE", 10)
    monkeypatch.setattr(mixing.iterative, "eigsh", fail)
    found, _ = analysed(nx.cycle_graph(12), partition=partition)
    assert "no slow eigenvectors" in found["search"]["says"] and counts(found) == (2, 0)


def test_an_equitable_partition_has_an_exact_envelope():
    found, text = analysed([[0.99, 0.01], [0.01, 0.99]], partition=[0, 1])
    envelope = found["theorems"]["envelope"]
    assert envelope["exact"] and float(envelope["distance"]) == 0 and "is exact" in text


def test_states_of_a_blended_network():
    network = blended(read_network([[0, 2, 1], [1, 1, 0], [1, 0, 0]]), Fraction(1, 100))
    assert network.row(0) == {0: Fraction(99, 100), 1: Fraction(1, 150), 2: Fraction(1, 300)}
    assert network.row(1) == {0: Fraction(1, 200), 1: Fraction(199, 200)}
    assert len(certified_states(network, None, read_setting(**SETTING))) == 8


def test_names_stay_text_in_a_plot_and_in_a_notebook():
    result = tn.network(np.eye(2), partition=["$\\bad$", "<b>"], **SETTING)
    ax = result.plot(Figure().subplots())
    ax.figure.draw_without_rendering()
    assert ax.images[0].get_array().shape == (4, 2)
    assert "<b>" not in result._repr_html_() and "&lt;b&gt;" in result._repr_html_()
    with pytest.raises(tn.InputError, match="law, beta and u"):
        tn.network([[1]]).plot()


def test_without_a_law_sympy_is_not_loaded():
    code = (
        "import sys, thresholdnet as tn; str(tn.network([[1]])); sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(("beta", "u"), [(12, -6), (12, "-6.1"), (400, -200)])
def test_the_sides_of_a_bipartite_network_do_not_swap_for_ever(beta, u):
    options = {"partition_attribute": "bipartite", "law": "logistic(0, 1)", "beta": beta, "u": u}
    found, _ = analysed(nx.davis_southern_women_graph(), **options)
    assert found["search"]["unconverged"] == found["theorems"]["envelope"]["unconverged"] == 0
    assert counts(found)[0] - counts(found)[1] == 2


def test_an_exact_limit_is_certified_only_with_a_proof():
    """The unequal starts end on the saddle at one half, which no box holds the network to."""
    setting = {"law": "uniform(0, 1)", "beta": 2, "u": "-0.5"}
    found, _ = analysed([[1, 1], [1, 1]], partition=[0, 1], **setting)
    limits = found["theorems"]["envelope"]["limits"]
    assert [limit["certified"] for limit in limits] == [True, False, False, True]
    assert limits[1]["quotient"] == {"0": "0.5000000", "1": "0.5000000"}


def test_states_that_divide_the_largest_class_lead():
    """Loose nodes disagree with anything, which says nothing about the club."""
    graph = nx.karate_club_graph()
    graph.add_edges_from([(40, 41), (42, 43)], weight=1)
    result = tn.network(graph, **KARATE)
    divided = [np.ptp(state.activities[:34]) > 0.1 for state in result.states]
    assert divided == sorted(divided, reverse=True) and 0 < sum(divided) < result.search.unequal
    text = " ".join(str(result).split())
    assert f"of 34 nodes, is itself divided in {sum(divided)} of" in text
    assert "The groups are weakly coupled." in text


@pytest.mark.parametrize(
    ("law", "peak"),
    [("expon(loc=5)", 1), ("uniform(5, 7)", 0.5), ("laplace(-9, 0.25)", 2), ("pareto(3)", 3)],
)
def test_a_peak_on_a_far_corner_is_found(law, peak):
    found = analysed([[3, 1], [1, 3]], law=law, beta=0.5, u=0)[0]["theorems"]["synchronisation"]
    assert peak / 2 <= float(found["q"]) < peak / 2 + 1e-8 and found["certified"]
