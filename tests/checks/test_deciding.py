import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
import z3

from thresholdnet.checks.deciding import Undecided, identity, implication, provisos
from thresholdnet.checks.deciding.formulas import _BOUNDS
from thresholdnet.checks.deciding.matrices import expand_alike
from thresholdnet.checks.markup import assumptions
from thresholdnet.model.equation import AnyLaw

x, y, f3, beta_c, delta = sp.symbols("x y f3 beta_c delta")
p, q = sp.symbols("p q", positive=True)
r, n, k = sp.Symbol("r", real=True), *sp.symbols("n k", integer=True)
g, half = sp.Function("g"), sp.Rational(1, 2)
A, B = (sp.MatrixSymbol(name, 2, 2) for name in "AB")
C, D = (sp.MatrixSymbol(name, n, n) for name in "CD")
H = sp.MatrixSymbol("H", n, sp.Symbol("m", integer=True, positive=True))
c, s = sp.Symbol("c", nonnegative=True), sp.Symbol("s", real=True)
w = sp.IndexedBase("w", real=True)
ONE = sp.sin(x) ** 2 + sp.cos(x) ** 2


def difference(derived, expected):
    """None if they are equal, and otherwise where they differ."""
    return identity(derived, expected).against


def counterexample(hypotheses, conclusion):
    """None if the implication holds, and otherwise where it fails."""
    return implication(hypotheses, conclusion).against


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ((x**2 - 1) / (x - 1), x + 1),
        (sp.Symbol("f3", real=True) * sp.Symbol("beta_c", positive=True), f3 * beta_c),
        (sp.Matrix([x - x, 0]), 0),
        ([Fraction(1, 2), Decimal("0.1")], np.array([half, sp.Rational(1, 10)])),
        (x / 2, 0.5 * x),
        (ONE, 1),
        (sp.sinh(2 * x), 2 * sp.sinh(x) * sp.cosh(x)),
        (sp.erfc(x), 1 - sp.erf(x)),
        (sp.gamma(p + 2), p * (p + 1) * sp.gamma(p)),
        (sp.log(6 * p**2), sp.log(2) + sp.log(3) + 2 * sp.log(p)),
        (sp.sqrt(5 + 2 * sp.sqrt(6)), sp.sqrt(2) + sp.sqrt(3)),
        (sp.sqrt(p**2 + 2 * p + 1), p + 1),
        (sp.Max(r, 0) - sp.Min(r, 0), abs(r)),
        (sp.Integral(sp.exp(-p * r), (r, 0, sp.oo)), 1 / p),
        (sp.Limit(sp.sin(x) / x, x, 0), 1),
        (sp.Limit(1 / p, p, 0), sp.oo),
        (sp.Derivative(g(x) ** 2, x), 2 * g(x) * g(x).diff(x)),
        ((C + D) ** 2, C**2 + C * D + D * C + D**2),
        (sp.Trace(A * B), sp.Trace(B * A)),
        (H * (H.T * H).I * H.T * H, H),
        ((H * (H.T * H).I * H.T) ** 2, (H * (H.T * H).I * H.T).T),
        (C.I - D.I, C.I * (D - C) * D.I),
        ((C + D).I * C + (C + D).I * D, sp.Identity(n)),
        (sp.log(r / (1 - r)), sp.log(r) - sp.log(1 - r)),
        (sp.sqrt(r / s), sp.sqrt(r) / sp.sqrt(s)),
        (sp.Sum(1 / k**2, (k, 1, sp.oo)), sp.pi**2 / 6),
        (sp.Derivative(AnyLaw.F(x) ** 2, x), 2 * AnyLaw.F(x) * AnyLaw.f(x)),
        (sp.Integral(sp.exp(-(r**2)), (r, -sp.oo, sp.oo)), sp.sqrt(sp.pi)),
        (sp.Limit((1 + r / k) ** k, k, sp.oo), sp.exp(r)),
    ],
)
def test_identities(left, right):
    decision = identity(left, right)
    assert decision.against is None and decision.confirmed


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (x, x + sp.Rational(1, 10**60)),
        (sp.exp(sp.Rational(1, 10**40)), 1),
        (sp.sqrt(x**2), x),
        (abs(sp.Symbol("delta", real=True)), sp.Symbol("delta", real=True)),
        (abs(sp.Symbol("f2", positive=True)), -sp.Symbol("f2", positive=True)),
        (sp.cos(sp.pi * n), 1),
        (sp.Dummy("v"), sp.Dummy("v")),
        (AnyLaw.F(x), AnyLaw.F(y)),
        (AnyLaw.F(x), AnyLaw.f(x)),
        (g(x).diff(x), g(x)),
        (sp.Sum(k, (k, 1, n)), n**2),
        (sp.Matrix([x, y]), sp.Matrix([[x, y]])),
        (A * B, B * A),
        (C * D, D * C),
        (H * (H.T * H).I * H.T, sp.Identity(n)),
        ((C + D).I, C.I + D.I),
        (abs(g(r)), g(r)),
        (sp.sqrt(r) * sp.sqrt(s), sp.sqrt(r * s)),
        (sp.log(x * y), sp.log(x) + sp.log(y)),
        (sp.exp(sp.I * r), sp.cos(r) + 2 * sp.I * sp.sin(r)),
        (sp.Heaviside(c), 1),
        (sp.Integral(sp.exp(-p * r), (r, 0, sp.oo)), 2 / p),
        (sp.Sum(1 / k**2, (k, 1, sp.oo)), sp.pi**2 / 7),
        (sp.Limit(1 / p, p, 0), 0),
    ],
)
def test_differences(left, right):
    assert difference(left, right)


