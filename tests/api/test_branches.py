"""Diagrams against SciPy's laws, closed forms, and the complete search where it gave no seed."""

import math
import re
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from scipy import sparse, stats

import thresholdnet as tn
from thresholdnet.continuation import paths, sweep

LAW, GAMMA = "gamma(4, 0.8)", stats.gamma(4, scale=0.8)
MIDPOINT = "0.985359546663"  # of the bistable interval at beta = 4


@cache
def in_u(law=LAW, beta=4, low=0, high=2, **system):
    return tn.branches(law, beta=beta, vary="u", from_=low, to=high, **system)


@cache
def in_eps(u, law=LAW, beta=4, high=1, **system):
    return tn.branches(law, beta=beta, u=u, vary="eps", from_=0, to=high, **system)


def where(result, kind):
    return [event.parameter for event in result.events if event.kind == kind]


def sound(result):
    return all(level.complete and level.matched for level in result.levels)


def passes(result, value):
    """How often the branches pass a value of the parameter, and how often while stable."""
    over = [(b, np.diff(b.parameter > value)) for b in result.branches]
    stable = sum((hit & (b.stable[1:] | b.stable[:-1])).sum() for b, hit in over)
    return sum(hit.sum() for _, hit in over), stable


def assert_equilibria(result, B, beta=4, law=GAMMA):
    """Each point solves the equation, and has the stability of its eigenvalues."""
    for branch in result.branches:
        fields = branch.parameter[:, None] + beta * branch.y @ B.T
        assert abs(law.cdf(fields) - branch.y).max() < 1e-9
        rates = np.linalg.eigvals(beta * law.pdf(fields)[:, :, None] * B).real.max(axis=1) - 1
        clear = abs(rates) > 1e-7
        assert (branch.stable == (rates < 0))[clear].all()


def test_the_scalar_folds_of_the_logistic_law():
    result = in_u("logistic(0, 1)", 5, -9, 9, alpha=2)
    x = [(1 + sign * math.sqrt(1 / 5)) / 2 for sign in (1, -1)]
    assert where(result, "fold") == pytest.approx(
        [(math.log(y / (1 - y)) - 5 * y) / 2 for y in x], abs=1e-14
    )
    assert [e.y[0] for e in result.events if e.certified] == pytest.approx(x, abs=1e-14)
    (branch,) = result.branches
    assert branch.parameter[[0, -1]].tolist() == [-9, 9] and np.diff(branch.stable).sum() == 2


@pytest.mark.parametrize("beta", [0, 3.99, 4])
def test_no_event_up_to_the_onset(beta):
    result = in_u("logistic(0, 1)", beta, -4, 0)
    assert len(result.branches) == 1 and not result.events and sound(result)


def test_the_crossing_and_the_fold_of_figure_6():
    result = in_eps(MIDPOINT, blocks=2)
    assert where(result, "crossing")[:2] == pytest.approx([0.0366764784] * 2, abs=5e-11)
    assert where(result, "fold") == pytest.approx([0.0367313494] * 2, abs=5e-11)
    assert [passes(result, eps) for eps in (0.03, 0.0367, 0.04)] == [(9, 4), (9, 4), (5, 2)]
    assert [event.certified for event in result.events] == [False, False, True, True, False]


@pytest.mark.parametrize(("u", "folds"), [("0.985359547", 6), ("0.98535954", 2)])
def test_branches_that_only_come_close_do_not_cross(u, folds):
    result = in_eps(u, high=0.04, blocks=2)
    assert len(result.events) == sum(event.certified for event in result.events) == folds


def test_two_folds_are_told_apart_just_below_the_cusp():
    folds = where(in_u(blocks=2, eps="0.036749"), "fold")
    assert len(folds) == 6 and 0 < np.ptp(folds[1:-1]) < 1e-7


