"""`bifurcation` on published models, on degenerate points, and on bad input."""

import pickle
import re

import pytest
import sympy as sp
from mpmath import mp

import thresholdnet as tn

x, y, z, w, u, eps, p, q, c, s, t, S, U = sp.symbols("x y z w u eps p q c s t S U")
a = sp.Symbol("a", positive=True)
F, G, R = tn.cdf("gamma(4, 0.8)"), sp.Function("G"), sp.Rational
BLOCKS = [F(u + 4 * ((1 - eps) * i + eps * j)) - i for i, j in ((x, y), (y, x))]
CIRCLE = [p * x - y - x * (x**2 + y**2), x + p * y - y * (x**2 + y**2)]
BAUTIN = [p * x - y - x * (x**2 + y**2) ** 2, x + p * y - y * (x**2 + y**2) ** 2]
TAKENS = [y, p + x**2 + x * y]
SADDLE = [y, p - y / 10 + x**2 + x * y]


def model(field, kind):
    field = field if isinstance(field, list) else [field]
    return tn.bifurcation(field, [x, y, z, w][: len(field)], kind, [p, q] if kind == "cusp" else p)


def everywhere(field, kind, value):
    """Return the result of `at` with one value for the whole state and the parameters."""
    state = [x, y, z, w][: len(field) if isinstance(field, list) else 1]
    return model(field, kind).at(
        dict.fromkeys([*state, p, *([q] if kind == "cusp" else [])], value)
    )


@pytest.fixture(scope="module")
def benchmark():
    return tn.bifurcation(BLOCKS, [x, y], "cusp", [u, eps]).at({x: 0.5, y: 0.2, u: 1, eps: 0.04})


def test_the_benchmark_has_the_digits_of_cusp(benchmark):
    found = tn.cusp("gamma(4, 0.8)", beta=4).cusps[0]
    theirs = [found.x1, found.x2, found.u, found.eps, found.cubic, found.unfolding]
    ours = [*benchmark.values.values(), *benchmark.coefficients.values()]
    assert benchmark.certified and benchmark.reason is None
    assert [*map(str, ours)] == [mp.nstr(v, 30, strip_zeros=False) for v in theirs]


def test_a_chain_of_three_blocks():
    inputs = [(1 - eps) * x + eps * y, (1 - eps) * y + eps * (x + z) / 2, (1 - eps) * z + eps * y]
    field = [F(u + 4 * i) - j for i, j in zip(inputs, [x, y, z], strict=True)]
    guess = {x: 0.53, y: 0.2, z: 0.13, u: 1, eps: 0.05}
    point = tn.bifurcation(field, [x, y, z], "cusp", [u, eps]).at(guess, digits=18)
    assert point.certified and str(point.coefficients["cubic"]) == "24.0243720817325776"


def test_lorenz_exactly_and_from_a_guess():
    lorenz = model([10 * (y - x), p * x - y - x * z, x * y - 8 * z / 3], "hopf")
    exact = lorenz.at({x: sp.sqrt(8 * z / 3), y: x, z: p - 1, p: R(470, 19)})
    near = lorenz.at({x: 8.0, y: 8, z: 24, p: 25}, digits=18)
    assert exact.certified and near.certified
    assert str(near.coefficients["frequency"]) == "9.62453006371575635"
    assert str(near.coefficients["lyapunov"]) == "0.000265518972583671429"
    for name, formula in exact.coefficients.items():
        assert str(formula.evalf(18)) == str(near.coefficients[name])
    assert [sp.expand(e.subs(exact.values)) for e in lorenz.equations] == [0] * 4


def test_the_pair_crosses_at_the_speed_that_is_given():
    """The equilibrium moves with the parameter here, so the speed is not a partial derivative."""
    field = sp.Matrix([x - x**3 / 3 - y + p, 0.08 * (x + 0.7 - 0.8 * y)])
    point = model(list(field), "hopf").at({x: -1.0, y: -0.3, p: 0.3})
    # The real part is half the trace, 1 - x^2 - 0.064, and p = x^3/3 + x/4 + 7/8.
    at = point.values[x]
    assert abs(point.coefficients["transversality"] + at / (at**2 + R(1, 4))) < 1e-28