@pytest.mark.parametrize(
    ("left", "right", "cause"),
    [
        (x == x, True, "Python's True"),
        (np.True_, 1, "Python's True"),
        (x > 0, x > 0, "not a number"),
        ("x", x, "not a SymPy"),
        (x / 10, 0.1 * x, "not exact"),
        (math.exp(1e-17), 1, "in floats"),
        (1, math.exp(1e-17), "in floats"),
        (np.zeros((0, 2)), 0, "empty"),
        ([], [], "empty"),
        ((ONE - 1) / (ONE**2 - 1), 7, "0/0"),
        (sp.exp(1 / (ONE - 1)), sp.exp(1 / (ONE - 1)), "0/0"),
        (sp.log(ONE - 1), sp.log(ONE - 1), "0/0"),
        (x + sp.oo, y + sp.oo, "infinite"),
        (1 + x + sp.O(x**2), 1 + sp.O(x), "same O"),
        (sp.Symbol("x", real=True), x, "different symbols"),
        (sp.Integral(2 * x + 2, x), (x + 1) ** 2, "constant"),
        (sp.MatPow(C**2, half), C, "any size"),
        (sp.Limit((c * x + 1) / (c * x + 2), x, sp.oo), 1, "disagree.*c = 0"),
        (sp.Integral(abs(sp.sin(r) * sp.cos(r)), (r, 0, 2 * sp.pi)), 1, "disagree.*are 2.0"),
        (sp.Integral(abs(sp.sin(r) * sp.cos(r)), (r, 0, 2 * sp.pi)), 2, "disagree.*numerically"),
        (*(g(x, y).diff(x, y, v).subs({x: 0, y: 0}) for v in (x, y)), "partial derivatives"),
        (sp.conjugate(x), x, "declare"),
    ],
)
def test_what_cannot_be_decided_is_neither(left, right, cause):
    with pytest.raises(Undecided, match=cause):
        difference(left, right)


@pytest.mark.parametrize(("left", "right"), [(g(ONE), g(1)), (sp.sign(ONE - 1), 0)])
def test_an_argument_in_two_forms_refutes_nothing(left, right):
    assert difference(left, right) is None


def test_an_identity_shows_what_it_takes_for_granted():
    def shown(left, right):
        return assumptions(*identity(left, right).assumed, *provisos(left, right))

    assert shown(sp.Max(p, 0, evaluate=False) / (x - 1), p / (x - 1)) == ["p > 0", r"x - 1 \neq 0"]
    assert shown((delta + p) ** 2, delta**2 + 2 * delta * p + p**2) == []
    assert shown(sp.log(r * s), sp.log(r) + sp.log(s)) == [
        r"r, s \in \mathbb R",
        "r > 0",
        "s > 0",
        "r s > 0",
    ]


