import numpy as np
import pytest
from flint import arb, ctx

from thresholdnet.certify.folds import fold_system
from thresholdnet.certify.krawczyk import Refused, unique_zero
from thresholdnet.cusps.zeros import zero_near
from thresholdnet.laws import read_law

LAW = read_law("logistic(0, 1)")
L = [[arb(-1), arb(1)], [arb(0.25), arb(-0.25)]]


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(200):
        yield


def scalar(beta):
    return fold_system(LAW, arb(beta), [[arb(0)]], None, arb(0), 0)


def test_a_scalar_fold_is_enclosed_tightly():
    y = (1 + arb("0.2").sqrt()) / 2
    z = (y / (1 - y)).log()
    box = zero_near(scalar(5), [1, -2.6, 1])
    assert box[0].overlaps(z) and box[1].overlaps(z - 5 * y) and box[1].rad() < 1e-50


def test_a_box_beside_the_fold_is_refused():
    box = zero_near(scalar(5), [1, -2.6, 1])
    with pytest.raises(Refused):
        unique_zero(scalar(5), [x + arb(1e-9, 1e-12) for x in box])


@pytest.mark.parametrize("beta", [3.9, 4])
def test_a_cusp_and_a_bend_are_no_folds(beta):
    with pytest.raises(Refused):
        zero_near(scalar(beta), [1e-3, -2, 1])


def test_a_pitchfork_is_no_fold():
    G = fold_system(LAW, arb(5), [[arb(-1), arb(1)], [arb(1), arb(-1)]], arb(-2.5), None, 0)
    exact = [arb(0), arb(0), arb("0.1"), arb(1), arb(-1)]
    assert all(value.contains(0) for value in G.value(exact))
    with pytest.raises(Refused):
        zero_near(G, exact)


@pytest.mark.parametrize(
    ("stimulus", "eps"), [(arb(-2), arb(0.3)), (None, arb(0.3)), (arb(-2), None)]
)
def test_the_jacobian_is_the_derivative(stimulus, eps):
    beta = arb(5) if stimulus is None or eps is None else None
    G, h = fold_system(LAW, beta, L, stimulus, eps, 1), arb(2) ** -60
    x = np.array([arb(c) for c in (0.7, -1.2, 0.2, 0.6, 1.1)])
    for j, column in enumerate(np.transpose(G.jacobian(x))):
        moved = np.array(G.value(x + h * (np.arange(5) == j).astype(int).astype(object)))
        assert all(abs(error) < 1e-15 for error in (moved - G.value(x)) / h - column)
