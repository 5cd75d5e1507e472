"""What `blowup` and `expand` return is safe to compute with, and to round."""

import pickle
from functools import cache

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp
from sympy.core.cache import clear_cache

import thresholdnet as tn
from thresholdnet.perturbation.exact_numbers import Exact, sealed
from thresholdnet.perturbation.numerical_roots import Root

t, x, mu, X, delta = sp.symbols("t x mu X delta")
k, F = sp.Symbol("k", positive=True), sp.Function("F")


def fold(a=1, b=1):
    return tn.blowup(a * x**2 + b * x**3 - mu, {x: t * X, mu: t**2}, t, X, constants=[k])


def line(equation):
    return tn.blowup(equation, {x: X, mu: t}, t, X, constants=[k])


@cache
def folds_of_a_chain():
    *blocks, h = sp.symbols("x1 x2 x3 h")
    scaled = sp.symbols("X1 X2 X3 H")
    x1, x2, x3 = blocks
    pulls = zip(blocks, [x2 - x1, (x1 + x3) / 2 - x2, x2 - x3], strict=True)
    field = sp.Matrix([t**2 * (v + pull / 10) - v**3 / 3 + h for v, pull in pulls])
    ansatz = {h: t**3 * scaled[3], **{v: t * V for v, V in zip(blocks, scaled, strict=False)}}
    found = tn.blowup([*field, field.jacobian(blocks).det()], ansatz, t, scaled, progress=False)
    return [branch.series(h, 4) for branch in found.solutions if branch.continues]


SERIES = {
    "a fold": lambda n: fold(1, n).branch(X > 0).series(x, 2 + n),
    "its other side": lambda n: fold(2, -n).branch(X < 0).series(x, 2 + n),
    "a constant": lambda n: fold(k, n + k).branch(0).series(1 / x + k, n),
    "free unknowns": lambda n: fold(n).expand(sp.exp(x + k), 1 + n),
    "reduced": lambda n: fold(n).reduced(1 + n)[0],
    "fractions": lambda n: (
        tn.blowup(x - sp.sin(x) - mu, {x: sp.cbrt(t) * X, mu: t}, t, X).branch().series(x, n)
    ),
    "undefined": lambda n: (
        tn.blowup(F(x) - mu, {x: t * X, mu: t}, t, X, known={F(0): [0, k]})
        .branch()
        .series(x, 1 + n)
    ),
    "radicals that cancel": lambda n: line(x**2 - 2 - mu).branch(0).series((x - 1) ** 20, n),
    "a quintic": lambda n: line(x**5 - x - 1 - k * mu).branch().series(x, 1 + n),
    "no formula": lambda n: line(x - sp.tanh(2 * x) - mu).branch({X: 1.0}).series(x, n),
    "expand": lambda n: tn.expand(3 + n).series("contrast"),
    "expand, flat": lambda n: tn.expand(2 + n, flatness=2).series("eps"),
    "expand, a law": lambda n: tn.expand(n, law="gamma(4, 0.8)").series("u"),
    "expand, symbols": lambda n: tn.expand(n, law="gamma(a, 1)").series("eps"),
    "expand, unequal": lambda n: tn.expand(n, asymmetry="1/2").series("eps"),
}
OPERATIONS = {
    "sum": lambda a, b, s: a + b,
    "difference": lambda a, b, s: (a - b).coeff(s, 1),
    "multiple": lambda a, b, s: (2 * a).coeff(s, 1),
    "product": lambda a, b, s: (a * b).expand().coeff(s, 2),
    "subs": lambda a, b, s: a.subs(s, 2 * s),
    "diff": lambda a, b, s: (a - 3 * b).diff(s),
    "expand": lambda a, b, s: (s * a).expand(),
    "pickle": lambda a, b, s: pickle.loads(pickle.dumps(a)) - b,
}


@cache
def series(name, n):
    return SERIES[name](n)


def rebuilt(expr):
    """By the public constructors alone."""
    names = vars(sp) | {"Root": Root}
    copy = eval(sp.srepr(expr), names)
    if not expr.has(Exact):
        return copy
    return expr.func(*map(rebuilt, expr.args))  # srepr would write it out