def test_twelve_variables():
    state = sp.symbols("x:12")
    ring = [sp.tanh(state[k - 1]) * (1 if k else -p) - state[k] for k in range(12)]
    point = tn.bifurcation(ring, state, "hopf", p).at(dict.fromkeys(state, 0.01) | {p: 1.6})
    assert point.certified and point.values[state[0]] == 0
    assert abs(point.values[p] - sp.sec(sp.pi / 12) ** 12) < 1e-29
    assert abs(point.coefficients["frequency"] - sp.tan(sp.pi / 12)) < 1e-30


def test_an_undefined_function_at_an_exact_point():
    slope = G(c).diff(c)
    fold = tn.bifurcation(G(u + p * x) - x, x, "fold", u).at({x: G(c), p: 1 / slope, u: c - p * x})
    assert fold.coefficients == {"quadratic": G(c).diff(c, 2) / slope**2, "transversality": slope}


def test_a_sign_that_is_not_known_is_a_condition():
    field = [y, p * y - c * x - y**3]
    assert everywhere([e.subs(c, a) for e in field], "hopf", 0).certified
    assert everywhere(field, "hopf", 0).reason == "it is a Hopf point only where c is positive"


def test_the_equations_give_the_coupling_of_theorem_5_1():
    beta, z_c, x_c, X, Y, E = sp.symbols("beta z_c x_c X Y E")
    beta_c, f2 = sp.Symbol("beta_c", positive=True), sp.Symbol("f2", negative=True)
    field = [G(u + beta * ((1 - eps) * i + eps * j)) - i for i, j in ((x, y), (y, x))]
    ansatz = {beta: beta_c + t**2, x: x_c + t * X, y: x_c + t * Y, eps: t**2 * E}
    ansatz[u] = z_c - ansatz[beta] * x_c + t**3 * U
    equations = tn.bifurcation(field, [x, y], "cusp", [u, eps]).equations
    cusps = tn.blowup(equations, ansatz, t, [X, Y, E, U], known={G(z_c): [x_c, 1 / beta_c, 0, f2]})
    assert cusps.branch((X > Y) & (E > 0)).series(eps, 3).removeO() == t**2 / (3 * beta_c)


@pytest.mark.parametrize("rate", [-x, y - 2 * x, -sp.Abs(x + 1) + sp.Max(1, y)])
def test_the_cusp_condition_does_not_vanish_at_every_fold(rate):
    """In a feed-forward model, a column of the adjugate can be zero at all the folds."""
    equations = model([rate, p + q * y - y**3], "cusp").equations
    fold = {x: sp.solve(rate.subs(y, R(1, 2)).subs(sp.Abs(x + 1), x + 1), x)[0], y: R(1, 2)}
    values = [e.subs(fold | {q: R(3, 4), p: R(-1, 4)}) for e in equations]
    assert values[:3] == [0, 0, 0] and values[3] != 0
    assert [e.subs(dict.fromkeys([x, y, p, q], 0)) for e in equations] == [0] * 4


def test_the_wedge_against_the_folds_of_the_field(benchmark):
    g, (du, de) = benchmark.reduced(s, 5), benchmark.offsets.values()
    folds = tn.blowup([g, g.diff(s)], {s: t * S, de: -(t**2), du: t**2 * U}, t, [S, U])
    field = sp.Matrix(BLOCKS)
    equations = sp.lambdify([x, y, u, eps], [*field, field.jacobian([x, y]).det()], "mpmath")
    with mp.workdps(50):
        x_c, y_c, u_c, eps_c = map(mp.mpf, benchmark.values.values())
        small = R(1, 10**4)
        for side in (1, -1):
            series = folds.branch(side * S > 0).series(du, 6).removeO()
            start = x_c + side * mp.mpf("5e-5"), y_c, u_c
            true = mp.findroot(lambda *at: equations(*at, eps_c - mp.mpf(small**2)), start)[2] - u_c
            assert abs(true - series.subs(t, small).evalf(40)) < 1e-22  # the last term is 2e-19


