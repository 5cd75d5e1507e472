"""Series at points where a function is not smooth, base points with no formula, and the numerical
test that each series must pass."""

import pickle
import time

import pytest
import sympy as sp
from mpmath import mp
from sympy import I, Rational, cos, cosh, exp, pi, sqrt

import thresholdnet as tn
from benchmarks.groups.blowup import two_laws
from thresholdnet.perturbation import puiseux, smoothness, taylor
from thresholdnet.progress import announcing

x, y, mu, lam, t, X, Y, c = sp.symbols("x y mu lam t X Y c")
nu, p = sp.symbols("nu p", positive=True)
HALF = Rational(1, 2)


def along_a_line(expression, order):
    return tn.blowup(x - t, {x: t * X}, t, X).branch().series(expression, order).removeO()


@pytest.mark.parametrize(
    ("expression", "order", "right"),
    [
        (abs((1 + sqrt(-3 - 4 * x)) / 2) ** 2, 2, 1 + t),
        (abs(1 + I * x), 3, 1 + t**2 / 2),
        (sp.log(-1 - sqrt(-x)), 1, -I * pi + I * sqrt(t)),
        (sp.log(-1 + sqrt(-x)), 1, I * pi - I * sqrt(t)),
        (sqrt(-1 - sqrt(-x)), 1, -I + sqrt(t) / 2),
        (sp.besselj(3 * HALF, x), 2, sqrt(2 / pi) * t ** (3 * HALF) / 3),
        (sp.besseli(nu + 1, x) / sp.besseli(nu, x), 2, t / (2 * nu + 2)),
        (
            sp.polylog(3 * HALF, exp(-x)),
            2,
            sp.zeta(3 * HALF) - 2 * sqrt(pi * t) - sp.zeta(HALF) * t,
        ),
        (sp.polylog(2, x), 3, t + t**2 / 4),
        (sp.elliptic_k(x), 2, pi / 2 + pi * t / 8),
        (sp.elliptic_e(x), 2, pi / 2 - pi * t / 8),
        (sp.lowergamma(Rational(1, 3), x), 1, 3 * sp.cbrt(t)),
        (1 / (x + Rational(1, 10**50)), 2, 10**50 - 10**100 * t),
    ],
    ids=str,
)
def test_right_values(expression, order, right):
    assert sp.simplify(along_a_line(expression, order) - right) == 0


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (sp.besselj(nu, x), r"besselj\(nu, x\) has no series in powers"),
        (sp.polylog(2, 1 - x), r"polylog\(2, 1 - x\) is not smooth"),
        (sp.expint(3, x), r"expint\(3, x\) is not smooth"),
        (sp.asin(2 + sqrt(-x)), "on a branch cut"),
        (sp.zeta(2 + x), "zeta is not known to be smooth"),
    ],
    ids=str,
)
def test_a_refusal_names_the_function(expression, cause):
    with pytest.raises(tn.InputError, match=cause):
        along_a_line(expression, 2)


def test_a_quotient_of_bessel_functions_in_an_equation():
    equation = sp.besseli(nu + 1, x) / sp.besseli(nu, x) - y
    series = tn.blowup(equation, {y: t, x: t * X}, t, X, constants=[nu]).branch().series(x, 2)
    assert sp.expand(series.removeO()) == 2 * nu * t + 2 * t


def test_a_whole_number_is_sampled_as_one():
    n = sp.Symbol("n", integer=True, positive=True)
    equation = (x - n * pi) * (1 - cos(x) ** 2) - y
    series = tn.blowup(equation, {y: t**3, x: n * pi + t * X}, t, X).branch().series(x, 4)
    assert series.removeO() == n * pi + t + t**3 / 9


@pytest.mark.parametrize(
    "part",
    [
        lambda z: abs(z - 2) ** 2,
        lambda z: abs(z + x),
        lambda z: sp.re(z) + sp.im(z),
        lambda z: abs(sp.log(z**2 / 5 + x) + 1),
        lambda z: sp.re(z) + sp.im(z) + abs(sp.asin(z / 4)),
    ],
)
def test_the_parts_of_a_root_are_right_for_both_signs(part):
    expression, small = part(sqrt(4 - p - x)), Rational(1, 10**10)
    series = along_a_line(expression, 2)
    for value in (1, 20):
        error = (expression - series).subs({p: value, x: small, t: small})
        assert abs(error.evalf(30)) < 1e-18


def test_a_term_that_is_zero_for_one_sign_asks_for_that_sign():
    with pytest.raises(tn.NoResult, match=r"Declare the sign of p - 1000\. "):
        along_a_line(1 / sp.im(sqrt(1000 - p - x)), 2)
    assert along_a_line(abs(sqrt(p) + x), 2) == sqrt(p) + t


