"""The array enclosures hold the exact values and are tight, and wrong states are refused."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from flint import arb, ctx

from thresholdnet.certify.networks.outward import product, shares
from thresholdnet.certify.networks.response import Response
from thresholdnet.certify.networks.states import StateBox, is_invariant, stable_state
from thresholdnet.laws import read_law
from thresholdnet.model.scalar import scalar_equilibria
from thresholdnet.readers import read_network

LAW = read_law("gamma(4, 0.8)")
LOW, MIDDLE, HIGH = scalar_equilibria(LAW, 4, 0.985)


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(200):
        yield


def benchmark():
    return Response(LAW, arb(4), arb("0.985"))


def test_a_product_holds_the_exact_one():
    random = np.random.default_rng(0)
    network = read_network(random.integers(1, 10**17, (40, 40)).tolist())
    x = random.normal(size=40) * 10.0 ** random.integers(-3, 1, 40)
    values, errors = product(shares(network), x)
    exact = [sum(w * Fraction(x[j]) for j, w in network.row(i).items()) for i in range(40)]
    missed = [abs(Fraction(value) - y) for value, y in zip(values, exact, strict=True)]
    assert max(missed) > 0 and (missed <= errors).all() and errors.max() < 1e-14


@pytest.mark.parametrize(
    ("law", "beta", "stimulus"),
    [
        ("gamma(4, 0.8)", 4, "-0.5"),
        ("gamma(1.5, 1)", 3, "-1.5"),
        ("normal(0, 1)", 3000, "-1000"),
        ("normal(1e12, 1)", 4, "999999999998"),
        ("exp(-exp(-z))", 5, "-1.8"),
    ],
)
def test_the_response_is_enclosed_tightly(law, beta, stimulus):
    law, stimulus, radius = read_law(law), arb(stimulus), 2.0**-30
    random = np.random.default_rng(1)
    s = np.concatenate([random.random(25), 1 / 3 + random.normal(size=10) * 1e-3])
    bounds = Response(law, arb(beta), stimulus).bounds(s, radius)
    for point, value, error, slope in zip(s, *bounds, strict=True):
        F = law.jet(stimulus + beta * arb(point), 1)[0]
        ends = [beta * law.jet(stimulus + beta * (arb(point) + t), 1)[1] for t in (-radius, radius)]
        assert abs(F - value) < error < 1e-13
        assert all(end < slope for end in ends) and slope < max(map(float, ends)) * 1.001 + 1e-6


def test_a_jump_of_the_density_has_no_slope():
    g = Response(read_law("gamma(1, 1)"), arb(1), arb(-0.5))
    assert np.isinf(g.bounds(np.array([0.5, 0.5 + 1e-10, np.nan]), 1e-9).slope).all()
    assert g.bounds(np.array([0.5 - 1e-6]), 1e-9).slope < 1e-200


def test_a_stable_state_is_enclosed_and_an_unstable_one_is_not():
    W, ones = shares(read_network(nx.path_graph(5))), np.ones(5)
    box = stable_state(W, benchmark(), LOW * ones + 1e-9, 4 * ones)
    assert (box.lower < LOW).all() and (box.upper > LOW).all() and not box.unequal
    assert (box.upper - box.lower).max() < 1e-8
    assert stable_state(W, benchmark(), MIDDLE * ones, 4 * ones) is None
    assert stable_state(W, benchmark(), LOW * ones + 1e-9, ones / 10) is None
    assert stable_state(W, benchmark(), MIDDLE * ones, -4 * ones) is None


def test_the_gain_is_bounded_over_the_whole_box():
    """At this u the low state is about to fold, and a wide box takes in the unstable one."""
    low, middle, _ = scalar_equilibria(LAW, 4, 1.037732)
    W, g = shares(read_network([[1]])), Response(LAW, arb(4), arb("1.037732"))
    x, residual = np.array([low - 1e-9]), 1e-9 * (1 - 4 * LAW.pdf(1.037732 + 4 * low))
    assert stable_state(W, g, x, np.array([1e4]))
    assert stable_state(W, g, x, np.array([1.1 * (middle - low) / (4 * residual)])) is None


@pytest.mark.parametrize(
    ("lower", "upper", "holds"),
    [(LOW - 1e-9, 0.2, True), (0, 1, True), (LOW + 1e-9, 0.2, False), (0, 0.4, False)],
)
def test_invariant_boxes(lower, upper, holds):
    W = shares(read_network(nx.cycle_graph(3)))
    assert is_invariant(W, benchmark(), np.full(3, float(lower)), np.full(3, float(upper))) == holds


def test_means_are_enclosed():
    x = np.array([0.1, 0.2, 0.7, 0.4])
    lower, upper = StateBox(x, x).means(np.array([0, 1, 0, 0]))
    exact = [(Fraction(0.1) + Fraction(0.7) + Fraction(0.4)) / 3, Fraction(0.2)]
    assert (lower < exact).all() and (upper > exact).all() and (upper - lower).max() < 1e-14
