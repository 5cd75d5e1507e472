import pytest
from flint import arb, ctx

from thresholdnet.certify.krawczyk import Map, Refused, inside, tighten, unique_zero


def square_less(c):
    return Map(lambda x: [x[0] * x[0] - c], lambda x: [[2 * x[0]]])


def test_a_simple_zero_is_enclosed_tightly():
    with ctx.workprec(200):
        (root,) = tighten(square_less(2), unique_zero(square_less(2), [arb(1.4, 0.1)]))
        assert root.overlaps(arb(2).sqrt()) and root.rad() < 1e-55


@pytest.mark.parametrize(
    ("c", "box"),
    [
        pytest.param(2, arb(1.5, 0.05), id="a shifted box"),
        pytest.param(2, arb(1.4643, 0.05), id="a box that just misses"),
        pytest.param(0, arb(0.001, 0.01), id="a double root"),
        pytest.param(0, arb(0, 0.01), id="a double root at the centre"),
        pytest.param(1, arb(0.9, 2), id="two roots"),
        pytest.param(2, arb("nan"), id="a NaN box"),
        pytest.param(arb("nan"), arb(1.4, 0.1), id="a NaN value"),
        pytest.param(2, arb(1.4, "inf"), id="an infinite box"),
    ],
)
def test_refused(c, box):
    with pytest.raises(Refused):
        unique_zero(square_less(c), [box])


def test_nothing_is_inside_a_ball_that_is_not_finite():
    assert not inside([arb(1)], [arb("nan")]) and not inside([arb(1)], [arb(0, "inf")])
