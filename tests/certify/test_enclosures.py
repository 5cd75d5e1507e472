import pytest
from flint import arb, arb_series, ctx
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from thresholdnet.laws import read_law
from thresholdnet.laws.bounds.enclosure import ranges
from thresholdnet.laws.evaluation.balls import from_mpf, taylor
from thresholdnet.laws.evaluation.tree_walk import power
from thresholdnet.strategies import laws

OTHERS = [
    "exp(-exp(-z))",
    "z^2/(1 + z^2)",
    "gamma(0.5, 1)",
    "0.5*gamma(80.5, 0.02) + 0.5*cauchy(0, 1)",
]
any_law = laws() | st.sampled_from(OTHERS).map(read_law)


def exact_jet(law, z, n):
    with mp.workprec(700):
        return [from_mpf(x) for x in law.jet(z, n)]


@given(any_law, st.integers(1, 400), st.sampled_from([100, 300]))
def test_jets_hold_the_mpmath_value_and_are_tight(law, k, bits):
    with ctx.workprec(bits):
        balls, values = law.jet(arb(k / 64), 12), exact_jet(law, k / 64, 12)
        for n, (ball, value) in enumerate(zip(balls, values, strict=True)):
            assert (ball + arb(0, 1e-180)).contains(value)
            # Near the edge, a power of z is evaluated through log z, whose derivatives cancel.
            assert ball.rad() < 2.0 ** (50 - bits) * (abs(value) + max(1, 64 / k) ** n)


@given(any_law, st.integers(-64, 256), st.integers(0, 128), st.integers(-8, 8))
def test_ranges_hold_every_point(law, centre, radius, place):
    with ctx.workprec(100):
        ball = arb(centre / 64, radius / 64)
        values = exact_jet(law, (centre + radius * place / 8) / 64, 1)
        for enclosure in (ranges(law, ball), law.jet(ball, 1)):
            for x, value in zip(enclosure, values, strict=True):
                assert not x.is_finite() or (x + arb(0, 1e-180)).contains(value)


def test_the_range_of_a_density_is_its_true_range():
    F, f = ranges(read_law("logistic(0, 1)"), arb(0.5, 2))
    assert f.contains(0.25) and f.rad() < 0.09 and F.rad() < 0.371


def test_zero_is_an_ordinary_point_of_a_law_on_the_whole_line():
    assert ranges(read_law("logistic(0, 1)"), arb(0))[0] == 0.5


@pytest.mark.parametrize(
    "law", ["gamma(4, 1)", "weibull(3, 1)", "lognormal(0, 1)", "1 - exp(-z^2)"]
)
def test_a_ball_across_the_edge_is_refused(law):
    assert not any(x.is_finite() for x in read_law(law).jet(arb(0.01, 0.1), 3))
    assert all(x == 0 for x in read_law(law).jet(arb(-1, 0.1), 3))


def test_a_density_that_jumps_at_the_edge_has_no_range_across_it():
    F, f = ranges(read_law("gamma(1, 1)"), arb(0, 0.1))
    assert F.contains(0) and not f.is_finite()


def test_series_are_longer_than_the_global_cap():
    assert taylor(arb_series.exp, arb(0), 15)[14].overlaps(1 / arb.fac_ui(14))


def test_a_truncated_series_is_refused():
    assert not any(
        x.is_finite() for x in taylor(lambda z: arb_series(z.coeffs(), prec=3).exp(), arb(0), 6)
    )


def test_a_power_of_a_ball_around_zero():
    assert power(arb(0, 1), 2).is_finite()


@pytest.mark.parametrize(("text", "at"), [("t(4.7)", 3), ("beta(2.3, 4.1)", 0.25)])
def test_an_incomplete_beta_function_keeps_its_digits_at_high_precision(text, at):
    coarse = read_law(text).jet(arb(at), 0)[0]
    with ctx.workprec(2000):
        fine = read_law(text).jet(arb(at), 0)[0]
        assert fine.rel_accuracy_bits() > 1800 and coarse.overlaps(fine)
