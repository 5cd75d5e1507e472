"""The engine on models that are not the paper's, against closed forms and mpmath."""

import pytest
import sympy as sp
from mpmath import mp
from sympy import Rational, cos, exp, sin, sqrt

import thresholdnet as tn

x, y, z, mu, t, X, Y, Z, c = sp.symbols("x y z mu t X Y Z c")
F, G = sp.Function("F"), sp.Function("G")
LINEAR = {x: t * X, y: t * Y, z: t * Z, mu: t}


MODELS = {
    "pitchfork": ([sp.tanh((1 + mu) * x) - x], {x: sqrt(t) * X, mu: t}, 3),
    "Kepler": ([x - sin(x) - mu], {x: t ** Rational(1, 3) * X, mu: t}, 1),
    "Puiseux": ([x**3 - mu**2 - mu * x**2], {x: t ** Rational(2, 3) * X, mu: t}, 1),
    "unbounded root": ([1 - x + mu * x**3], {x: X / sqrt(t), mu: t}, 3),
    "quintic": ([x**5 - x * mu**4 - mu**5 + x**6], LINEAR, 1),
    "quotient": ([x * sp.cot(x) - 1 / (1 + mu**2)], LINEAR, 2),
    "radical": ([sqrt(x + mu) - x - 2 * sqrt(mu)], LINEAR, 1),
    "transcendental": ([exp(x) - 2 - mu * sp.erf(x)], {x: X, mu: t}, 1),
    "vanishing initial": ([x * y - mu * y + x**3, x * y + y**2 - mu * x + mu**3], LINEAR, 3),
    "two lines": ([x * y + x**2 - mu**2 + y**3, 2 * x * y + y**2 + x**2 - mu**2], LINEAR, 2),
    "three unknowns": (
        [x**2 - 2 * mu**2 + y**3, sin(y) ** 2 - 3 * mu**2, z * mu - x * y + x**3],
        LINEAR,
        4,
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_the_error_against_mpmath_is_of_the_stated_order(name):
    equations, ansatz, count = MODELS[name]
    unknowns, small = [X, Y, Z][: len(equations)], Rational(1, 10**12)
    result = tn.blowup(equations, ansatz, t, unknowns)
    branches = [branch for branch in result.solutions if branch.continues]
    assert len(branches) == count
    scaled = [
        (e.subs(ansatz) / t**p).subs(t, small)
        for e, p in zip(equations, result.powers, strict=True)
    ]
    with mp.workdps(160):
        for branch in branches:
            ours, further = (
                mp.matrix([s.removeO().subs(t, small).evalf(120) for s in series.values()])
                for series in (branch.series(order=4), branch.series(order=6))
            )
            true = mp.findroot(sp.lambdify(unknowns, scaled, "mpmath"), list(ours))
            assert mp.norm(further - ours) < 1e-36  # t^3, so what is left out is of higher order
            assert mp.norm(true - further) <= 1e-6 * mp.norm(further - ours) + 1e-100


def test_all_roots_where_a_leading_coefficient_vanishes():
    result = tn.blowup([X * Y + Z + t, X * Z + Y * (Y - 1), Y + 2 * Z + X * Z**2], {}, t, [X, Y, Z])
    assert "family" in result.notes[0]  # the X axis, on which every coefficient of X vanishes
    equations = [X * Y + Z + t, X * Z + X + Y - 1, Y**2 + Z**2 + 3 * Z - Y]
    found = [branch.values for branch in tn.blowup(equations, {}, t, [X, Y, Z]).solutions]
    assert {X: 1, Y: 0, Z: 0} in found


def test_lambert_series_to_twenty_terms():
    series = tn.blowup(x * exp(x) - mu, LINEAR, t, X).branch().series(x, 21)
    terms = (sp.Integer(-n) ** (n - 1) / sp.factorial(n) * t**n for n in range(1, 21))
    assert series == sp.Add(*terms) + sp.Order(t**21)


def test_undefined_functions_agree_with_any_that_fit():
    def series(F, G, known):
        equations = [F(x) - y, G(y, mu) - x]
        ansatz = {x: t * X, y: t * X + t**2 * Y, mu: t**2}
        result = tn.blowup(equations, ansatz, t, [X, Y], known=known)
        return result.branch(X > 0).series(F(x).diff(x) / y, 3).removeO(), result.symbols

    f, g = sp.Lambda(x, exp(x) - 1), sp.Lambda((y, mu), sin(y) + mu * cos(y + mu) - y**2 * exp(y))
    known = {F(0): [0, 1, 1], G(0, 0): {(0, 0): 0, (1, 0): 1, (2, 0): -2, (0, 1): 1}}
    general, symbols = series(F, G, known)
    values = {name: at.subs({F: f, G: g}).doit() for name, at in symbols.items()}
    assert {"F_3", "G_1_1"} <= set(map(str, symbols))
    assert sp.expand(general.subs(values) - series(f, g, None)[0]) == 0


def test_known_derivatives_in_each_spelling():
    spellings = [
        {F(0): [0, 2]},
        {F(0): {0: 0, 1: 2.0}},
        {F(0): 0, F(x).diff(x).subs(x, 0): 2},
    ]
    for known in spellings:
        assert tn.blowup(sp.Eq(F(x), mu), LINEAR, t, X, known=known).leading == (2 * X - 1,)


def test_the_reduced_system_and_its_jacobian():
    result = tn.blowup([sin(x) - y, x * y - mu**2], LINEAR, t, [X, Y])
    first, second = result.reduced(3)
    assert result.powers == (1, 2) and first == X - Y - t**2 * X**3 / 6 + sp.Order(t**3)
    assert second.removeO() == X * Y - 1 and result.jacobian == sp.Matrix([[1, -1], [Y, X]])
    assert [b.determinant for b in result.solutions] == [2, -2]
    assert result.expand(1 - cos(x)) == X**2 * t**2 / 2


def test_the_determinant_of_three_equations():
    matrix = sp.Matrix([[0, 2, c], [3, 0, 1], [1, 5, 7]])
    branch = tn.blowup(
        matrix * sp.Matrix([x, y, z]) - mu * sp.ones(3, 1), LINEAR, t, [X, Y, Z], constants=c
    ).branch()
    assert sp.expand(branch.determinant - matrix.det()) == 0


def test_a_hidden_zero_is_not_a_leading_term():
    result = tn.blowup(sin(c) ** 2 + cos(c) ** 2 - 1 + x - mu, LINEAR, t, X, constants=c)
    assert (result.powers, result.leading) == ((1,), (X - 1,))


def test_a_root_with_no_formula_is_named():
    result = tn.blowup(c * mu**3 + mu**2 * x - x**3 + x**4, LINEAR, t, X, constants=c)
    ((root, equation),) = result.symbols.items()
    assert equation.lhs == root**3 - root - c and "X_root is any root" in repr(result)
    assert result.branch().series(X, 2).subs({root: 2, c: 6}).removeO() == 2 + 16 * t / 11


def test_choosing_a_branch():
    result = tn.blowup((x**2 - 2 * mu**2) * (x**2 + mu**2), LINEAR, t, X)
    for which in (0, X > 0, {X: sqrt(2)}, {X: 1.4}):
        assert result.branch(which).values == {X: sqrt(2)}
    assert result.branch({X: sp.I}).real is False and "not real" in result.notes[0]
    for which in (None, 2, {X: 1}, {Y: 1}, "0", c < X):
        with pytest.raises(tn.InputError):
            result.branch(which)


def test_a_singular_solution_has_no_series():
    (branch,) = tn.blowup({"fold": (x - mu) ** 2 - mu**3}, LINEAR, t, X).solutions
    assert not branch.continues and branch.determinant == 0
    with pytest.raises(tn.NoResult, match=r"equation fold degenerates.*multiple root.*t\*\*3"):
        branch.series(x)


@pytest.mark.parametrize(
    ("equations", "ansatz", "message"),
    [
        ([x**3 - mu], LINEAR, r"equation 1 degenerates.*-t, holds no unknown.*t\*\*3"),
        ([sin(x) - y, y - x + mu**2], LINEAR, r"equation 2 degenerates.*\(-1\) \* equation 1"),
        ([x - mu, x - 2 * mu + y**2], LINEAR, "no solution.*No leading term holds Y"),
        ([X - 1 + t**3 / (X - 1 + t)], {}, r"needs 1/\(X - 1\) to be finite"),
        ([(x + mu) ** 2 - x**2 - 2 * x * mu - mu**2], LINEAR, "identically zero"),
        ([x - mu * c], LINEAR, "leaves c unbound"),
        ([x - mu], {x: t * X}, "leaves mu unbound"),
        ([x - mu], {x: t * x, mu: t}, "its own name"),
        ([mu - y], LINEAR, "no equation holds the unknown X"),
        ([sp.log(x) + mu], LINEAR, "infinite at the base point"),
        ([exp(-1 / mu) - x], LINEAR, "unbounded"),
        ([sp.acos(1 - mu) - x], LINEAR, "not smooth"),
        ([sp.acot(x) - sp.pi / 2 - mu], LINEAR, "jumps at the base point"),
        ([sp.log(sp.I * x - 1) - sp.I * (sp.pi + mu)], LINEAR, "jumps at the base point"),
        ([sqrt(x - 1) - sp.I + mu], {x: sp.I * t * X, mu: t}, "branch cut"),
        ([F(x) - mu], LINEAR, r"`known` has no value for F\(0\)"),
        ([x - sp.nan], LINEAR, "not finite"),
        ([sp.Max(x, mu)], LINEAR, "cannot expand"),
        ([x - mu], {x: t ** (1 / 3) * X, mu: t}, "looks rounded"),
        ([x - mu], {x: t**c * X, mu: t}, "must be a rational"),
        ([x - sp.Symbol("t", positive=True)], LINEAR, "different assumptions"),
        (["__import__('os')"], LINEAR, "must be a SymPy expression"),
        ([x == mu], LINEAR, "is just False"),
        ([x > mu], LINEAR, "must be a SymPy expression"),
    ],
)
def test_refusals_name_the_cause(equations, ansatz, message):
    with pytest.raises(tn.InputError, match=message):
        tn.blowup(equations, ansatz, t, [X, Y][: len(equations)])


def test_complex_arguments_off_the_cuts_are_expanded():
    result = tn.blowup(x**2 + mu**2, LINEAR, t, X)
    branch = result.branch({X: sp.I})
    assert branch.series(sp.log(1 + x) + sqrt(1 + x), 2).removeO() == 1 + 3 * sp.I * t / 2
    assert branch.series(abs(x), 2).removeO() == t


def test_a_search_that_does_not_end_is_given_up(monkeypatch):
    monkeypatch.setattr("thresholdnet.perturbation.budget.SYMPY_CALLS", 50_000)
    equations = [sp.tanh(2 * x + y) - x + mu, sp.tanh(x + 3 * y) - y]
    result = tn.blowup(equations, {x: X, y: Y, mu: t}, t, [X, Y])
    assert not result.solutions and "give one to `branch`" in result.notes[0]
    assert result.branch({X: 0, Y: 0}).series(x, 2).removeO() == -2 * t


def test_known_values_must_be_at_the_base_point():
    for known, message in (({F(1): [0, 1]}, "tend to F"), ({F(x): 0}, "holds the variable x")):
        with pytest.raises(tn.InputError, match=message):
            tn.blowup(F(x) - mu, LINEAR, t, X, known=known)


def test_limits_of_the_order():
    result = tn.blowup(sin(x) - mu - mu ** Rational(8, 7), LINEAR, t, X)
    for order in (61, 50, "many", None):
        with pytest.raises(tn.InputError):
            result.branch().series(x, order)


def test_long_work_reports(capsys, monkeypatch):
    tn.blowup(sin(x) - mu, LINEAR, t, X).branch().series(x, 4)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr("thresholdnet.progress.QUIET", 0)
    tn.blowup(sin(x) - mu, LINEAR, t, X, progress=False).branch().series(x, 4)
    assert capsys.readouterr() == ("", "")
    tn.blowup(sin(x) - mu, LINEAR, t, X).branch().series(x, 4)
    assert "blowup: the branch, at t^2" in capsys.readouterr().err
