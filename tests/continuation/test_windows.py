"""Diagrams in narrow windows, in beta, and at an edge of the support."""

from functools import cache
from random import Random

import numpy as np
import pytest

import thresholdnet as tn

G = {"law": "gamma(4, 0.8)", "beta": 4}
SYSTEMS = {
    "scalar": (G | {"vary": "u"}, 0.9, 1.07),
    "pair": (G | {"vary": "u", "blocks": 2, "eps": "0.02"}, 0.9, 1.07),
    "eps": (G | {"vary": "eps", "blocks": 2, "u": "0.98"}, 0, 0.06),
    "beta": ({"law": G["law"], "vary": "beta", "blocks": 2, "u": "0.98", "eps": "0.02"}, 3, 5),
}


@cache
def wide(name):
    system, low, high = SYSTEMS[name]
    return tn.branches(**system, from_=low, to=high)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SYSTEMS)
def test_a_window_has_the_events_of_the_wide_diagram(name, seed):
    draw, events = Random(f"{name} {seed}"), wide(name).events
    centre, width = draw.choice(events).parameter, 10 ** -draw.uniform(2 + 3 * seed, 5 + 3 * seed)
    low = max(centre - draw.uniform(0.1, 0.9) * width, 0)
    zoom = tn.branches(**SYSTEMS[name][0], from_=low, to=low + width)
    inside = [e for e in events if low <= e.parameter <= low + width]
    assert sorted((e.kind, e.changes_stability) for e in zoom.events) == sorted(
        (e.kind, e.changes_stability) for e in inside
    )
    assert [e.parameter for e in zoom.events] == pytest.approx(
        [e.parameter for e in inside], abs=1e-11
    )
    assert all(level.matched for level in zoom.levels if level.complete)


def test_a_zoom_on_the_pitchfork():
    zoom = tn.branches(**SYSTEMS["pair"][0], from_="0.9362", to="0.9363")
    passes = sum(np.count_nonzero(np.diff(b.parameter > 0.936278)) for b in zoom.branches)
    assert passes == len(tn.equilibria(**G, blocks=2, eps="0.02", u="0.936278").equilibria) == 3
    events = tn.branches(**SYSTEMS["pair"][0], from_="0.936169", to="0.936469").events
    assert [event.kind for event in events] == ["crossing"]


@pytest.mark.parametrize("ends", [("0.9329863", "0.9329864"), ("0.932986399937", "0.932986399939")])
def test_a_zoom_on_a_fold(ends):
    zoom = tn.branches(**G, vary="u", from_=ends[0], to=ends[1])
    (fold,) = zoom.events
    assert (fold.kind, round(fold.parameter, 12), fold.certified) == ("fold", 0.932986399938, True)
    assert len(zoom.branches) == 2 and not zoom.notes


def test_a_window_past_the_resolution_says_so():
    zoom = tn.branches(**G, vary="u", from_="0.9329863999380", to="0.9329863999381")
    assert any("too narrow" in note for note in zoom.notes)


@pytest.mark.parametrize(
    ("law", "beta"), [("expon()", 2), ("uniform(0,1)", 2), ("gamma(0.5,1)", 1), ("expon()", 0.5)]
)
def test_a_state_on_an_edge_is_as_stable_as_equilibria_says(law, beta):
    system = {"beta": beta, "u": 0, "blocks": 2}
    (zero,) = (
        b
        for b in tn.branches(law, **system, vary="eps", from_=0, to=1).branches
        if b.y.max() < 1e-6
    )
    assert (
        set(zero.stable)
        == {tn.equilibria(law, **system, eps=0.1).equilibria[0].stable}
        == {beta < 1}
    )


def test_no_event_where_nothing_changes():
    diagram = tn.branches("logistic(0,1)", beta=8, blocks=3, u=-4, vary="eps", from_=0, to=1)
    near = {round(e.parameter, 8) for e in diagram.events if abs(e.parameter - 1 / 3) < 1e-3}
    assert near == {0.33333333}


def test_a_fold_at_a_corner_has_no_digits_of_noise():
    events = tn.branches("uniform(0,1)", beta=2, vary="u", from_=-2, to=1).events
    assert [event.parameter for event in events] == [pytest.approx(-1, abs=1e-15), 0]


def test_a_fold_in_beta_is_the_fold_in_u():
    for event in wide("beta").events:
        system = SYSTEMS["pair"][0] | {"beta": event.parameter}
        others = tn.branches(**system, from_=0.9, to=1.1).events
        assert any(e.kind == event.kind and abs(e.parameter - 0.98) < 1e-9 for e in others)
        assert event.certified == (event.kind == "fold")
    assert len(wide("beta").events) == 8


def test_which_events_change_stability():
    """The homogeneous folds and those of the mixed loop do. The crossings are unstable already."""
    assert {(e.kind, e.changes_stability) for e in wide("pair").events} == {
        ("fold", True),
        ("crossing", False),
    }
    assert wide("pair").as_json()["events"][0]["changes_stability"] is True


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"vary": "beta", "beta": 4, "u": 1}, "cannot be given"),
        ({"vary": "beta"}, "give the stimulus"),
        ({"vary": "u"}, "give the feedback"),
        ({"vary": "beta", "u": 1, "from_": -1}, "not be negative"),
        ({"vary": "u", "beta": 4, "block": 1}, "--plot"),
        ({"vary": "u", "beta": 4, "starts": 9}, "belongs to a network"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(tn.InputError, match=cause):
        tn.branches(G["law"], **{"from_": 0, "to": 5} | arguments)


@pytest.mark.parametrize(
    "u", [lambda t: 0.9 if t < 6.1e6 else 3, [(6.1e6, 0.9), (6.1e6, 3)]], ids=["function", "rows"]
)
def test_a_late_step_of_the_stimulus(u):
    run = tn.simulate(**G, u=u, times=[0, 6.1e6, 1e7])
    before = float(tn.equilibria(**G, u="0.9").equilibria[0].y[0])
    assert run.y[1:, 0] == pytest.approx([before, 0.9721129], abs=1e-7)


@pytest.mark.parametrize(
    ("law", "system", "crossings", "folds"),
    [
        ("z/(1+z)", {"u": 0}, [1], 0),
        ("gompertz(0.5)", {"u": 0}, [2], 1),
        ("pareto(2)", {"u": 1}, [0.5], 0),
        ("z/(1+z)", {"u": 0, "quotient": [[1, 0], [0.5, 0.5]]}, [1, 2], 0),
        ("z/(1+z)", {"u": "-1e-10"}, [], 1),
        ("uniform(0,1)", {"u": "0.01"}, [], 0),
    ],
)
def test_branches_cross_the_state_that_rests_on_an_edge(law, system, crossings, folds):
    """A block that takes the share s from itself leaves 0 at beta = 1/(s f), with f at the edge."""
    diagram = tn.branches(law, **system, vary="beta", from_=0, to=3)
    found = [event for event in diagram.events if event.kind == "crossing"]
    assert [event.parameter for event in found] == pytest.approx(crossings, abs=1e-10)
    assert [event.changes_stability for event in found] == [True, False][: len(found)]
    assert len(diagram.events) == len(found) + folds
    assert not any("not followed" in note for note in diagram.notes)
    for zero in (branch for branch in diagram.branches if branch.y.max() < 1e-12):
        assert [*np.sort(zero.parameter[~zero.stable])[:1]] == pytest.approx(crossings[:1])


def test_a_range_may_begin_at_the_crossing_on_an_edge():
    (event,) = tn.branches("z/(1+z)", u=0, vary="beta", from_=1, to=2).events
    assert event.parameter == pytest.approx(1)