@settings(derandomize=True, database=None, deadline=None, max_examples=8)
@given(st.integers(1, 3), st.integers(1, 2), st.data())
@pytest.mark.parametrize("name", SERIES)
def test_a_series_behaves_as_its_rebuilt_copy(name, m, n, data):
    operation = OPERATIONS[data.draw(st.sampled_from(sorted(OPERATIONS)))]
    small, a, b = delta if name.startswith("expand") else t, series(name, m), series(name, n)
    clear_cache()
    ours = operation(a, b, small)
    clear_cache()
    copies = rebuilt(a), rebuilt(b)
    assert copies == (a, b) and a.is_commutative is True
    assert ours == operation(*copies, small)


def test_the_width_of_a_fold():
    high, low = (fold().branch(side).series(x, 4) for side in (X > 0, X < 0))
    assert (high - low).coeff(t, 1) == 2 == (2 * high).coeff(t, 1)


def assert_digits(expr, digits):
    """The number in front of each product of symbols, against that number evaluated alone."""
    rounded = sp.N(expr, digits).removeO()
    symbols = sorted(expr.free_symbols, key=str)
    at = {s: sp.Rational(-7 if s.name == "f2" else 7, n) for n, s in enumerate(symbols, 3)}
    exact = sp.expand_func(expr.removeO())
    parts = [term.subs(at).evalf(60, maxn=5000) for term in sp.Add.make_args(exact)]
    exactly = rounded.xreplace({f: sp.Rational(f) for f in rounded.atoms(sp.Float)})
    assert abs(exactly.subs(at).evalf(60) - sum(parts)) < 10 ** (1 - digits) * sum(map(abs, parts))
    assert rounded.free_symbols == exact.free_symbols


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("digits", [3, 6, 30])
def test_evalf_gives_right_digits(name, digits):
    assert_digits(series(name, 3), digits)


def test_the_folds_of_a_chain_are_short_and_round_rightly():
    values = []
    for each in folds_of_a_chain():
        coefficient = each.coeff(t, 3)
        assert len(str(coefficient)) <= 80 and len(sp.latex(coefficient)) <= 160
        values.append(each.evalf(6).coeff(t, 3))
        assert abs(values[-1] - coefficient.evalf(30)) < 1e-6
    assert any(abs(value + 0.502420) < 1e-6 for value in values)


def test_a_long_number_keeps_its_exact_value():
    each = next(s for s in folds_of_a_chain() if s.has(Exact))
    number = each.coeff(t, 3)
    formula = sp.expand_func(number)
    assert not formula.has(Exact) and len(str(formula)) > 80
    (root,) = formula.atoms(sp.CRootOf)
    assert abs(formula.xreplace({root: root.evalf(200)}) - number.evalf(100)) < 1e-95
    assert sp.sympify(sp.srepr(number)) == formula and number.is_real
    for same in (sp.simplify(each), each.expand(), each.doit()):
        assert abs(same.evalf(6).coeff(t, 3) - number.evalf(30)) < 1e-6
    assert sp.lambdify(t, each.removeO())(1) == pytest.approx(float(number), rel=1e-15)
    with mp.workdps(50):
        assert abs(sp.lambdify(t, each.removeO(), "mpmath")(1) - number.evalf(50)) < 1e-48


def test_a_short_number_shows_its_formula():
    number = 99 - 70 * sp.sqrt(2)
    assert str(sealed(number * t)) == "t*Exact(99 - 70*sqrt(2))"
    assert sp.simplify(sealed(number * t) - number * t) == 0
    assert sealed(1 + sp.sqrt(2) * t) == 1 + sp.sqrt(2) * t
    assert_digits(sealed(sp.expand(number**3 * (k + t))), 6)


def test_a_result_can_be_the_input_of_another_blowup():
    number = sealed(99 - 70 * sp.sqrt(2))
    branch = line(x**2 - number**2 - mu).branch({X: number})
    assert sp.simplify(branch.series(x, 2).coeff(t) - 1 / (2 * number)) == 0


def test_a_branch_is_typeset_in_a_notebook():
    assert fold().branch(X > 0)._repr_latex_() == r"$X = 1,\; \det = 2$"
