import math
from random import Random

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import sparse, stats
from scipy.integrate import solve_ivp

import thresholdnet as tn

LAW, F = "gamma(4, 0.8)", stats.gamma(4, scale=0.8).cdf
VILLAGE = {"network": "examples/village.csv", "partition": "examples/village-blocks.csv"}


def test_without_feedback_it_relaxes_exponentially():
    run = tn.simulate(LAW, beta=0, u="1.5", alpha=2, start=1, times=[2, 3, 7])
    assert run.y[:, 0] == pytest.approx(F(3) + (1 - F(3)) * np.exp([0, -1, -5]), abs=1e-9)
    assert run.times.tolist() == [2, 3, 7] and run.u.tolist() == [1.5] * 3


def test_a_quotient_under_a_wave_agrees_with_another_integrator():
    Q, start = np.array([[0, 1], [0.25, 0.75]]), [0.9, 0.1]
    B = 0.8 * np.eye(2) + 0.2 * Q
    run = tn.simulate(
        LAW, beta=4, quotient=Q, eps=0.2, u=lambda t: 1 + math.sin(t), start=start, times=20
    )
    other = solve_ivp(
        lambda t, y: F(1 + np.sin(t) + 4 * B @ y) - y,
        (0, 20),
        start,
        "DOP853",
        run.times,
        rtol=1e-10,
        atol=1e-10,
    )
    assert abs(run.y - other.y.T).max() < 1e-7


@pytest.mark.parametrize(
    "pulse",
    [
        lambda t: 20 if 700.3 < t < 701 else 0.985,
        lambda t: 0.985 + 20 * math.exp(-(((t - 700.3) / 0.4) ** 2)),
        lambda t: 0.98 + t / 1e5 + 20 * (700.3 < t < 701),
        [(0, 0.985), (700.3, 0.985), (700.31, 20), (701, 20), (701.01, 0.985)],
    ],
)
def test_a_short_pulse_after_a_long_rest_switches_the_state(pulse):
    low, high = tn.simulate(LAW, beta=4, u=pulse, times=[0, 690, 1000]).y[1:, 0]
    assert low < 0.1 and high > 0.67


def test_a_slow_ramp_jumps_just_past_each_fold():
    down, up = (e.parameter for e in tn.branches(LAW, beta=4, vary="u", from_=0, to=2).events)
    run = tn.simulate(LAW, beta=4, u=[(0, 0.8), (5e4, 1.2), (1e5, 0.8)], times=1e5)
    rises, falls = run.u[1:][np.diff(run.y[:, 0] > 0.37)]
    assert up < rises < up + 0.005 and down - 0.005 < falls < down


def test_a_law_far_from_zero_behaves_as_at_zero():
    near, far = (
        tn.simulate(f"normal({m}, 1)", beta=3, u=m - 1.5, start=0.51, times=30) for m in (0, 10**12)
    )
    assert abs(near.y - far.y).max() < 1e-7


def test_a_network_starts_from_its_blocks():
    start = {"farms": 1, "harbour": 0, "market": 0, "inn": 0.25}
    run = tn.simulate(LAW, beta=4, u=0.985, start=start, times=200, **VILLAGE)
    assert run.y[0, run.names.index("inn")] == 0.25
    assert run.y[-1, run.groups["farms"]].min() > 0.6 > 0.2 > run.y[-1, run.groups["market"]].max()


def test_a_large_ring_stays_sparse():
    ring = sparse.csr_array(sparse.eye(20_000, k=1) + sparse.eye(20_000, k=-19_999))
    one, all_of_them = (
        tn.simulate(LAW, beta=4, u=1.2, times=[0, 1], network=network) for network in (None, ring)
    )
    assert abs(all_of_them.y - one.y).max() < 1e-8


def test_names_stay_text_in_a_plot_and_a_notebook(tmp_path):
    names = [r"$\bad{$", "_<b>"]
    run = tn.simulate(
        LAW, beta=4, u=1, times=1, network=np.eye(2), partition=names, plot=tmp_path / "run.svg"
    )
    ax = run.plot(Figure().subplots(), against="u")
    assert [text.get_text() for text in ax.get_legend().get_texts()] == names
    assert len({line.get_linestyle() for line in ax.lines}) == 2
    assert "_&lt;b&gt;" in run._repr_html_() and "<svg" in (tmp_path / "run.svg").read_text()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"times": 0}, "positive duration"),
        ({"times": [0, 2, 1]}, "increase"),
        ({"times": [0, math.inf]}, "finite"),
        ({"times": 1e12}, "limit"),
        ({"times": range(10**10)}, "limit of 1e8"),
        ({"times": range(10**30)}, "limit of 1e8"),
        ({"start": range(10**10)}, "limit of 1e8"),
        ({"u": lambda t, noise=Random(0): noise.random()}, "two values at time 0"),  # noqa: B008
        ({"u": lambda t: Random(t).random()}, "limit of 20,000 calls"),
        ({"start": 1.5}, "between 0 and 1"),
        ({"start": [0, 1]}, "one for each of 1"),
        ({"start": {"x": 1}}, "no node or block"),
        ({"start": {"farms": 1}, **VILLAGE}, "leaves out"),
        ({"u": lambda t: math.nan}, "finite"),
        ({"u": lambda t: 1j}, "real"),
        ({"u": lambda t: [1, 2]}, "one number"),
        ({"u": [1, 2, 3]}, "rows of"),
        ({"u": [(1, 0), (0, 1)]}, "must increase"),
        ({"blocks": 2}, "give eps"),
        ({"colour": "red"}, "no option colour"),
    ],
)
def test_bad_input(change, cause):
    with pytest.raises(tn.InputError, match=cause):
        tn.simulate(LAW, **{"beta": 4, "u": 1, "times": 1} | change)


@pytest.mark.parametrize(
    ("law", "u", "start"), [("z/(1+z)", 0, 1e-15), ("pareto(1)", 1, 1e-30)], ids=str
)
def test_a_tiny_start_grows_at_the_right_time(law, u, start):
    """Both laws give y' = y (1 - 2y)/(1 + 2y), which keeps t - log(y/(1 - 2y)^2) constant."""
    run = tn.simulate(law, beta=2, u=u, start=start, times=90)
    y = run.y[:, 0]
    rising = y < 0.49
    assert y[-1] == pytest.approx(0.5, abs=1e-4)
    assert np.log(y / start / (1 - 2 * y) ** 2)[rising] == pytest.approx(
        run.times[rising], abs=1e-5
    )


@pytest.mark.parametrize(
    ("law", "setting", "end"),
    [
        ("z/(1+z)", {"u": 0, "start": 0}, [0]),
        ("z/(1+z)", {"u": 0, "start": [0.5, 1e-20], "blocks": 2, "eps": 0}, [0.5, 0.5]),
        ("z/(1+z)", {"u": [(0, -5), (40, -5), (40, 0)], "start": 0.5, "times": 130}, [0.5]),
        ("uniform(0,1)", {"u": -1, "start": 1 - 1e-15}, [0]),
        ("logistic(0,1/4)", {"u": -1, "start": 0.5 + 1e-14}, [0.978752]),
    ],
)
def test_only_an_unstable_state_itself_stays(law, setting, end):
    run = tn.simulate(law, **{"beta": 2, "times": 90} | setting)
    assert run.y[-1] == pytest.approx(end, abs=1e-6)
