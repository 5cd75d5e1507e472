"""Equilibria at an edge of the support."""

from decimal import Decimal

import pytest
from flint import arb

from thresholdnet import equilibria
from thresholdnet.certify.equilibria.ball_system import FieldEquations
from thresholdnet.certify.equilibria.corners import corner_in
from thresholdnet.laws import read_law

UNIFORM = "z on [0, 1]"


def states(law, **system):
    result = equilibria(law, **system)
    assert result.complete and all(e.narrowed for e in result.equilibria)
    return {tuple(round(float(y), 6) for y in e.y): e.stable for e in result.equilibria}


def test_a_typed_law_on_a_half_line():
    result = equilibria("z^2/(1+z^2)", beta=2.5, u=0)
    assert result.complete and result.stable.tolist() == [True, False, True]
    assert [e.y for e in result.equilibria] == [(0,), (Decimal("0.2"),), (Decimal("0.8"),)]


@pytest.mark.parametrize("coupling", [{}, {"blocks": 2, "eps": 0.5}])
@pytest.mark.parametrize(
    ("law", "beta", "u", "stable"),
    [
        ("gamma(4, 0.8)", 8, 0, True),
        ("weibull(1.5, 1, shift=0.3)", 1, 0.3, True),
        ("lognormal(0, 1)", 1, 0, True),
        ("exp(-1/z)", 1, 0, True),
        ("gamma(1, 1)", 0.5, 0, True),
        ("gamma(1, 1, shift=-0.1)", 2, -0.1, False),
        ("gamma(0.5, 1)", 0.5, 0, False),
    ],
)
def test_the_state_of_no_activity(law, beta, u, stable, coupling):
    found = states(law, beta=beta, u=u, **coupling)
    assert found[(0,) * coupling.get("blocks", 1)] == stable


def test_both_edges_of_a_bounded_support():
    assert states("beta(2, 2)", beta=1, u=0) == {(0,): True, (0.5,): False, (1,): True}
    assert states("beta(0.5, 0.5)", beta=1, u=0) == {(0,): False, (0.5,): True, (1,): False}
    assert states(UNIFORM, beta=2, u=0) == {(0,): False, (1,): True}
    assert states(UNIFORM, beta=2, u=-1) == {(0,): True, (1,): False}
    assert states(UNIFORM, beta=0.5, u=0.5) == {(1,): True}


def test_a_hair_from_the_edge():
    assert len(equilibria(UNIFORM, beta=2, u="1e-30").equilibria) == 1
    below = equilibria(UNIFORM, beta=2, u="-1e-30")
    assert below.complete and below.stable.tolist() == [True, False, True]


def test_a_continuum_from_the_edge_is_not_settled():
    law, box = read_law(UNIFORM), [arb(0, 1e-6)]
    assert corner_in(FieldEquations(law, 2, 0, [[1]]), box).edges == {0: 0}
    assert corner_in(FieldEquations(law, 1, 0, [[1]]), box) is None


def test_some_blocks_on_an_edge_and_others_not():
    one_way = states("gamma(1, 1)", beta=2, u=0, quotient=[[1, 0], [0.25, 0.75]])
    assert one_way == {(0, 0): False, (0, 0.582812): False, (0.796812, 0.796812): True}
    mixed = states(UNIFORM, beta=2, u=-0.2, blocks=2, eps=0.1)
    assert mixed[0, 1] is mixed[1, 0] is False


def test_eigenvalues_are_those_of_the_less_stable_side():
    (zero, _) = equilibria("gamma(1, 1)", beta=2, u=0, blocks=2, eps=0.4).equilibria
    assert zero.eigenvalues == (1, -0.6) and zero.index == 1
    (zero, _) = equilibria("gamma(0.5, 1)", beta=2, u=0).equilibria
    assert zero.eigenvalues == () and zero.index is None


def test_counts_with_edges():
    for law, beta, u in [("z^2/(1+z^2)", 2.5, 0), (UNIFORM, 2, -0.2)]:
        system = {"beta": beta, "u": u, "eps": 0.01}
        assert equilibria(law, blocks=3, count=True, **system).stable_count == 8
        assert equilibria(law, blocks=12, count=True, **system).complete


def test_blocks_that_are_steep_on_opposite_sides_have_no_index():
    law = "0.5*uniform(0,0.1)+0.5*uniform(0.9,1)"
    found = equilibria(law, beta=1, u=0, blocks=2, eps=0).equilibria
    indices = {tuple(map(float, e.y)): e.index for e in found}
    assert (indices[0, 0], indices[1, 1], indices[0, 1]) == (2, 2, None)
