from random import Random

import pytest
import sympy as sp
from flint import arb, ctx
from mpmath import mp

from thresholdnet.laws import read_law
from thresholdnet.laws.bounds.enclosure import beside, enclose
from thresholdnet.laws.evaluation.balls import from_mpf
from thresholdnet.laws.evaluation.edge_asymptotics import Beside
from thresholdnet.laws.evaluation.intervals import INTERVALS, Interval, OutsideDomain
from thresholdnet.laws.families.special import z

SMOOTH_AT_ZERO = [
    "z^2/(1 + z^2)",
    "1/(1 + z^-2.5)",
    "1 - exp(-z^1.5)",
    "exp(-1/z)",
    "(1 + erf(log(z)/sqrt(2)))/2",
    "1 - (1 + z)*exp(-z)",
    "(1 - exp(-z))^2.5",
    "1/(1 + exp(1/z - z)) on [0, inf)",
    "sin(pi*z/2)^2 on [0, 1]",
    "exp(-z^2) on (-inf, 0]",
    "beta(2.5, 2)",
    "gamma(1.5, 0.8)",
    "lognormal(1, 3)",
    "invgauss(0.5)",
    "fatiguelife(1)",
    "burr(3, 0.5)",
]
OTHERS = [
    "laplace()",
    "triang(0.3)",
    "gompertz(0.3)",
    "beta(0.5, 0.5)",
    "sqrt(z) on [0, 1]",
    "0.5*uniform(0, 0.5) + 0.3*expon(loc=0.3) + 0.2*normal(1, 1)",
    "exp(z)/(1 + exp(z))",
    "(1 + z/sqrt(1 + z^2))/2",
    "skewnorm(3)",
]


@pytest.mark.parametrize("text", SMOOTH_AT_ZERO + OTHERS)
def test_an_enclosure_holds_every_point(text):
    draw = Random(text).randint
    drawn = [(draw(-20, 20), draw(0, 40), 2.0 ** draw(-16, -1)) for _ in range(12)]
    for ball in [(8, 7, 1 / 16), (15, 3, 1 / 16), (0, 1, 4), (1, 2, 1 / 64), *drawn]:
        holds_every_point(read_law(text), *ball)


def holds_every_point(law, centre, radius, unit):
    with ctx.workprec(128), mp.workprec(400):
        found = enclose(law, arb(centre * unit, radius * unit))
        assert found.F.is_finite()
        for place in (-1, -0.51, 0.013, 0.77, 1):
            at = mp.mpf(centre + radius * place) * unit
            F, f = map(from_mpf, law.jet(at, 1))
            assert (found.F + arb(0, 1e-90)).contains(F)
            if not any(edge.contains(from_mpf(at)) for edge in law.edges()):
                assert not (f + 1e-90 < found.least or f - 1e-90 > found.most)


@pytest.mark.parametrize("text", SMOOTH_AT_ZERO)
def test_a_density_that_vanishes_at_an_edge_is_enclosed_across_it(text):
    with ctx.workprec(200):
        assert abs(enclose(read_law(text), arb(0, 1e-30)).f) < 1e-13
        assert enclose(read_law(text), arb(0)).smooth


@pytest.mark.parametrize(
    ("text", "at", "left", "right"),
    [
        ("1 - exp(-z)", "0", 0, 1),
        ("gompertz(0.25)", "0", 0, 0.25),
        ("uniform(-0.4, 0.1)", "0.1", 2, 0),
        ("beta(3, 1, 0.1, 1/3)", "13/30", 9, 0),
        ("laplace(0.1, 2)", "0.1", 0.25, 0.25),
        ("z^2/4 on [0, 2]", "2", 1, 0),
    ],
)
def test_a_corner_has_slopes_but_no_density(text, at, left, right):
    law, edge = read_law(text), sp.Rational(at)
    with ctx.workprec(128):
        found = enclose(law, arb(edge.p) / edge.q + arb(0, 1e-12))
        assert not found.f.is_finite() and found.slopes.is_finite()
        assert [float(found.least), float(found.most)] == pytest.approx(sorted([left, right]))
        for side, f in ((-1, left), (1, right)):
            assert list(map(float, beside(law, edge, side, arb(1e-12)))) == pytest.approx([f, f])


@pytest.mark.parametrize("text", ["gamma(0.5, 1)", "sqrt(z) on [0, 1]", "z*(1 - log(z)) on [0, 1]"])
def test_an_unbounded_density_is_bounded_below(text):
    least, most = beside(read_law(text), sp.S.Zero, 1, arb(1e-20))
    assert least > 40 and most == arb("inf")
    assert not enclose(read_law(text), arb(0, 1e-20)).slopes.is_finite()


@pytest.mark.parametrize(
    "formula",
    [
        1 - sp.cos(z),
        z * sp.log(z) ** 3,
        sp.log(-sp.log(z)),
        z**-9 * sp.exp(-1 / z),
        sp.exp(1 / z) * z**40,
        sp.exp(-(sp.log(z) ** 2)) / z,
        z**sp.pi - z**3,
        sp.sin(1 / z) * sp.sin(2 / z),
        sp.erf(1 / z) - sp.erf(1 - 1 / z) - 20 * z,
    ],
    ids=str,
)
@pytest.mark.parametrize("width", [0.2, 1e-3])
def test_a_germ_holds_every_point(formula, width):
    near = Beside(sp.S.Zero, 1, arb(width), {})
    germ = near.leading_order(formula)
    for t in (sp.Rational(width) / k for k in (1, 2, 5, 100, 10**6)):
        value = formula.subs(z, t)
        for held, x in (
            (near.range(germ), value),
            (germ.factor, value / t**germ.p / (-sp.log(t)) ** germ.q),
        ):
            ball = arb(str(x.evalf(30)))
            assert not (ball < held.low or ball > held.high)


@pytest.mark.parametrize("formula", [1 / z, sp.atan(1 / z), sp.log(z), sp.asin(2 * z)], ids=str)
def test_intervals_refuse_a_singularity_at_an_end(formula):
    with pytest.raises(OutsideDomain):
        INTERVALS.function(formula, z, {})(Interval(arb(0), arb(1)))


def test_a_jump_too_small_for_the_samples_has_no_slopes():
    step = "1/2 + (atan(1/(z - 1)) + atan(z - 1))/pi"
    law = read_law(f"(1 - 1e-12)/(1 + exp(-z)) + 1e-12*({step})")
    assert not enclose(law, arb(1, 0.01)).slopes.is_finite()
    assert enclose(law, arb(2, 0.01)).f.is_finite()
    assert not law.jet(arb(1, 0.01), 1)[1].is_finite()


def test_a_jet_over_a_ball():
    law = read_law("beta(2, 2)")
    assert not any(x.is_finite() for at in (0.01, 0.99) for x in law.jet(arb(at, 0.1), 3))
    assert law.jet(arb(-1, 0.1), 2) == [0, 0, 0] and law.jet(arb(2, 0.1), 2) == [1, 0, 0]
    assert law.jet(arb(0.5, 0.01), 0)[0].contains(arb(law.cdf(0.509)))
