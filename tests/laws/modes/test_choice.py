import pytest
import sympy as sp
from flint import ctx

from thresholdnet import InputError
from thresholdnet.laws import choose_mode, find_modes, read_law
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.modes.onset_scale import near_onset


def pair(gap, centre="0", family="normal"):
    return read_law(f"{family}({centre} - ({gap}), 1)/2 + {family}({centre} + ({gap}), 1)/2")


@pytest.mark.parametrize(
    ("law", "flatness", "at"),
    [
        (pair("1"), 2, 0),
        (pair("1", "1234.56789"), 2, sp.Rational("1234.56789")),
        (pair("1", "pi"), 2, sp.pi),
        (pair("1/sqrt(3)", family="cauchy"), 2, 0),
        (pair("log(2 + sqrt(3))", family="logistic"), 2, 0),
        (read_law("(2 + erf((z - 1)/sqrt(2)) + erf((z + 1)/sqrt(2)))/4"), 2, 0),
        (read_law("(1 + z/(1 + z^4)^(1/4))/2"), 2, 0),
        (read_law("(1 + (z - e)/(1 + (z - e)^6)^(1/6))/2"), 3, sp.E),
        (read_law("(1 + z/(1 + z^16)^(1/16))/2"), 8, 0),
    ],
    ids=str,
)
def test_a_flat_top_is_decided_exactly(law, flatness, at):
    mode, notes = choose_mode(law, flat=True)
    assert (mode.flatness, mode.exact(), mode.proved, notes) == (flatness, at, True, ())
    with ctx.workprec(2000):
        assert mode.ball().overlaps(BALLS.constant(sp.S(at))) and mode.ball().rad() < 1e-300
    with pytest.raises(InputError, match="flat top"):
        choose_mode(law)


@pytest.mark.parametrize("by", ["1e-3", "1e-40", "exp(-200)"])
def test_a_nearly_flat_top_and_two_close_modes_are_not_flat(by):
    one, two = find_modes(pair(f"1 - {by}")), find_modes(pair(f"1 + {by}"))
    assert [mode.flatness for mode in (*one, *two)] == [1, 1, 1]
    assert one[0].ball().contains(0) and two[0].ball() < 0 < two[1].ball()


def test_flatness_that_is_only_numerical_is_called_so():
    """The third part tilts the top by exp(-500000), so it is in truth not flat."""
    mode, notes = choose_mode(read_law(f"({pair('1')})*0.9 + 0.1*normal(1000, 1)"), flat=True)
    assert mode.flatness == 2 and not mode.proved and "numerical evidence" in notes[-1]


def test_a_slight_tilt_is_seen():
    mode, _ = choose_mode(read_law(f"({pair('1')})*0.9 + 0.1*normal(30, 1)"))
    assert mode.flatness == 1 and 0 < mode.ball() < 1e-60


def test_the_onset_is_nearer_for_a_mode_close_to_an_edge():
    assert near_onset(read_law("gamma(4, 0.8)"), 1) == near_onset(read_law("beta(2, 2)"), 1) == 1
    assert near_onset(read_law("truncnorm(-0.02, 2)"), 1) == sp.Rational(1, 10**4)


def test_a_flat_top_between_the_points_of_the_grid():
    law = "1/2+erf(z)/2-z*(4*z^4+22*z^2+57)*exp(-z^2)/(105*sqrt(pi))"
    (mode,) = find_modes(read_law(law))
    assert (str(mode), mode.flatness) == ("0", 4)


def test_a_spike_with_almost_no_mass_is_the_highest_mode():
    law = read_law("0.99999999*expit(z)+0.00000001*expit((z-5.3)*10^12)")
    assert str(choose_mode(law)[0]) == "5.3"


def test_an_unfinished_search_says_where_a_higher_mode_may_be():
    law = read_law("0.5*normal(5, 1) + (1 + z/(1 + sqrt(z^2)))/4")
    assert "could not rule out a higher one" in choose_mode(law)[1][-1]


def test_a_mode_on_an_edge_is_not_passed_over_in_silence():
    law = "0.4*uniform(-1,0)+0.4*uniform(0,1)+0.1*normal(0,1)+0.1*beta(2,2,loc=5,scale=1)"
    assert "could not rule out a higher one" in choose_mode(read_law(law))[1][-1]


def test_a_mode_is_not_lost_on_a_cut():
    law = "0.9*normal(-748588330061523839/9007199254740992,1)+0.1*beta(2,2,loc=50,scale=10)"
    assert [*map(str, find_modes(read_law(law)))] == ["-83.11", "55"]


@pytest.mark.parametrize(
    ("text", "corner"),
    [
        ("0.5*expon() + 0.5*normal(4,1)", "z = 0, where f = 0.500067"),
        ("0.5*uniform(0,1) + 0.5*normal(4,1)", "z = 1, where f = 0.502216"),
        ("0.5*weibull(0.99,1) + 0.5*normal(4,0.1)", "z = 0, where f is unbounded"),
        ("0.1*expon() + 0.9*normal(4,1)", None),
    ],
)
def test_a_corner_that_is_higher_than_the_mode_gets_a_note(text, corner):
    notes = choose_mode(read_law(text))[1]
    assert [f"higher at its corner {corner}" in note for note in notes] == (
        [True] if corner else []
    )
