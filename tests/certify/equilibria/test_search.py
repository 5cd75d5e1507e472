from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from thresholdnet import InputError, NoResult, equilibria
from thresholdnet.strategies import models, row_stochastic

GAMMA = "gamma(4, 0.8)"


def counts(result):
    return len(result.equilibria), sum(e.stable for e in result.equilibria), result.complete


def test_reference_count():
    assert counts(equilibria(GAMMA, beta=4, u=0.985, blocks=3, eps=0.03)) == (21, 5, True)
    assert counts(equilibria(GAMMA, beta=4, u=0.985, blocks=6, eps=0.04)) == (585, 22, True)


@settings(max_examples=25)
@given(row_stochastic(3), models("multistable"), st.sampled_from([19, 19, 4, 0]))
def test_against_newton_from_many_starts(C, model, own):
    B = (C + own * np.eye(len(C), dtype=int)) / (own + 1)
    result = equilibria(
        model.law, beta=model.beta, u=model.u, alpha=model.alpha, quotient=B.tolist()
    )
    found, B = np.array([e.y for e in result.equilibria], float), B.astype(float)
    assert result.complete and sum((-1) ** e.index for e in result.equilibria) == 1
    for e, y in zip(result.equilibria, found, strict=True):
        assert abs(model.velocity(B, y)).max() < 1e-12 and e.stable == (model.abscissa(B, y) < 0)
        spectrum = np.linalg.eigvals(model.jacobian(B, y))
        assert e.index == sum(spectrum.real > 0)
        assert np.allclose(np.poly(e.eigenvalues), np.poly(spectrum), atol=1e-7)
        assert all(high - low < Decimal("1e-20") for low, high in e.enclosure)
    for start in product([0.02, 0.45, 0.98], repeat=len(B)):
        try:
            y = model.equilibrium(B, start)
        except NoResult:
            continue
        assert abs(found - y).max(axis=1).min() < 1e-8


@pytest.mark.parametrize(
    ("law", "beta", "u"),
    [
        (GAMMA, 8, 0),
        (GAMMA, 8, -1),
        ("1 - exp(-z^2)", 3, -0.2),
        ("normal(1000, 0.001)", 4, 998),
        ("logistic(0, 1)", 6, -3),
    ],
)
def test_edges_narrow_laws_and_round_numbers(law, beta, u):
    assert counts(equilibria(law, beta=beta, u=u, blocks=2, eps=0.01)) == (9, 4, True)


@pytest.mark.parametrize(
    ("beta", "u", "blocks", "eps"), [(4, -2, 1, 0), (4, -2, 2, 0.3), (5, -2.5, 2, 0.1)]
)
def test_a_degenerate_equilibrium_is_undecided(beta, u, blocks, eps):
    result = equilibria("logistic(0, 1)", beta=beta, u=u, blocks=blocks, eps=eps)
    assert not result.complete
    assert any(all(low <= 0.5 <= high for low, high in box) for box in result.undecided)
    assert all(abs(low - Decimal("0.5")) < 1e-6 for box in result.undecided for low, _ in box)


@pytest.mark.parametrize(
    ("law", "u", "blocks", "eps", "budgets"),
    [(GAMMA, 0.985, 3, 0.03, (1, 40, 70)), ("normal(0, 1e-15)", -2, 1, 0, (5, -1))],
)
def test_a_spent_budget_loses_no_equilibrium(law, u, blocks, eps, budgets):
    whole = equilibria(law, beta=4, u=u, blocks=blocks, eps=eps)
    for budget in (n % whole.boxes for n in budgets):
        part = equilibria(law, beta=4, u=u, blocks=blocks, eps=eps, budget=budget)
        assert not part.complete and part.boxes == budget and len(part.undecided) <= 32
        for y in {e.y for e in whole.equilibria} - {e.y for e in part.equilibria}:
            assert any(
                all(a <= x <= b for x, (a, b) in zip(y, box, strict=True)) for box in part.undecided
            )