def test_a_wrong_proof_is_caught_by_an_instance(monkeypatch):
    monkeypatch.setattr("thresholdnet.checks.deciding.rewriting.cancels", lambda gap: True)
    monkeypatch.setattr("thresholdnet.checks.deciding.matrices.expand_alike", lambda *sides: True)
    monkeypatch.setitem(_BOUNDS, sp.exp, lambda x, y: [y < 2])
    for decide, arguments in [
        (difference, (x**2, x)),
        (difference, (C * D, D * C)),
        (counterexample, ([x > 0], sp.exp(x) < 2)),
    ]:
        with pytest.raises(Undecided, match="two methods disagree"):
            decide(*arguments)


def test_a_step_that_no_instance_reaches_says_so():
    decision = identity(sp.Integral(2 * g(x), x), 2 * sp.Integral(g(x), x))
    assert decision.against is None and not decision.confirmed


@pytest.mark.parametrize(
    ("hypotheses", "conclusion"),
    [
        ([x > 1], x**2 > x),
        ([x > y], sp.exp(x) > sp.exp(y)),
        ([x > 0], 2**x > 1),
        ([sp.Eq(x, y), g(x) > 0], g(y) > 0),
        ([p > 0, p < 1], p**2 < p),
        ([n > 0], n**2 >= n),
        ([], sp.Ne(2 * n, 1)),
        ([x > 0.5], sp.sqrt(x) > half),
        ([x > 0], sp.exp(x) > 1 + x),
        ([x > 1], sp.log(x) > 0),
        ([x > sp.pi], x > 3),
        ([], sp.Implies(x > 0, 1 / x > 0)),
        ([sp.Eq(x**2, 2), x > 0], sp.Eq(x, sp.sqrt(2))),
        ([x > 0], sp.Derivative(x**2, x) > 0),
        ([g(r).diff(r) > 0, g(r) > 0], (g(r) ** 2).diff(r) > 0),
        ([w[n] > 0, sp.Eq(n, k)], w[k] > 0),
    ],
)
def test_implications(hypotheses, conclusion):
    assert counterexample(hypotheses, conclusion) is None


@pytest.mark.parametrize(
    ("hypotheses", "conclusion"),
    [
        ([x > 0], x**2 > x),
        ([n >= 0], n**2 > n),
        ([x > 0], sp.exp(x) < 2),
        ([sp.Dummy("v") > 0], sp.Dummy("v") > 0),
        ([sp.Eq(x**2, 2)], x > 0),
        ([], p < 0),
        ([g(x) > 0], g(y) > 0),
        ([g(r) > 0], g(r).diff(r) > 0),
        ([w[1] > 0], w[2] > 0),
    ],
)
def test_counterexamples(hypotheses, conclusion):
    assert counterexample(hypotheses, conclusion)


@pytest.mark.parametrize(
    ("hypotheses", "conclusion", "cause"),
    [
        ([x > 1, x < 0], sp.Eq(x, 7), "contradict"),
        ([n > 0, n < 1], n > 5, "contradict"),
        ([sp.exp(x) < x**2, x > 0], x > -1, "no point"),
        ([x > 0], 1 - x != 0, "Python's True"),
        ([x > 0.1], x > 0, "not exact"),
        ([sp.Eq(sp.Symbol("z", complex=True) ** 3, 1)], sp.true, "not be a real"),
        ([p > 1], sp.Integral(abs(sp.sin(r) * sp.cos(r)), (r, 0, 2 * sp.pi)) < p, "disagree"),
        ([x > 0], x, "not a proposition"),
        ([sp.Eq(x, 1)], sp.Eq((1 - x) / (1 - x**2), 0), "can vanish"),
        ([1 / x > 0], x >= 0, "can vanish"),
        ([x < 1], sp.sqrt(x) < 1, "negative under"),
        ([x > 0], sp.exp(x) > x**2, "neither"),
        ([x > 0], sp.gamma(x) > 0, "knows nothing"),
        (
            [abs(sp.Symbol("m", prime=True) - 4) < 2],
            sp.Ne(sp.Symbol("m", prime=True) ** 2, 16),
            "neither",
        ),
        ([sp.Symbol("x", real=True) > 0], x > 0, "different symbols"),
    ],
)
def test_undecided_implications(hypotheses, conclusion, cause):
    with pytest.raises(Undecided, match=cause):
        counterexample(hypotheses, conclusion)


