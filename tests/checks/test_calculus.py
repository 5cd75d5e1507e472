"""Steps with an O term, an integral, a sum, a limit, or the letters of `expand`."""

import pytest
import sympy as sp
from sympy import I, Integral, Limit, O, Rational, Sum, cos, exp, log, oo, pi, sin, sqrt

import thresholdnet as tn
from thresholdnet.checks.deciding import Undecided, identity, implication
from thresholdnet.checks.markup import assumptions

x, y, a, t = sp.symbols("x y a t")
alpha, beta_c, delta, f2 = sp.symbols("alpha beta_c delta f2")
r, s = sp.symbols("r s", real=True)
p, q = sp.symbols("p q", positive=True)
n, m = sp.symbols("n m", integer=True, positive=True)
k, F = sp.Symbol("k", integer=True), sp.Function("F")
LINE, TURN = (r, -oo, oo), (r, 0, 2 * pi)
AT_ONE, FAR = (x, 1), (x, oo)


def verdict(left, right):
    try:
        decision = identity(left, right)
    except Undecided as reason:
        return f"unchecked: {reason}"
    return "fails" if decision.against else "holds" if decision.confirmed else "unconfirmed"


SERIES = [
    (sin(x), x - x**3 / 6, O(x**5), x**4),
    (1 / (1 - x), 1 + x + x**2, O(x**3), x**2 / 10**30),
    (1 / (a + x), 1 / a - x / a**2, O(x**2), a * x),
    (1 / sin(x), 1 / x + x / 6, O(x**3), 1 / x),
    (sqrt(p + p**2), sqrt(p) + p ** Rational(3, 2) / 2, O(p**2), p),
    (log(x), x - 1, O((x - 1) ** 2, AT_ONE), 1),
    (x / (x + 1), 1 - 1 / x, O(x**-2, FAR), 1 / x),
    (F(r + x), F(r) + x * F(r).diff(r), O(x**2), x * F(r)),
    (exp(x + O(x**3)), 1 + x + x**2 / 2, O(x**3), x**2),
    (Integral(exp(-(r**2)), (r, 0, p)), p - p**3 / 3, O(p**5), p**4),
]


@pytest.mark.parametrize(("function", "terms", "remainder", "slip"), SERIES, ids=str)
def test_a_function_is_compared_with_its_series(function, terms, remainder, slip):
    assert verdict(function + remainder, terms + remainder) == "holds"
    assert verdict(function, terms + remainder) == "holds"
    assert verdict(function + remainder, terms + slip + remainder) == "fails"


def test_a_series_must_hold_on_both_sides_of_its_point():
    assert verdict(sqrt(r**2 + r**4), r + O(r**2)) == "fails"
    assert verdict(sqrt(p**2 + p**4) + O(p**2), p + O(p**2)) == "holds"


def test_a_series_shows_the_coefficient_that_it_divides_by():
    decision = identity(sin(a * x) / (a * x + x**2) + O(x), 1 + O(x))
    assert not decision.against and assumptions(*decision.assumed) == [r"a \neq 0"]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Integral(exp(-((1000 * (r - 37)) ** 2)), LINE), sqrt(pi) / 1000),
        (Integral(exp(-(10**8) * (r - s) ** 2), LINE), sqrt(pi) / 10**4),
        (Integral(1 / ((r - 300) ** 2 + Rational(1, 10**8)), LINE), 10**4 * pi),
        (Integral(1 / sqrt(1 - r**2), (r, -1, 1)), pi),
        (Integral(r ** (p - 1), (r, 0, 1)), 1 / p),
        (Integral(exp(I * n * r), TURN), 0),
        (Limit(log(2 * p) / log(p), p, oo), 1),
        (Limit((F(r + t) - F(r)) / t, t, 0), F(r).diff(r)),
        (Limit((F(r + t) - 2 * F(r) + F(r - t)) / t**2, t, 0, "+-"), F(r).diff(r, 2)),
        (sp.Derivative(Integral(F(r), (r, 0, p)), p), F(p)),
    ],
    ids=str,
)
def test_an_instance_confirms_a_true_value(left, right):
    assert verdict(left, right) == "holds"
    assert verdict(left, right + Rational(1, 1000)) == "fails"


def test_an_indefinite_integral_is_confirmed_by_its_derivative(monkeypatch):
    assert verdict(Integral(x * cos(x), x), x * sin(x) + cos(x)) == "holds"
    assert "constant" in verdict(Integral(x * cos(x), x), x * sin(x) + cos(x) + 1)
    monkeypatch.setattr(Integral, "doit", lambda *_, **__: y**3)
    assert "disagree" in verdict(Integral(3 * y, y), y**3)


