import pytest
from flint import arb, ctx
from mpmath import mp

import thresholdnet as tn
from thresholdnet.certify import density
from thresholdnet.certify.density import density_bound, supremum
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.networks.boxes import certify_boxes
from thresholdnet.laws import find_modes, read_law


@pytest.mark.parametrize(
    "text", ["gamma(4, 0.8)", "exp(-exp(-z))", "0.99*normal(0, 1) + 0.01*normal(2.7, 0.0001)"]
)
def test_the_bound_is_true_and_tight(text):
    law = read_law(text)
    with ctx.workprec(128):
        peak = max(mode.height.mid() for mode in find_modes(law))
        assert peak * (1 - arb(1e-30)) < density_bound(law, arb(-3), arb(7)) < peak * (1 + 1e-9)


def test_an_unbounded_density_has_no_bound():
    with ctx.workprec(128):
        assert not density_bound(read_law("gamma(0.5, 1)"), arb(-1), arb(1)).is_finite()


def test_a_box_past_a_fold_is_refused():
    law, states = read_law("logistic(0, 1)"), (arb(0.02124799, 1e-7), arb(0.97875201, 1e-7))
    certify_boxes(law, arb(8), arb(-4), states, (arb(-1.77), arb(1.77)))
    with pytest.raises(Refused, match="below 1"):
        certify_boxes(law, arb(8), arb(-4), states, (arb(-1.76), arb(1.77)))


def highest(text):
    law = read_law(text)
    with ctx.workprec(law.bits):
        return supremum(law)


@pytest.mark.parametrize(
    ("text", "pdf", "near"),
    [
        ("exponnorm(0.001)", lambda x: mp.exp(5e5 - 1000 * x) * mp.ncdf(x - 1000) * 1000, (-1, 1)),
        ("exponnorm(10000)", lambda x: mp.exp(5e-9 - x / 1e4) * mp.ncdf(x - 1e-4) / 1e4, (1, 9)),
        ("skewnorm(10000)", lambda x: 2 * mp.npdf(x) * mp.ncdf(10000 * x), (0, 0.01)),
        (
            "johnsonsu(1, 0.01)",
            lambda x: mp.npdf(1 + mp.asinh(x) / 100) / 100 / mp.sqrt(1 + x * x),
            (-1, 1),
        ),
        (
            "fatiguelife(100)",
            lambda x: mp.npdf((x - 1) / (100 * mp.sqrt(x))) * (x + 1) / (200 * x**1.5),
            (1e-6, 1e-3),
        ),
        (
            "exponweib(1000, 0.25)",
            lambda x: 250 * x**-0.75 * mp.exp(-(x**0.25)) * (-mp.expm1(-(x**0.25))) ** 999,
            (100, 10000),
        ),
        (
            "0.5*normal(-1, 1) + 0.5*normal(1, 1)",
            lambda x: (mp.npdf(x, -1) + mp.npdf(x, 1)) / 2,
            (-1, 1),
        ),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_extreme_shapes_against_a_numerical_maximum(text, pdf, near):
    with mp.workdps(40):
        low, high = map(mp.mpf, near)
        for _ in range(120):
            a, b = (2 * low + high) / 3, (low + 2 * high) / 3
            low, high = (a, high) if pdf(a) < pdf(b) else (low, b)
        top = float(pdf(low))
    found = highest(text)
    assert found.tight
    assert found.least < top * (1 + 1e-14) and top * (1 - 1e-14) < found.most


PATH = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]


def test_the_onset_of_a_nearly_normal_law():
    theorems = tn.network(PATH, law="exponnorm(0.001)", beta=3, u=-1.5).theorems
    values = theorems.synchronisation.values
    assert round(float(values["beta_onset"]), 5) == 5.01326 and values["sharp"]


def test_a_spike_outside_the_fields_counts():
    law = "0.99999999*expit(z)+0.00000001*expit((z-5.3)*10^12)"
    contraction = tn.network(PATH, law=law, beta=2, u=-1).theorems.contraction
    assert not contraction.applies and round(float(contraction.values["q"]), 2) == 5000.01


def test_loose_bounds_give_the_safe_side_and_no_sharpness(monkeypatch):
    law = "0.5*normal(0, 1) + 0.5*normal(1.5, 1)"
    onset = tn.network(PATH, law=law, beta=3, u=-1).theorems.synchronisation.values["beta_onset"]
    monkeypatch.setattr(density, "BUDGET", 2)
    loose = tn.network(PATH, law=law, beta=3, u=-1).theorems.synchronisation
    assert loose.values["beta_onset"] < onset and not loose.values["sharp"]
    assert loose.answer.startswith("Not below") and "only known to lie between" in loose.answer