@pytest.mark.parametrize(
    "radicand",
    [4 - p, 10**9 - p, p - Rational(1, 10**6), (p - 50) * (p - 51), 9 - exp(p / 30), 40 - p * nu],
    ids=str,
)
def test_the_samples_reach_each_sign_of_a_radicand(radicand, monkeypatch):
    monkeypatch.setattr("thresholdnet.perturbation.conjugation._mirrored", lambda atom: atom)
    with pytest.raises(tn.NoResult, match="failed its numerical test"):
        along_a_line(abs(sqrt(radicand - x) - 2) ** 2, 2)


def test_a_root_that_may_start_on_its_cut_is_withheld():
    with pytest.raises(tn.NoResult, match="failed its numerical test"):
        along_a_line(sqrt(100 - p - I * x), 2)


def test_a_function_that_is_wrongly_taken_for_smooth_is_caught(monkeypatch):
    monkeypatch.setattr(taylor, "NEAR", {})
    monkeypatch.setitem(smoothness.SMOOTH_UNLESS_ZERO, sp.polylog, lambda *_: [])
    with pytest.raises(tn.NoResult, match=r"error is about t\*\*0\.50, and not O\(t\*\*2\)"):
        along_a_line(sp.polylog(3 * HALF, exp(-x)), 2)


def test_a_wrong_term_is_caught_in_each_kind_of_series(monkeypatch):
    F = sp.Function("F")
    result = tn.blowup(F(x) - mu, {x: t * X, mu: t}, t, X, known={F(0): [0, 1]})
    right = puiseux.composition

    def wrong(value, arguments, partial):
        series = right(value, arguments, partial)
        off = value.field.number(Rational(1, 1000))
        return puiseux.total([series, puiseux.monomial(off, 3 * series.step)])

    monkeypatch.setattr(puiseux, "composition", wrong)
    for ask in (lambda n: result.expand(exp(x), n), lambda n: result.branch().series(x, n)):
        ask(3)
        with pytest.raises(tn.NoResult, match=r"about t\*\*3\.00"):
            ask(4)


def test_each_real_root_is_a_solution_of_its_own():
    solutions = tn.blowup(x**3 - pi * x * y**2 + y**3, {y: t, x: t * X}, t, X).solutions
    with mp.workdps(120):
        roots = sorted(mp.polyroots([1, 0, -mp.pi, 1], extraprec=400), reverse=True)
        for branch, root in zip(solutions, roots, strict=True):
            assert branch.real and abs(mp.mpf(branch.values[X].evalf(110)) - root) < 1e-105
    value = solutions[0].values[X]
    assert pickle.loads(pickle.dumps(value)) == value and value > 1


def test_a_guess_solves_for_a_branch_that_is_not_listed(monkeypatch):
    monkeypatch.setattr("thresholdnet.perturbation.budget.SYMPY_CALLS", 1000)
    equations = [sp.tanh(2 * x + y) - x + mu, sp.tanh(x + 3 * y) - y]
    result = tn.blowup(equations, {x: X, y: Y, mu: t}, t, [X, Y])
    series = result.branch({X: 0.9, Y: 0.9}).series(x, 3).removeO()
    with mp.workdps(40):
        true = mp.findroot(
            sp.lambdify([x, y], [e.subs(mu, Rational(1, 10**8)) for e in equations], "mpmath"),
            (1, 1),
        )
        assert abs(true[0] - mp.mpf(series.subs(t, Rational(1, 10**8)).evalf(40))) < 1e-23
    assert result.branch({X: 0.01, Y: -0.01}).values == {X: 0, Y: 0}
    with pytest.raises(tn.NoResult, match="near the guess"):
        tn.blowup(exp(x) + x**2 - mu, {x: X, mu: t}, t, X).branch({X: 1.0})


@pytest.mark.parametrize("relation", [p * sp.tanh(p) - 1, sp.Eq(p * sp.sinh(p), cosh(p))], ids=str)
def test_the_fold_of_bratus_problem(relation):
    ansatz = {x: 4 * p + t * X, lam: 8 * p**2 / cosh(p) ** 2 - t**2}
    fold = tn.blowup(x**2 - 2 * lam * cosh(x / 4) ** 2, ansatz, t, X, relations=[relation])
    series = fold.branch(X > 0).series(x, 3).removeO()
    with mp.workdps(40):
        at = {p: mp.findroot(lambda c: c * mp.tanh(c) - 1, 1), t: mp.mpf("1e-8")}
        ours, level = (mp.mpf(e.subs(at).evalf(40)) for e in (series, ansatz[lam]))
        true = mp.findroot(lambda x: x**2 - 2 * level * mp.cosh(x / 4) ** 2, (ours, ours + 1e-12))
        assert abs(true - ours) < 1e-23