@pytest.mark.parametrize(
    "Q",
    [
        ((0, 0.5, 0.5), (0.5, 0, 0.5), (0.5, 0.5, 0)),
        ((0, 0.3, 0.7), (0.5, 0.2, 0.3), (0.9, 0.1, 0)),
    ],
)
def test_each_equilibrium_and_each_event_is_there_once(Q):
    result = in_u(quotient=Q, eps=0.02)
    assert_equilibria(result, 0.98 * np.eye(3) + 0.02 * np.array(Q))
    for u in (0.95, 0.972, 1.01):
        found = tn.equilibria(LAW, beta=4, u=u, quotient=Q, eps=0.02).equilibria
        assert passes(result, u) == (len(found), sum(e.stable for e in found))
    places = np.array([event.y for event in result.events])
    assert (abs(places[:, None] - places).max(axis=2) < 1e-5).sum() == len(places)
    assert sound(result) and all(e.certified == (e.kind == "fold") for e in result.events)


def test_an_isola_is_found():
    result = in_u(quotient=((0, 0.3, 0.7), (0.5, 0.2, 0.3), (0.9, 0.1, 0)), eps=0.02)
    crossings = np.array([e.y for e in result.events if e.kind == "crossing"])
    assert any(
        b.closed and abs(b.y[:, None] - crossings).max(axis=2).min() > 0.01 for b in result.branches
    )


def test_a_multiple_crossing_is_one_event():
    """Nine branches meet where the centre of a symmetric law has a double eigenvalue zero."""
    result = in_eps(-2.5, "logistic(0, 1)", 5, 0.2, blocks=3)
    assert where(result, "crossing") == pytest.approx([2 / 15], abs=1e-12)
    assert len(where(result, "fold")) == 6 and passes(result, 0.01) == (27, 8) and not result.notes


def test_a_complex_pair_makes_no_crossing():
    result = in_eps(0.985, high=0.2, quotient=((0, 1, 0), (0, 0, 1), (1, 0, 0)))
    assert not where(result, "crossing") and passes(result, 0.19) == (3, 2) and sound(result)


@pytest.mark.parametrize(("mean", "scale"), [(0, 1), (10**9, Fraction(1, 10**9))])
def test_an_excess_of_1e_4_at_any_place_and_scale(mean, scale):
    beta = Fraction("4.0004") * scale
    result = in_eps(mean - beta / 2, f"logistic({mean}, {scale})", beta, blocks=2)
    pitchforks = pytest.approx([1e-4 / 3] * 2 + [1e-4 / 2], rel=2e-4)
    assert where(result, "crossing") == pitchforks and passes(result, 1e-5) == (9, 4)
    assert sound(result) and not where(result, "fold")


def test_a_wide_range_does_not_step_over_a_narrow_window():
    result = in_u("logistic(0, 1)", "4.0004", -1000, 1000, blocks=2, eps="1e-5")
    assert sum(e.certified for e in result.events) == 6 and len(result.events) == 8
    assert np.ptp(where(result, "fold")) < 1e-5 and passes(result, -2.0002) == (9, 4)


def test_the_folds_of_a_uniform_law_are_its_corners():
    result = in_u("z on [0, 1]", 2, -2, 1, blocks=2, eps=0.1)
    assert where(result, "fold") == pytest.approx([-1, -0.8, -0.8, -0.2, -0.2, 0], abs=1e-12)
    assert sound(result) and not any(e.certified for e in result.events)
    assert "6 folds not certified" in result.notes[-1]


@pytest.mark.parametrize(("shape", "beta", "eps"), [(0.5, 1, 0.05), (1, 1.0002, 1e-5)])
def test_a_mixed_branch_meets_the_homogeneous_one_at_a_corner(shape, beta, eps):
    result = in_u(f"gamma({shape}, 1)", beta, -1, 1, blocks=2, eps=eps)
    assert [b.closed for b in result.branches] == [False, True] and sound(result)


def test_a_stable_stretch_between_two_corners_is_marked():
    result = in_u("z on [0, 1]", 1.003, -1, 1, quotient=((0, 1), (0.6, 0.4)), eps=0.0004)
    assert passes(result, -0.001) == (9, 4) and len(result.branches) == 2 and sound(result)