def test_a_numerical_reduced_equation_computes_as_the_exact_one():
    """The terms in t^4 cancel in both series, which no algebra shows of the numerical one."""
    scalar = model(tn.cdf("logistic(0, 1)")(q + p * x) - x, "cusp")
    found = []
    for half in (R(1, 2), 0.52):
        point = scalar.at({x: half, p: 4, q: -2}, digits=5)
        g, (dp, dq) = point.reduced(s, 5), point.offsets.values()
        folds = tn.blowup([g, g.diff(s)], {s: t * S, dp: t**2, dq: t**2 * U}, t, [S, U])
        found.append((g.evalf(60), folds.branch(S > 0).series(dq, 6).removeO().evalf(60)))
    assert found[0][1] == (-(t**2) / 2 - t**3 / 6 + t**5 / 80).evalf(60)
    for exact, numerical in zip(*found, strict=True):
        assert exact.as_coefficients_dict().keys() == numerical.as_coefficients_dict().keys()
        assert all(abs(e) < 1e-58 for e in (exact - numerical).as_coefficients_dict().values())
    assert str(g.coeff(s, 3).subs({dp: 0, dq: 0})) == "-1.3333"
    assert pickle.loads(pickle.dumps(g)) == g


@pytest.mark.parametrize("value", [0, 0.05])
@pytest.mark.parametrize(
    ("field", "kind", "reason"),
    [
        (BAUTIN, "hopf", "`lyapunov` .* zero.* degenerate"),
        ([e.subs(p, p**2) for e in CIRCLE], "hopf", "`transversality` .* zero.* degenerate"),
        ([(p + z) * x - y, x + (p + z) * y, p + z**2 + x**2], "hopf", "zero-Hopf"),
        ([*CIRCLE, p + z**2 + x**2], "fold", "imaginary axis"),
        (p * x - x**3, "fold", "`quadratic` .* zero.* degenerate"),
        (p * x - x**2, "fold", "`transversality` .* zero.* degenerate"),
        ((p + q) * x - x**3, "cusp", "`unfolding` .* zero.* degenerate"),
        (p + q * x - x**4, "cusp", "`cubic` .* zero.* degenerate"),
    ],
)
def test_a_degenerate_point_is_returned_with_its_reason(field, kind, reason, value):
    point = everywhere(field, kind, value)
    assert not point.certified and point.values[x] == 0
    assert re.search(reason, point.reason) and point.reason in repr(point)


def test_a_multiple_eigenvalue_from_a_guess():
    takens = everywhere(TAKENS, "fold", 0.1)
    assert "Bogdanov-Takens" in takens.reason and takens.coefficients == {}
    with pytest.raises(tn.NoResult, match="no reduced equation"):
        takens.reduced(s, 3)
    double = everywhere([*CIRCLE, p * z - 3 * w, 3 * z + p * w], "hopf", 0.05)
    assert "imaginary axis" in double.reason


@pytest.mark.parametrize("value", [0, 0.05])
@pytest.mark.parametrize("others", [[z, -w], [-z + w, -w]])
def test_other_eigenvalues_may_be_opposite_or_repeated(others, value):
    point = everywhere([*CIRCLE, *others], "hopf", value)
    assert point.certified and float(point.coefficients["lyapunov"]) == -2


def test_other_eigenvalues_that_hold_a_constant():
    assert everywhere([p - x**2, -a * y - z, y], "fold", 0).certified
    rotating = everywhere([p - x**2, -a * z, y], "fold", 0)
    assert not rotating.certified and "may be imaginary" in rotating.reason


@pytest.mark.parametrize("value", [0, 0.05])
def test_corners_away_from_the_point(value):
    square = sp.Piecewise((x**2, (x > -1) & (x < 1)), (sp.sqrt(x), True))
    rate = p - square * sp.Max(3, x, 0) * sp.Abs(x - 2) * sp.Min(5, 7 + x) * sp.Heaviside(1 + x)
    assert float(everywhere(rate, "fold", value).coefficients["quadratic"]) == -60


@pytest.mark.parametrize("value", [0, 0.05])
@pytest.mark.parametrize(
    "rough", [x**2 * abs(x), x**3.5, sp.Max(0, x) ** 3, sp.Piecewise((x**3, x > 0), (0, True))]
)
def test_a_field_that_is_not_smooth_there(rough, value):
    with pytest.raises(tn.InputError, match="smooth"):
        everywhere(p - x**2 - rough, "fold", value)


def test_a_value_against_its_assumptions_is_noted():
    point = tn.bifurcation(p - (a + 1) ** 2, a, "fold", p).at({a: -0.9, p: 0})
    assert "a is declared positive" in repr(point)


