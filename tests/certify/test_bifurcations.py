"""The parts of the certificate for a point of any field, each against another method."""

import pytest
import sympy as sp
from flint import arb, arb_poly, ctx
from mpmath import mp

from thresholdnet.certify.bifurcations import enclose_point, require_spectrum
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.laws.evaluation.balls import to_mpf
from thresholdnet.normal_forms.balls import Balls
from thresholdnet.normal_forms.conditions import Border, conditions
from thresholdnet.normal_forms.expansion import Expansion, NotSmooth
from thresholdnet.normal_forms.functions import SMOOTH
from thresholdnet.normal_forms.problem import Problem

x, y, p, q = sp.symbols("x y p q")
R = sp.Rational
FIELD = (sp.sin(p * x + y**2) - q * x * y, sp.exp(x * y * q) - p * y**3)
OTHER_ARGUMENTS = {1: [], 2: [R(7, 3)], 4: [R(5, 2), R(4, 3), 0]}


@pytest.mark.parametrize("kind", ["fold", "cusp", "hopf"])
def test_the_jacobian_is_that_of_the_conditions(kind):
    """Newton's method would converge with a slightly wrong one, but the proof would be void."""
    field = FIELD if kind == "cusp" else tuple(e.subs(q, 2) for e in FIELD)
    problem = Problem(kind, field, (x, y), (p, q) if kind == "cusp" else (p,))
    border = Border((1, 2j), (3, 1 + 1j)) if kind == "hopf" else Border((1, 2), (3, -1))
    with ctx.workprec(300):
        z, h = [arb(k) / 7 for k in (2, 3, 5, 8)][: 3 if kind == "fold" else 4], arb(2) ** -100
        values, jacobian = conditions(problem, border, z)
        for j in range(len(z)):
            moved = conditions(problem, border, [*z[:j], z[j] + h, *z[j + 1 :]])[0]
            for old, new, row in zip(values, moved, jacobian, strict=True):
                assert abs((new - old) / h - row[j]) < 1e-25


def test_only_a_box_with_one_point_is_accepted():
    problem, border = Problem("fold", (p + x**3 / 3 - x,), (x,), (p,)), Border((1,), (1,))
    found = enclose_point(problem, border, [arb(1.001, 0.01), arb(0.667, 0.01)])
    assert found[0].contains(1) and (3 * found[1]).contains(2)
    for box in ([arb(1.1, 0.01), arb(0.667, 0.01)], [arb(0.1, 1.5), arb(0, 1)]):
        with pytest.raises(Refused):
            enclose_point(problem, border, box)
    rough = Problem("fold", (p - x**2 - abs(x - R(1, 1000)) ** 5,), (x,), (p,))
    with pytest.raises(Refused, match="smooth"):
        enclose_point(rough, border, [arb(0, 0.01), arb(0, 0.01)])


@pytest.mark.parametrize("damping", [arb(0), arb(1e-4, 1e-3), arb(0.1), arb(-0.1), arb("nan")])
def test_a_pair_that_may_be_on_the_axis_is_refused(damping):
    others = (arb_poly([2, damping, 1]) * arb_poly([3, 1]) ** 3).coeffs()
    if abs(damping) > 0.01:
        require_spectrum("fold", others)
    else:
        with pytest.raises(Refused):
            require_spectrum("fold", others)


def applied(function):
    if function.__name__ == "owens_t":
        return function(x, R(3, 2))
    return function(*OTHER_ARGUMENTS[SMOOTH[function][0] + 1], x)


@pytest.mark.parametrize("formula", [*map(applied, SMOOTH), x**x, 2**x, x ** R(-1, 3)], ids=str)
def test_each_function_has_its_taylor_series(formula):
    at = 1.625 if formula.has(sp.acosh) else 0.625
    with ctx.workprec(200), mp.workdps(60):
        series = Expansion(Balls(), {x: {(): arb(at), (0,): arb(1)}}, 3)(formula)
        h = R(1, 10**12)
        for step in (h, -h):
            true = mp.mpf(formula.subs(x, R(at) + step).evalf(60))
            terms = (to_mpf(c) * mp.mpf(step) ** len(key) for key, c in series.items())
            assert abs(sum(terms) - true) < 1e-45  # the third term is about 1e-36


@pytest.mark.parametrize(
    ("formula", "edge"),
    [(sp.log(x), 0), (sp.asin(x), -1), (sp.acosh(x), 1), (sp.tan(x), 1.5708), (1 / x, 0)],
)
def test_a_ball_that_touches_a_singularity_is_refused(formula, edge):
    with pytest.raises(NotSmooth):
        Expansion(Balls(), {x: {(): arb(edge + 0.001, 0.002), (0,): arb(1)}}, 2)(formula)