def test_an_end_on_a_fold_is_not_shown_complete():
    result = in_u("z^2/(1+z^2)", 2, 0, 1)
    assert not result.levels[0].complete and "not shown complete at u = 0" in "".join(result.notes)


def test_a_branch_that_is_cut_is_reported(monkeypatch):
    monkeypatch.setattr(paths, "MOST_STEPS", 5)
    result = tn.branches(LAW, beta=4, vary="u", from_=0, to=2)
    assert any(re.search("not followed beyond u = .*: .*limit of 5", note) for note in result.notes)


def test_a_seed_that_no_branch_meets_is_reported(monkeypatch):
    monkeypatch.setattr(sweep.Sweep, "equilibria", lambda *_: (np.array([[0.01], [0.02]]), True))
    result = tn.branches(LAW, beta=0, vary="u", from_=0, to=2)
    assert not sound(result) and "do not pass once" in result.notes[0]


def test_a_network_is_seeded_from_its_certified_states():
    files = {"network": "examples/village.csv", "partition": "examples/village-blocks.csv"}
    result, read = in_u(LAW, 4, 0.9, 1.1, **files), tn.network(files["network"]).network
    assert_equilibria(result, read.W.toarray())
    assert result.names == read.names and passes(result, 0.985)[1] == 8
    assert all(level.matched and not level.complete for level in result.levels)
    assert "not shown complete" in repr(result)


def test_a_sparse_network_agrees_with_its_eigenvalues():
    n, random = 202, np.random.default_rng(0)
    i, far = np.repeat(np.arange(n), 8), np.tile(np.arange(8) == 7, n)
    j = random.integers(0, n // 2, len(i)) + n // 2 * ((i // (n // 2) + far) % 2)
    A = sparse.csr_array((np.where(far, random.integers(5, 15, len(i)), 100), (i, j)), (n, n))
    result = tn.branches(
        LAW, beta=4, vary="u", from_=0.99, to=1.03, network=A, partition=np.arange(n) // (n // 2)
    )
    W, folds = A.toarray() / A.sum(axis=1)[:, None], result.events
    assert [e.kind for e in folds] == ["fold"] * 2 and passes(result, 0.991)[1] == 4
    for fold in folds:
        fields = fold.parameter + 4 * W @ fold.y
        assert abs(GAMMA.cdf(fields) - fold.y).max() < 1e-12
        assert np.linalg.eigvals(4 * GAMMA.pdf(fields)[:, None] * W).real.max() == pytest.approx(1)


def test_from_is_a_keyword_too():
    result = tn.branches(LAW, beta=1, vary="u", to=0, **{"from": 1})
    assert result.branches[0].parameter[[0, -1]].tolist() == [0, 1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"vary": "alpha"}, "u, eps or beta"),
        ({"to": None}, "both ends"),
        ({"to": 0}, "must differ"),
        ({"to": "1e200"}, "limit"),
        ({"u": 1}, "is varied"),
        ({"eps": 0.1}, "no eps"),
        ({"beta": -1}, "negative"),
        ({"blocks": 2}, "give eps"),
        ({"blocks": 9, "eps": 0}, "from 1 to 8"),
        ({"blocks": 2, "quotient": [[1]]}, "just one"),
        ({"partition": [0]}, "belongs to a network"),
        ({"vary": "eps", "u": 1}, "no eps"),
        ({"vary": "eps", "blocks": 2}, "give the stimulus"),
        ({"vary": "eps", "blocks": 2, "u": 1, "to": 2}, "between 0 and 1"),
        ({"plot": "diagram.gif"}, ".png"),
    ],
)
def test_bad_input(change, cause):
    with pytest.raises(tn.InputError, match=cause):
        tn.branches(LAW, **{"beta": 4, "vary": "u", "from_": 0, "to": 1} | change)
