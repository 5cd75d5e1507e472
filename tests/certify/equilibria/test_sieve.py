"""The steps of the search lose no zero."""

import numpy as np
import pytest
from flint import arb, ctx

from thresholdnet.certify.equilibria.ball_system import FieldEquations
from thresholdnet.certify.equilibria.search import _bisect, _distinct, silent
from thresholdnet.certify.equilibria.sieve import Sieve
from thresholdnet.certify.equilibria.taylor_table import PARTS, tabulated
from thresholdnet.certify.equilibria.zeros import isolate
from thresholdnet.laws import read_law

LOGISTIC = read_law("logistic(0, 1)")


def kept(system):
    sieve = Sieve(system, stable_only=False)
    boxes, pieces = sieve.cube, []
    while boxes.size:
        boxes, ready = sieve.step(boxes)
        pieces += sieve.pieces(ready)
    return [piece.fields for piece in pieces]


@pytest.mark.parametrize("seed", range(6))
def test_a_planted_zero_is_kept(seed):
    """The fields are drawn first, and then each row of the matrix is scaled to make them a zero."""
    rng, law = np.random.default_rng(seed), read_law("0.5*normal(1, 0.02) + 0.5*gumbel(2, 0.3)")
    with ctx.workprec(128):
        z = [arb(x) for x in rng.uniform(0.97, 2.5, 3)]
        y, B = [law.jet(x, 0)[0] for x in z], []
        for x, row in zip(z, (rng.random((3, 3)) + 3 * np.eye(3)).tolist(), strict=True):
            B.append([w * x / sum(a * b for a, b in zip(row, y, strict=True)) for w in row])
        assert any(all(map(arb.contains, box, z)) for box in kept(FieldEquations(law, 1, 0, B)))


def test_two_zeros_in_one_cell_are_kept():
    with ctx.workprec(128):
        fold = (2 + arb(3).sqrt()).log() + 0.001  # where 6 f = 1, and a little further
        stimulus = fold - 6 * LOGISTIC.jet(fold, 0)[0]
        assert any(z.contains(fold) for (z,) in kept(FieldEquations(LOGISTIC, 6, stimulus, [[1]])))


def test_the_zeros_of_every_stimulus_in_a_ball_are_kept():
    with ctx.workprec(128):
        boxes = kept(FieldEquations(LOGISTIC, 0, arb(0, 1), [[1]]))
    assert all(any(z.contains(arb(end)) for (z,) in boxes) for end in (-1, 1))


def test_a_box_with_three_zeros_is_not_settled():
    with ctx.workprec(128):
        system, box = FieldEquations(LOGISTIC, 6, -3, [[1]]), [arb(0, 3)]
        assert isolate(system, box, [system.ranges(box[0])[1]], [arb(0)]) is None


def test_a_bisection_that_keeps_finding_zeros_is_not_given_up(monkeypatch):
    monkeypatch.setattr("thresholdnet.certify.equilibria.search.EVENLY", 0)
    with ctx.workprec(200):
        system, cube = FieldEquations(LOGISTIC, 8, -4, [[1, 0], [0, 1]]), [arb(0.1, 4.2)] * 2
        *_, whole = _bisect(system, [cube], 10**4, 10**4, 40, silent)
        roots, left, spent = _bisect(system, [cube], 10**4, whole // 3, 40, silent)
        assert (len(_distinct(roots)[0]), left, spent) == (9, [], whole)


def test_an_infinite_slope_is_not_taken_for_a_narrow_ball(monkeypatch):
    monkeypatch.setattr(type(LOGISTIC), "jet", lambda *_: [arb(0.5), arb("inf")])
    _, f = FieldEquations(LOGISTIC, 1, 0, [[1]]).ranges(arb(0, 1e-13))
    assert f.is_finite() and f.contains(0.25)


@pytest.mark.parametrize("text", ["gamma(4, 0.8)", "0.5*normal(1, 0.3) + 0.5*cauchy(3, 1)"])
def test_the_polynomials_hold_the_law(text):
    law, used = read_law(text), 0
    with ctx.workprec(400):
        ranges = tabulated(law, arb(-1), arb(5), lambda z: None)
        for k in range(0, PARTS, 8):
            z = arb(-1 + 5 * (k + 0.99) / PARTS)
            if found := ranges(z):
                used += 1
                assert all(map(arb.overlaps, found, law.jet(z, 1))) and found[0].rad() < 1e-32
    assert used > 8