@pytest.mark.parametrize(
    ("field", "kind", "point", "message"),
    [
        (p - x**2, "fold", {x: 1, p: 0}, "the rate of x is -1.*floats"),
        (p - x**2, "fold", {x: 1, p: 1}, "determinant -2"),
        (p + q * x - x**2, "cusp", {x: 0, p: 0, q: 0}, "quadratic coefficient is -2"),
        (TAKENS, "fold", {x: 0, y: 0, p: 0}, "not simple"),
        (SADDLE, "hopf", {x: R(1, 10), y: 0, p: R(-1, 100)}, "neutral saddle"),
        (CIRCLE, "hopf", {x: 0, y: 0, p: 1}, "no two nonzero eigenvalues"),
        ([*CIRCLE, -2 * w, z], "hopf", dict.fromkeys([x, y, z, w, p], 0), "double Hopf"),
        (p - x**2, "fold", {x: 0}, "no value for 'p'"),
        (p - c * x**2, "fold", {x: 0.1, p: 0}, "no value for 'c'"),
        (p - x**2, "fold", {x: 0, p: 0, c: 1}, "does not hold 'c'"),
        (p - c * x**2, "fold", {x: 0.1, p: 1, c: p}, "cannot depend on a guess"),
        (p - x**2, "fold", {x: p, p: x}, "in a circle"),
        (p - x**2, "fold", {x: "0", p: 0}, "must be a SymPy expression"),
        (p - x**2, "fold", [0, 0], "is a dict"),
        (p - G(x), "fold", {x: 0.1, p: 0}, "undefined function G"),
        (p - sp.floor(x), "fold", {x: 0.1, p: 0}, "floor is not among"),
        (p - sp.I * x**2, "fold", {x: 0, p: 0}, "not real"),
        (p - sp.log(x), "fold", {x: -1.0, p: 0}, "at the guess, log.x. is not real and smooth"),
    ],
)
def test_a_bad_point(field, kind, point, message):
    with pytest.raises(tn.InputError, match=message):
        model(field, kind).at(point)


@pytest.mark.parametrize(
    ("field", "kind", "guess", "message"),
    [
        (p + sp.exp(x), "fold", {x: 0.0, p: 0}, "did not converge"),
        (p + x, "fold", {x: 0.3, p: 0}, "singular"),
        (SADDLE, "hopf", {x: 0.11, y: 0, p: -0.01}, "neutral saddle"),
        (SADDLE, "hopf", {x: -0.11, y: 0, p: -0.01}, "frequency tends to zero"),
    ],
)
def test_a_guess_that_leads_nowhere(field, kind, guess, message):
    with pytest.raises(tn.NoResult, match=message):
        model(field, kind).at(guess)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("p - x**2", x, "fold", p), "must be a SymPy expression"),
        ((p - x**2, "x", "fold", p), "must be SymPy symbols"),
        ((p - x**2, x, "flip", p), "the kind is one of"),
        ((p - x**2, x, "cusp", p), "takes 2 parameters, not 1"),
        ((p - x**2, x, "hopf", p), "from 2 to 12 state variables"),
        ((p - x**2, [x, y], "fold", p), "1 rate for 2 variables"),
        ((p - x**2, x, "fold", q), "does not hold the parameter q"),
        ((p - x**2, x, "fold", x), "both a state variable and a parameter"),
        ((CIRCLE, {x, y}, "hopf", p), "have an order"),
        ((p - x**2 * (8 / 3), x, "fold", p), "looks rounded"),
        ((p - x**10**9, x, "fold", p), "exponent"),
        (([p] * 13, sp.symbols("x:13"), "fold", p), "to 12 state variables, not 13"),
    ],
)
def test_a_bad_model(arguments, message):
    with pytest.raises(tn.InputError, match=message):
        tn.bifurcation(*arguments)


def test_limits_on_requests(benchmark):
    for arguments in ((s, 13), ("s", 3), (benchmark.offsets[u], 3)):
        with pytest.raises(tn.InputError):
            benchmark.reduced(*arguments)
    with pytest.raises(tn.InputError, match="Hopf point has none"):
        everywhere(CIRCLE, "hopf", 0).reduced(s, 3)
    state = sp.symbols("x:12")
    dense = [sp.sin(p * k + sum(state)) * state[k] for k in range(12)]
    with pytest.raises(tn.InputError, match="too long to write out"):
        _ = tn.bifurcation(dense, state, "fold", p).equations
