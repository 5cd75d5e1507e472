from decimal import Decimal

import pytest
import sympy as sp
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from thresholdnet import cusp
from thresholdnet.certify.cusps.certificate import enclose_cusp, require_generic
from thresholdnet.certify.krawczyk import Refused
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.laws.evaluation.balls import around, from_mpf, to_mpf
from thresholdnet.model.cusp_equations import cusp_system, solve_linear
from thresholdnet.model.cusp_problem import CuspProblem, measure

tenths = st.integers(1, 40).map(lambda k: k / 10)
random_laws = st.one_of(
    st.builds(
        "{}({}, {})".format,
        st.sampled_from(["normal", "logistic", "gumbel", "cauchy"]),
        tenths,
        tenths,
    ),
    st.builds(
        lambda name, k, scale: f"{name}({2.5 + k:.1f}, {scale})",
        st.sampled_from(["gamma", "weibull"]),
        tenths,
        tenths,
    ),
    st.builds("lognormal({}, 0.4)".format, tenths),
    st.builds("0.8*normal(0, 1) + 0.2*logistic({}/4, 1)".format, tenths),
    st.builds("exp(-exp(-{}*z))".format, tenths),
)


def in_mpmath(text, near, *data):
    """The values of the cusp near this one, by Newton's method with none of Arb's arithmetic."""
    mode, (excess, K, alpha) = choose_mode(read_law(text))[0], map(mp.mpf, data)
    z_c, z = to_mpf(mode.near), [near.z1, near.z2]
    for _ in range(4):
        _, f, slope, curvature = mode.law.jet(z_c, 3)
        z_c -= slope / curvature
    known = {"beta": (1 + excess) / f, "K": K, "alpha": alpha, "scale": 1, "u_c": 0}
    for _ in range(3):
        jets = [mode.law.jet(field, 3) for field in z]
        system = cusp_system(z, jets, known["beta"], K)
        last, z = z, mp.matrix(z) - mp.matrix(solve_linear(system.jacobian, system.residual))
    return measure(last, jets, known, mp.sqrt)


@settings(max_examples=40)
@given(
    random_laws,
    st.sampled_from(["1e-30", "1e-6", "0.3", "1"]),
    st.integers(-9, 9),
    st.sampled_from([8, 40]),
)
def test_enclosures_hold_the_mpmath_value_and_are_tight(law, excess, tenth, digits):
    arguments = {"excess": excess, "asymmetry": f"{tenth}/10", "alpha": "0.7"}
    certified = cusp(law, digits=digits, certify=True, **arguments).cusps
    for c in certified:
        assert c.certified, c.reason
        with mp.workdps(digits + 200):
            fine = in_mpmath(law, c, *map(sp.Rational, arguments.values()))
        for key in ("eps", "u", "x1", "x2", "cubic", "unfolding", "contrast"):
            low, high = c.enclosure[key]
            assert low <= Decimal(mp.nstr(fine[key], digits + 60)) <= high
            assert high - low <= 2 * Decimal(10) ** (
                max(abs(low), abs(high)).adjusted() + 1 - digits
            )


@pytest.mark.parametrize("far", ["gumbel(30, 1)", "gumbel(100, 1)", "normal(1000, 0.001)"])
def test_a_mode_that_a_far_component_barely_moves(far):
    result = cusp(f"0.5*normal(0, 1) + 0.5*{far}", excess=0.1, mode=1, certify=True)
    assert result.as_json()["cusps"][0]["enclosure"]["z_c"] == ["0", "1E-5000"]
    assert "1: z = 0," in result.notes[0]


@pytest.fixture
def attempt():
    problem = CuspProblem(choose_mode(read_law("gamma(4, 0.8)"))[0], beta=sp.Integer(4))
    found = cusp("gamma(4, 0.8)", beta=4).cusps[0]

    def run(change):
        with ctx.workprec(200):
            return enclose_cusp(
                problem, change(*(around(from_mpf(z), 1e-20) for z in (found.z1, found.z2)))
            )

    return run


def test_the_true_box_is_accepted(attempt):
    assert attempt(lambda z1, z2: [z1, z2])["eps"].rad() < 1e-30


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda z1, z2: [z1 + 3e-20, z2], "does not lie inside"),
        (lambda z1, z2: [z1, arb("nan")], "not smooth"),
        (lambda z1, z2: [z1, arb(0, 0.1)], "not smooth"),
        (lambda z1, z2: [z1, z1], "straddle"),
        (lambda z1, z2: [z1 + 1, z1], "straddle"),
    ],
)
def test_wrong_boxes_are_refused(attempt, change, cause):
    try:
        attempt(change)
    except Refused as refusal:
        assert cause in str(refusal)
    else:
        raise AssertionError("a wrong box was certified")


@pytest.mark.parametrize(
    ("name", "ball"),
    [
        ("eps", arb(0.5, 0.01)),
        ("eps", arb(0, 0.01)),
        ("other_eigenvalue", arb(0, 1)),
        ("cubic", arb(1, 2)),
        ("unfolding", arb("nan")),
    ],
)
def test_a_cusp_that_may_be_degenerate_is_refused(attempt, name, ball):
    values = attempt(lambda z1, z2: [z1, z2])
    require_generic(values)
    with pytest.raises(Refused, match="not shown"):
        require_generic(values | {name: ball})