@pytest.mark.parametrize("function", _BOUNDS)
def test_the_bounds_on_functions_allow_the_true_value(function):
    for tenths in range(1 if function is sp.log else -45, 46, 3):
        at = sp.Rational(tenths, 10)
        near = sp.Rational(function(at).evalf(30))
        bounds = _BOUNDS[function](z3.Q(at.p, at.q), z3.Q(near.p, near.q))
        assert z3.is_true(z3.simplify(z3.And(*bounds)))


def test_a_denominator_is_listed_once_whatever_its_sign_or_multiple():
    a, b, c = sp.symbols("a b c")
    listed = provisos(1 / (a - b) + c / (b - a) ** 2, 1 / (2 * c * a - 2 * c * b))
    assert listed == [sp.Ne(c, 0), sp.Ne(a - b, 0)]


def test_the_inverse_of_a_product_of_rectangles_is_not_split():
    assert not expand_alike(H * (H.T * H).I * H.T, sp.Identity(n))
    assert expand_alike(C * sp.Inverse(D * C) * D, sp.Identity(n))


UNIFORM = sp.Piecewise((1 / p, (r > s) & (r < s + p)), (0, True))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sp.Integral(sp.exp(-((r - 50) ** 2) / 2), (r, -sp.oo, sp.oo)), sp.sqrt(2 * sp.pi)),
        (sp.Integral(sp.exp(-((r - 170) ** 2) / 200), (r, -sp.oo, sp.oo)), sp.sqrt(200 * sp.pi)),
        (sp.Integral(UNIFORM, (r, -sp.oo, sp.oo)), 1),
        (sp.Integral(sp.Max(0, 1 - abs(r - 5)), (r, -sp.oo, sp.oo)), 1),
        (sp.Sum(100**k / sp.factorial(k), (k, 0, sp.oo)), sp.exp(100)),
        (sp.Sum(sp.KroneckerDelta(k, 50) * g(k), (k, 0, sp.oo)), g(50)),
    ],
    ids=str,
)
def test_mass_far_from_zero_is_found(left, right):
    assert difference(left, right) is None
    assert difference(left, 2 * right)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sp.Sum(sp.Max(k - 30, 0) / 2**k, (k, 0, sp.oo)), half**29),
        (
            sp.Sum(sp.Heaviside(k**2 - 10**8, 1) / (k * (k + 1)), (k, 1, sp.oo))
            - sp.Rational(1, 10**4),
            sp.Sum(sp.Heaviside(k**2 - 10**10, 1) / (k * (k + 1)), (k, 1, sp.oo))
            - sp.Rational(1, 10**5),
        ),
        (
            sp.Integral(sp.Heaviside(r - p) * sp.Heaviside(p + 1 - r) * g(r), (r, 0, sp.oo)),
            sp.Integral(g(r), (r, p, p + 1)),
        ),
    ],
    ids=["max", "late", "window"],
)
def test_samples_alone_do_not_refute_over_an_infinite_range(left, right):
    with pytest.raises(Undecided):
        difference(left, right)


@pytest.mark.parametrize("coefficient", [p + q - 1, p - half, r - 3, p - 2 * q], ids=str)
def test_a_limit_is_tried_where_a_coefficient_vanishes(coefficient):
    limit = sp.Limit((coefficient * x + 1) / (coefficient * x + 2), x, sp.oo)
    with pytest.raises(Undecided, match="disagree"):
        difference(limit, 1)


def test_a_piece_that_is_not_in_force_sets_no_condition():
    logarithm = (sp.log(r), r > 0)
    with pytest.raises(Undecided):
        difference(
            sp.Piecewise(logarithm, (1, r < -300), (0, True)), sp.Piecewise(logarithm, (0, True))
        )


def test_a_scalar_denominator_of_a_matrix_is_listed():
    assert assumptions(*provisos((C + D) / (x - 1), C / (x - 1) + D / (x - 1))) == [r"x - 1 \neq 0"]


def test_a_side_that_is_never_real_differs_from_a_real_one():
    assert difference(sp.Pow(-1 - r**2, half, evaluate=False), sp.sqrt(1 + r**2))