def test_a_continuum_is_given_up_and_stays_covered(monkeypatch):
    monkeypatch.setattr("thresholdnet.certify.equilibria.search.EVENLY", 20)
    monkeypatch.setattr("thresholdnet.certify.equilibria.search.PATIENCE", 0)
    result = equilibria("uniform(0, 1)", beta=1, u=0, budget=2000)
    assert not result.complete and result.boxes < 1000 and "degenerate" in result.notes[0]
    for y in np.linspace(0, 1, 101):
        assert any(low <= y <= high for ((low, high),) in result.undecided)


@pytest.mark.parametrize(
    ("count", "last"), [(False, "stability of equilibrium 9 of 9"), (True, "grouping 2 of 2: ")]
)
def test_progress(count, last, capsys, monkeypatch):
    system, steps = {"beta": 4, "u": 0.985, "blocks": 2, "eps": 0.01, "count": count}, []
    monkeypatch.setattr("thresholdnet.progress.QUIET", 0)
    equilibria(GAMMA, progress=steps.append, **system)
    equilibria(GAMMA, progress=False, **system)
    assert "boxes sifted" in steps[0] and steps[-1].startswith(last)
    assert capsys.readouterr() == ("", "")
    equilibria(GAMMA, **system)
    out, err = capsys.readouterr()
    assert not out and f"equilibria: {last}" in err


def test_a_small_jump_in_a_typed_law_is_not_taken_for_smooth():
    law = "(1 - 1e-8)/(1 + exp(-z)) + 1e-8*(1 + sqrt((z - 1)^2)/(z - 1))/2"
    result = equilibria(law, beta=1, u="0.268941423680581", blocks=1, eps=0)
    assert counts(result) == (2, 2, False)


def test_a_typed_law_that_dips_between_its_samples_gets_no_verdict():
    law = "1/(1 + exp(-(z - 1))) - 4*(z - 1)*exp(-(10000*(z - 1))^2)"
    with pytest.raises(InputError, match="decreases"):
        equilibria(law, beta=1, u="0.5", quotient=[[0, 1, 0], [0, 0, 1], [1, 0, 0]])


def test_a_law_too_steep_for_floats():
    assert counts(equilibria("normal(1e9, 1e-15)", beta=4, u=10**9 - 2, blocks=2, eps=0.01)) == (
        9,
        4,
        True,
    )


def test_an_enormous_feedback():
    assert counts(equilibria(GAMMA, beta=1e60, u=0.985)) == (1, 1, True)


def test_an_excess_too_small_for_floats():
    beta = 4 + Fraction(4, 10**20)
    result = equilibria("logistic(0, 1)", beta=beta, u=-beta / 2, blocks=2, eps=1e-21)
    assert counts(result) == (9, 4, True)
    assert sorted(e.index for e in result.equilibria) == [0, 0, 0, 0, 1, 1, 1, 1, 2]


def test_a_quotient_with_eps_is_mixed_with_the_identity():
    short = equilibria(GAMMA, beta=4, u=0.985, quotient=[[0, 1], [0, 1]], eps=0.02)
    long = equilibria(GAMMA, beta=4, u=0.985, quotient=[[0.98, 0.02], [0, 1]])
    assert short == long and counts(short) == (9, 4, True)


def test_no_feedback():
    assert counts(equilibria(GAMMA, beta=0, u=1, blocks=2, eps=0.3)) == (1, 1, True)


def test_a_rounded_quotient_is_scaled_and_says_so():
    result = equilibria(GAMMA, beta=4, u=1, quotient=[[0.3333] * 3] * 3)
    assert result.complete and "scaled" in result.notes[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"blocks": 2}, "either"),
        ({"eps": 0.1}, "0 for one block"),
        ({"blocks": 2, "quotient": [[1]]}, "not both"),
        ({"quotient": [[1]], "eps": -1}, "between 0 and 1"),
        ({"blocks": 1001, "eps": 0.1, "count": True}, "1 to 1,?000"),
        ({"blocks": 9, "eps": 0.1}, "1 to 8"),
        ({"blocks": 2, "eps": 1.1}, "between 0 and 1"),
        ({"quotient": [[1, 1], [0, 1]]}, "row 1"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        equilibria(GAMMA, beta=4, u=1, **arguments)
