"""The search for a network's states, against a plain one from random starts."""

import networkx as nx
import pytest

import thresholdnet as tn
from benchmarks.groups.states import SETTING, communities, plain_search


@pytest.fixture(scope="module")
def graph():
    return communities(6, 8)


def found(result):
    return {state.activities.round(5).tobytes() for state in result.states if state.certified}


def test_it_finds_the_states_of_a_plain_search_and_a_partition_removes_none(graph):
    plain, result = plain_search(graph, 500), tn.network(graph, **SETTING)
    assert len(plain) > 20 and "had stopped growing" in result.search.says
    assert all(
        any(abs(x - state.activities).max() < 1e-6 for state in result.states) for x in plain
    )
    assert found(result) <= found(tn.network(graph, partition=[k % 2 for k in graph], **SETTING))


def test_starts_limits_the_search(graph):
    result = tn.network(graph, **SETTING, starts=10)
    assert result.search.labellings == 10 and "may grow with more --starts" in result.search.says
    with pytest.raises(tn.InputError, match="number of starts"):
        tn.network(graph, **SETTING, starts=0)


def test_the_bistable_stimuli_are_named():
    text = " ".join(str(tn.network(nx.path_graph(30), law="gamma(4, 0.8)", beta=4, u=3)).split())
    assert "bistable for u from 0.932986 to 1.03773" in text


def test_trust_in_the_small_model_counts_only_starts_that_end_unequal():
    files = {"network": "examples/village.csv", "partition": "examples/village-blocks.csv"}
    result = tn.network(**files, law="gamma(4, 0.8)", beta=4, u=0.985)
    ends = [set(limit["quotient"].values()) for limit in result.theorems.envelope.values["limits"]]
    unequal = sum(len(activities) > 1 for activities in ends)
    assert 0 < unequal < len(ends) and f"the {unequal} starts" in result.theorems.envelope.answer


@pytest.mark.parametrize("law", ["gamma(0.002, 1)", "beta(1, 0.01)"])
def test_a_law_too_narrow_for_floats_loses_only_that_remark(law):
    assert "only one equilibrium (proved)" in str(
        tn.network([[9, 1], [1, 9]], law=law, beta=1, u=5)
    )
    with pytest.raises(tn.NoResult, match="too narrow"):
        tn.branches(law, beta=1, vary="u", from_=0, to=1)


def test_an_end_of_the_bistable_stimuli_has_no_digits_of_noise():
    result = tn.network([[9, 1], [1, 9]], law="uniform(0, 1)", beta=2, u=5)
    assert "from -1.00000 to 0 (numerical)" in " ".join(str(result).split())