@pytest.mark.parametrize(
    ("left", "right", "cause"),
    [
        (Integral(1 / (r - p) ** 2, (r, 0, oo)), -1 / p, "diverge"),
        (Integral(1 / (r - p) ** 2, (r, 0, 1)), 1 / (p * (p - 1)), "diverge"),
        (Sum(p**k, (k, 0, oo)), 1 / (1 - p), "convergence"),
        (Limit(sin(x), x, oo), 0, "oscillates"),
        (Limit(1 / log(log(x)), x, oo), 0, "no instance confirms"),
        (1 + x + O(x**2), 1 + x, "same O"),
        (exp(x + O(x**2)), 1 + x + x**2 / 2 + O(x**3), "not known"),
        (sin(x + y) + O(x**2, x, y), x + y + O(x**2, x, y), "one variable"),
        (exp(-1 / p) + O(p**3), O(p**3) + p * log(p), "as series"),
    ],
    ids=str,
)
def test_what_no_instance_confirms_is_unchecked(left, right, cause):
    found = verdict(left, right)
    assert found.startswith("unchecked") and cause in found


@pytest.mark.parametrize(
    ("frequency", "where"),
    [(n - 2 * m, "m = 1, n = 2"), (n - 60, "n = 60"), (3 * n - 7 * m, "m = 3, n = 7")],
)
def test_a_resonance_is_found(frequency, where):
    assert where in identity(Integral(exp(I * frequency * r), TURN), 0).against


def test_a_series_at_a_root_solves_its_equation():
    X, equation = sp.Symbol("X"), x - sp.tanh(2 * x) - t
    series = tn.blowup(equation, {x: X}, t, X).branch({X: 1.0}).series(x, 2).removeO()
    assert verdict(equation.subs(x, series), O(t**2)) == "holds"
    assert verdict(equation.subs(x, series), O(t**3)) == "fails"


def test_an_implication_needs_its_integrals_confirmed_too():
    assert not implication([p > 1], Integral(exp(-p * r), (r, 0, oo)) < 1).against
    assert not implication([], sp.Eq(Integral(2 * r, (r, 0, p)), p**2)).against
    with pytest.raises(Undecided):
        implication([p > 1], sp.Lt(Integral(1 / (r - p) ** 2, (r, 0, oo)), 0, evaluate=False))


def test_what_the_derivation_divides_by_is_shown():
    decision = identity(Limit((exp((p - q) * x) - 1) / x, x, 0), p - q)
    assert r"p - q \neq 0" in assumptions(*decision.assumed)
    decision = identity(Integral(exp(I * (n**2 - 2 * m**2) * r), TURN), 0)
    assert r"2 m^{2} - n^{2} \neq 0" in assumptions(*decision.assumed)


def test_samples_that_may_have_missed_a_peak_refute_nothing(monkeypatch):
    monkeypatch.setattr(Integral, "doit", lambda integral, **_: integral)
    hidden = Integral(exp(-(10**12) * (sp.atan(r) - Rational(1, 3)) ** 2) / (1 + r**2), (r, -9, 9))
    assert verdict(hidden, sqrt(pi) * (sp.erf(10**6) + 1) / (2 * 10**6)).startswith("unchecked")
    assert verdict(Integral(exp(sin(r)), (r, 0, 1)), 2) == "fails"  # by a proved enclosure
    assert verdict(Sum(1 / k**2, (k, 1, oo)), 2) == "fails"


def test_only_a_step_with_a_result_of_expand_gets_its_signs():
    series, for_a_law = tn.expand(2), tn.expand(2, law="logistic(0, 1)")
    contrast = series.contrast[0].coefficient
    decision = identity(contrast, 2 * sqrt(2) / (beta_c**2 * sqrt(-f2)))
    assert not decision.against and r"f_{2} < 0" in assumptions(*decision.assumed)
    assert verdict(abs(3 * series.eps[0].coefficient), 1 / beta_c) == "holds"
    first = for_a_law.series("contrast").coeff(sqrt(delta)) * sqrt(delta)
    assert verdict(abs(first), first) == "holds"
    for letter in (delta, alpha, beta_c, -f2):
        assert verdict(sqrt(letter**2), letter) == "fails"
    assert "different symbols" in verdict(sqrt(delta**2), sp.Symbol("delta", positive=True))


def test_an_error_inside_sympy_is_put_into_words(monkeypatch):
    monkeypatch.setattr(Limit, "doit", lambda *_, **__: [][0])
    assert "cannot handle this step" in verdict(Limit(y / sin(y), y, 0), 1)
