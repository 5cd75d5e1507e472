import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from thresholdnet import equilibria
from thresholdnet.strategies import models

GAMMA = "gamma(4, 0.8)"
TWO_MODES = "0.5*normal(0, 0.5) + 0.5*normal(2, 0.3)"


def counted(law, **system):
    result = equilibria(law, count=True, **system)
    return result.stable_count, result.complete


def listed(law, **system):
    result = equilibria(law, **system)
    return result.stable.sum(), result.complete


@settings(max_examples=12)
@given(models("multistable"), st.integers(2, 3), st.sampled_from([0.001, 0.02, 0.05, 0.1, 0.5, 1]))
def test_against_the_complete_search(model, m, eps):
    system = {"beta": model.beta, "u": model.u, "alpha": model.alpha, "blocks": m, "eps": eps}
    assert counted(model.law, **system) == listed(model.law, **system)


@pytest.mark.parametrize(
    ("m", "eps", "count"),
    [(6, 0.04, 22), (12, 0.035, 3940), (1000, 0, 2**1000), (1, 0, 2)],
    ids=range(4),
)
def test_reference_counts(m, eps, count):
    result = equilibria(GAMMA, beta=4, u=0.985, blocks=m, eps=eps, count=True)
    assert result.complete and result.as_json()["stable_count"] == str(count)


def test_two_modes_give_three_levels():
    system = {"beta": 4, "u": -1, "blocks": 3, "eps": 0.02}
    assert counted(TWO_MODES, **system) == listed(TWO_MODES, **system) == (27, True)


def test_too_many_groupings_give_a_lower_bound(monkeypatch):
    monkeypatch.setattr("thresholdnet.certify.equilibria.counting.MAX_GROUPINGS", 2)
    result = equilibria(TWO_MODES, beta=4, u=-1, blocks=3, eps=0.02, count=True)
    assert (
        str(result) == "Stable states: at least 21; NOT complete" and "3 levels" in result.notes[0]
    )


def test_levels_that_are_not_bounded(monkeypatch):
    monkeypatch.setattr("thresholdnet.certify.equilibria.counting.MAX_CELLS", 1)
    assert counted(TWO_MODES, beta=4, u=-1, blocks=3, eps=0.02) == (27, True)
    assert not counted(TWO_MODES, beta=4, u=-1, blocks=9, eps=0.5)[1]


def test_a_quotient_is_counted_by_the_search():
    system = {"beta": 4, "u": 0.985, "quotient": [[0, 1, 0], [0, 0, 1], [1, 0, 0]], "eps": 0.02}
    assert counted(GAMMA, **system) == listed(GAMMA, **system) == (8, True)


def test_only_a_degenerate_state_that_may_be_stable_spoils_the_count():
    assert counted("logistic(0, 1)", beta=5, u=-2.5, blocks=2, eps=0.1) == (2, True)
    assert counted("logistic(0, 1)", beta=4, u=-2, blocks=50, eps=0.1) == (0, False)


def test_a_count_that_stays_in_doubt_is_given_up(monkeypatch):
    monkeypatch.setattr("thresholdnet.certify.equilibria.counting.patience", lambda budget: 1)
    monkeypatch.setattr("thresholdnet.certify.equilibria.counting.rising_pieces", lambda *_: 2)
    steps = []
    system = {"beta": 4, "u": -2, "blocks": 50, "eps": 0.1, "progress": steps.append}
    assert counted("logistic(0, 1)", **system) == (0, False)
    assert steps[-1].startswith("grouping 1 of 26")


@pytest.mark.parametrize("budget", [1, 12, 25])
def test_a_spent_budget(budget):
    result = equilibria(GAMMA, beta=4, u=0.985, blocks=6, eps=0.04, count=True, budget=budget)
    assert not result.complete and result.stable_count <= 22 and result.boxes == budget
