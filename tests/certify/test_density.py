import pytest
from flint import arb, ctx

from thresholdnet.certify.boxes import certify_boxes
from thresholdnet.certify.density import density_bound
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.laws import modes, read_law


@pytest.mark.parametrize(
    "text", ["gamma(4, 0.8)", "exp(-exp(-z))", "0.99*normal(0, 1) + 0.01*normal(2.7, 0.0001)"]
)
def test_the_bound_is_true_and_tight(text):
    law = read_law(text)
    with ctx.workprec(128):
        peak = max(mode.height.mid() for mode in modes(law))
        assert peak * (1 - arb(1e-30)) < density_bound(law, arb(-3), arb(7)) < peak * (1 + 1e-9)


def test_an_unbounded_density_has_no_bound():
    with ctx.workprec(128):
        assert not density_bound(read_law("gamma(0.5, 1)"), arb(-1), arb(1)).is_finite()


def test_a_box_past_a_fold_is_refused():
    law, states = read_law("logistic(0, 1)"), (arb(0.02124799, 1e-7), arb(0.97875201, 1e-7))
    certify_boxes(law, arb(8), arb(-4), states, (arb(-1.77), arb(1.77)))
    with pytest.raises(Refused, match="below 1"):
        certify_boxes(law, arb(8), arb(-4), states, (arb(-1.76), arb(1.77)))
