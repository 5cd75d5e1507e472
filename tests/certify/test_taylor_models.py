"""Models and cells with so few terms that their remainders matter."""

import pytest
from flint import arb, arb_poly, ctx

import thresholdnet as tn
from thresholdnet.certify.cusps import branch
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.taylor_models import Model, composed
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.laws.evaluation.balls import from_mpf


@pytest.fixture(autouse=True)
def bits(precision_is_left_alone):
    with ctx.workprec(300):
        yield


def exponential(x):
    if isinstance(x, arb):
        return x.exp()
    return composed(lambda z, n: [z.exp()] * (n + 1), x, 2)[1]


@pytest.mark.parametrize(
    "formula",
    [
        lambda x: x * x * x * x - 3 * x,
        lambda x: 1 / x,
        lambda x: x.sqrt(),
        exponential,
        lambda x: (2 - x) / exponential(x * x).sqrt(),
    ],
)
def test_a_short_model_holds_its_function(formula):
    width = arb(1) / 8
    model = formula(Model.of(arb_poly([1, 1]), 3, arb(0).union(width)))
    for k, piece in enumerate(model.pieces(width)):
        for t in (width * k / 16, width * (k + 1) / 16):
            assert model(t).overlaps(formula(1 + t)) and piece.overlaps(formula(1 + t))
    assert model(width).rad() < 0.01


def test_a_divisor_that_may_vanish_is_refused():
    x = Model.of(arb_poly([1, -1]), 3, arb(0).union(2))
    for operation in (lambda: 1 / x, x.sqrt, lambda: x.lowered(1)):
        with pytest.raises(Refused):
            operation()


def onset(law, terms):
    return branch.onset(choose_mode(read_law(law))[0], terms)


def test_a_rough_cell_holds_the_solvers_cusp():
    point = tn.cusp("gumbel(0, 1)", excess="0.0002", digits=50)
    found, z_c = point.cusps[0], from_mpf(point.scalar.z_c)
    s = (from_mpf(found.z1) - from_mpf(found.z2)) / 2
    r = ((from_mpf(found.z1) + from_mpf(found.z2)) / 2 - z_c) / s
    cell = branch.cell(onset("gumbel(0, 1)", 7), s.upper())
    assert cell.cusp.r(s).contains(r) and not cell.cusp.r.head(s).contains(r)
    assert (cell.state["eps"](s) * s * s).contains(from_mpf(found.eps))
    assert abs(cell.end().r - r) < 1e-40


def test_no_cell_passes_a_degenerate_cusp():
    """The symmetric cusps go on through it, so only the conditions of a cell can notice."""
    law = "0.6*normal(0, 1) + 0.2*normal(2.6, 1) + 0.2*normal(-2.6, 1)"
    found = tn.cusp(law, beta="10.93").cusps[0]
    s = from_mpf(found.z1)
    start = branch.Start(onset(law, 8).mode, 8, s, arb(0))
    assert branch.cell(start, arb(2) ** -16).width > 0
    with pytest.raises(Refused):
        branch.cell(start, arb(2) ** -6)