def test_the_final_size_of_an_epidemic():
    R = sp.Symbol("R", positive=True)
    equation, ansatz = 1 - x - exp(-lam * x), {x: p + t * X, lam: R + t}
    branch = tn.blowup(equation, ansatz, t, X, relations=[1 - p - exp(-R * p)]).branch()
    assert sp.cancel(branch.values[X] - p * (1 - p) / (1 - R * (1 - p))) == 0
    assert branch.series(x, 3).has(t**2)


@pytest.mark.parametrize(
    ("relation", "cause"),
    [
        (c**2 + 1, "no real values"),
        (c - x, "only constants"),
        (c == 1, "just False"),
        (1, "no constant"),
    ],
)
def test_bad_relations(relation, cause):
    with pytest.raises(tn.InputError, match=cause):
        tn.blowup(x**2 + 1 - mu, {x: c + t * X, mu: t}, t, X, relations=[relation])


def hill_fold(n):
    base = (n - 1) ** (1 / n)
    ansatz = {mu: n * base / (n - 1) + t**2, x: base + t * X}
    return tn.blowup(mu * x**n / (1 + x**n) - x, ansatz, t, X)


def test_a_zero_that_needs_a_bound_gives_advice_that_works():
    with pytest.raises(tn.NoResult, match=r"as 1 \+ k"):
        hill_fold(nu)
    assert [branch.continues for branch in hill_fold(1 + p).solutions] == [True, True]


def test_two_laws_with_symbolic_curvatures():
    result = two_laws()
    numbers = {
        s: {"beta_c": 1, "f2": -1, "g2": -2}.get(s.name, s)
        for e in result.leading
        for s in e.free_symbols
    }
    (branch,) = (
        b
        for b in result.solutions
        if any(str(s) == "Z1_root" for v in b.values.values() for s in v.free_symbols)
    )
    root, E = sp.Symbol("Z1_root"), branch.values[sp.Symbol("E")].xreplace(numbers)
    roots = sp.Poly(result.symbols[root].lhs.xreplace(numbers), root).real_roots()
    assert any(abs(E.xreplace({root: r.evalf(50)}) - 0.33395378) < 1e-8 for r in roots)


def test_work_has_a_budget(monkeypatch):
    branch = tn.blowup(sp.sin(x) - mu, {x: t * X, mu: t}, t, X).branch()
    monkeypatch.setattr("thresholdnet.api.blowup.MAX_WORK", 10**4)
    with pytest.raises(tn.InputError, match="passed its limit"):
        branch.series(x, 30)


def test_a_long_step_is_named_again(monkeypatch, capsys):
    monkeypatch.setattr("thresholdnet.progress.QUIET", 0)
    with announcing(True, "task") as report:
        report("one step")
        said, give_up = "", time.monotonic() + 60
        while said.count("one step") < 2 and time.monotonic() < give_up:
            time.sleep(0.05)
            said += capsys.readouterr().err
    assert said.count("one step") >= 2


def test_every_listed_solution_solves_the_leading_equations():
    Z = sp.Symbol("Z")
    for equations in (
        [X * Y + Z + t, X * Z + X + Y - 1, Y**2 + Z**2 + 3 * Z - Y],
        [X * Y - Z + t, X**2 * Y + X * Z + X - 2 + Y, Y**2 + Y - Z**2 - 3 * Z],
    ):
        result = tn.blowup(equations, {}, t, [X, Y, Z])
        assert result.solutions and not any("family" in note for note in result.notes)
        for branch in result.solutions:
            assert all(abs(e.subs(branch.values).evalf(30)) < 1e-20 for e in result.leading)


def test_a_base_point_that_is_a_lambert_w():
    problem = tn.blowup(x - exp(-x) - y, {x: X, y: t}, t, X)
    series = problem.branch({X: 0.5}).series(x, 2).removeO()
    omega = mp.lambertw(1).real
    assert float(series.subs(t, 1)) == pytest.approx(float(omega + 1 / (1 + omega)))


@pytest.mark.parametrize("relation", [p + sp.log(p) + 3, p * sp.log(p) - 10**8, p**2 - 2 * 10**14])
def test_a_relation_whose_root_is_far_from_one(relation):
    problem = tn.blowup(p * x + relation - y, {x: t * X, y: t}, t, X, relations=[relation])
    slope = problem.branch().series(x, 2).coeff(t)
    assert slope in (1 / p, p / (2 * 10**14))


def test_tiny_constants_are_tested_at_a_smaller_t():
    tiny = Rational(138, 10**25)
    branch = tn.blowup(tiny * x + x**2 - y, {x: t * X, y: t}, t, X).branch()
    assert branch.series(x, 3).removeO() == t / tiny - t**2 / tiny**3
    assert along_a_line(sqrt(Rational(1, 10**500) + x), 2).coeff(t) == Rational(10**250, 2)
