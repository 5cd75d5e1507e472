import json
import re
from decimal import Context, Decimal
from unittest.mock import patch

import pytest
import sympy as sp
from mpmath import mp

from thresholdnet import InputError, cusp, expand
from thresholdnet.results import typeset

GAMMA = "gamma(4, 0.8)"


def test_reference_values():
    series = expand(2, law=GAMMA)
    assert abs(series.eps[1].value - sp.Float("-0.019752556407810043684", 30)) < 1e-21
    assert abs(series.u[1].value - sp.Float("-0.020914471490622399194", 30)) < 1e-21
    limit = expand(1, asymmetry=0.5).eps[0].coefficient * sp.Symbol("beta_c")
    assert abs(limit.evalf() - 0.3389841765485) < 1e-13


def test_powers():
    assert [str(t.power) for t in expand(3).contrast] == ["1/2", "3/2", "5/2"]
    assert [str(t.power) for t in expand(3, asymmetry="1/3").eps] == ["1", "3/2", "2"]


@pytest.mark.parametrize("asymmetry", [0, "-0.3"])
@pytest.mark.parametrize(
    "law",
    [
        GAMMA,
        "lognormal(0, 0.5)",
        "weibull(2.5, 3)",
        "cauchy(1, 2)",
        "exp(-exp(-z))",
        "gamma(4.3, 1)",
    ],
)
def test_exact_coefficients_have_the_stated_values(law, asymmetry):
    document = json.loads(json.dumps(expand(4, law=law, asymmetry=asymmetry).as_json()))
    for term in (*document["eps"], *document["contrast"], *document["u"]):
        exact, value = sp.sympify(term["coefficient"]).evalf(40), sp.Float(term["value"], 40)
        assert term["exact"] and abs(exact - value) <= 1e-29 * abs(value)


@pytest.mark.parametrize("asymmetry", [0, "0.7"])
@pytest.mark.parametrize("law", [GAMMA, "0.6*normal(0, 1) + 0.4*gumbel(1, 1)"])
def test_twenty_terms_match_the_solver(law, asymmetry):
    series = expand(20, law=law, asymmetry=asymmetry)
    with mp.workdps(50):
        result = cusp(law, excess="1e-3", asymmetry=asymmetry, digits=40)
        d, c = result.excess * result.scalar.beta_c, result.cusps[0]
        for terms, value in (
            (series.eps, c.eps),
            (series.contrast, c.contrast),
            (series.u, c.u_shift),
        ):
            total = sum(mp.mpf(t.value) * d ** mp.mpf(t.power) for t in terms)
            assert abs(total / value - 1) < 1e-26


def test_values_are_flagged_where_there_is_no_closed_form():
    series = expand(2, law="0.6*normal(0, 1) + 0.4*gumbel(1, 1)")
    assert not any(term.exact for term in series.eps) and "not exact" in series.notes[-1]


def test_long_shapes_give_values():
    assert not expand(4, law="burr(2.47, 1.31)").eps[0].exact


def test_coefficients_too_long_to_print_become_values():
    terms = expand(12, law="gamma(200, 1)").as_json()["eps"]
    assert terms[0]["exact"] and not terms[-1]["exact"]


def test_coefficients_are_in_the_form_that_sympy_would_give_them():
    series = expand(9)
    for term in (*series.eps, *series.contrast, *series.u):
        products = sp.Add.make_args(term.coefficient)
        assert term.coefficient == sp.Add(*(sp.Mul(*sp.Mul.make_args(x)) for x in products))


def test_general_coefficients_read_back_from_json():
    series = expand(5)
    for term, entry in zip(series.contrast, series.as_json()["contrast"], strict=True):
        assert sp.expand(sp.sympify(entry["coefficient"]) - term.coefficient) == 0


@pytest.mark.parametrize(
    "arguments",
    [
        {"order": 0},
        {"order": 15},
        {"order": 61, "law": GAMMA},
        {"order": 1.5},
        {"asymmetry": 1},
        {"mode": 1},
    ],
)
def test_limits(arguments):
    with pytest.raises(InputError):
        expand(**arguments)


FLAT = "0.5*normal(-1, 1) + 0.5*normal(1, 1)"
LOPSIDED = "(z - z^5/5 + z^6/12 - z^8/16 + 187/240) * 5/8 on [-1, 1]"  # flat, and not even


@pytest.mark.parametrize("coupling", [{}, {"blocks": 5, "high": 3}])
@pytest.mark.parametrize("law", ["beta(3, 5)", FLAT, LOPSIDED])
def test_every_quantity_matches_the_solver(law, coupling):
    names = ["eps", "contrast", "u", "A", "S", "x1", "x2"]
    series = expand(5, law=law, quantity=names, **coupling)
    with mp.workdps(60):
        result = cusp(law, excess="1e-20", digits=50, **coupling)
        d, c, scalar = result.excess * result.scalar.beta_c, result.cusps[0], result.scalar
        t, s = d ** mp.mpf(series.contrast[0].power), (c.z1 - c.z2) / 2
        solved = [c.eps, c.contrast, c.u_shift, (c.z2 + s - scalar.z_c) / t**2, s / t, c.x1, c.x2]
        for name, value in zip(names, solved, strict=True):
            terms = getattr(series, name)
            total = sum(mp.mpf(x.value) * d ** mp.mpf(x.power) for x in terms)
            assert abs(total - value) < 1e-23 * abs(value) + 1e-38, name
            assert abs(terms[1].coefficient.evalf(40) - terms[1].value) <= 1e-29 * abs(
                terms[1].value
            )


@pytest.mark.parametrize("options", [{}, {"flatness": 2}, {"law": GAMMA, "blocks": 3, "high": 1}])
def test_the_series_solve_the_reduced_system(options):
    found = expand(3, quantity=["A", "S", "R1", "R2"], **options)
    t, p = sp.Rational(1, 10**8), 2 * options.get("flatness", 1)
    at = {sp.Symbol(f"f{k}"): -1 - sp.Rational(k, 7) for k in range(2, 12)}
    at |= {sp.Symbol("beta_c"): 3, sp.Symbol("delta"): t**p}
    A, S = (found.series(name).xreplace(at).evalf(70) for name in "AS")
    at |= {sp.Symbol("A"): A, sp.Symbol("S"): S, sp.Symbol("r"): t * A / S}
    for name in ("R1", "R2"):
        left_out = t ** (p * found.R1[1].power * 3)
        assert abs(found.series(name).xreplace(at).evalf(70)) < 1e3 * left_out


def test_the_reduced_system_begins_as_the_papers():
    found = expand(quantity=["R1", "R2"])
    assert list(found.as_json()) == ["R1", "R2", "notes", "variable", "remainders"]
    A, S, beta_c, f2, f3 = sp.symbols("A S beta_c f2 f3")
    assert found.series("R1") == 1 / beta_c + beta_c * f2 * S**2 / 2
    assert found.series("R2") == A + f3 * S**2 / (8 * f2)


@pytest.mark.parametrize(
    ("law", "given", "conditions"),
    [
        ("gamma({k}, {theta})", {"k": "9/2", "theta": "4/5"}, "theta > 0, k > 1"),
        ("weibull({k}, 2, shift={m})", {"k": "3/2", "m": "-4"}, "real, k > 1"),
        ("beta({a}, {b})", {"a": "5", "b": "3/2"}, "a > 1, b > 1"),
        ("gengamma({a}, {c})", {"a": "3", "c": "2"}, "a*c > 1"),
        ("f({m}, {n})", {"m": "6", "n": "8"}, "n > 0, m > 2"),
        ("betaprime({a}, {b})", {"a": "3", "b": "4"}, "b > 0, a > 1"),
        ("burr({c}, {d})", {"c": "3", "d": "2"}, "c*d > 1"),
        ("exp(-exp(-(z - {m})/{s}))", {"m": "-3", "s": "2"}, "real, s > 0"),
        ("z^{c}/(1 + z^{c})", {"c": "4"}, "f2/f = "),
        ("3(z/{c})^2 - 2(z/{c})^3 on [0, {c}]", {"c": "5"}, "c > 0"),
        ("0.5*normal(-{m}, 1) + 0.5*normal({m}, 1)", {"m": "1/2"}, "f2/f = "),
    ],
)
def test_formulas_in_free_names_have_the_values_of_a_law(law, given, conditions):
    general = expand(2, law=law.format(**{name: name for name in given}))
    special = expand(2, law=law.format(**{name: f"({x})" for name, x in given.items()}))
    assert conditions in general.notes[0]
    at = {sp.Symbol(name): sp.Rational(x) for name, x in given.items()}
    for name in ("eps", "contrast", "u"):
        for entry, term in zip(general.as_json()[name], getattr(special, name), strict=True):
            value = sp.sympify(entry["coefficient"]).subs(at).evalf(40, chop=True)
            assert abs(value - term.value) <= 1e-28 * abs(term.value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"law": "gama(k, theta)"}, "unknown function 'gama'"),
        ({"law": "1/(1 + epx(-z/s))"}, "unknown function 'epx'"),
        ({"law": "gumbel"}, "is not a law"),
        ({"law": "gamma(k, -1)"}, "must be positive"),
        ({"law": "a*z"}, "not a CDF"),
        ({"law": "gamma(k, delta)"}, "reserved"),
        ({"law": "gamma(k, open('x'))"}, "unknown function|not allowed"),
        ({"law": "w*normal(0, 1) + (1 - w)*normal(3, 1)"}, "no formula"),
        ({"law": "gamma(k, theta)", "order": 9}, "from 1 to 8"),
        ({"law": GAMMA, "flatness": 2}, "flatness 1"),
        ({"flatness": 0}, "from 1 to 8"),
        ({"quantity": "x3"}, "a quantity is one of"),
        ({"quantity": "R1", "order": 7}, "from 1 to 6"),
        ({"blocks": 3}, "together"),
    ],
)
def test_refusals_name_the_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        expand(**arguments)


def test_a_name_that_the_model_uses_too_is_explained():
    assert "read alpha, beta as in the law" in expand(law="gamma(alpha, beta)").notes[1]


def test_values_are_correctly_rounded():
    found = expand(12, law="gamma(7, 3)")
    for name in ("eps", "contrast", "u"):
        for term, entry in zip(getattr(found, name), found.as_json()[name], strict=True):
            true = Context(30).create_decimal(str(term.coefficient.evalf(90)))
            assert Decimal(entry["value"]) == true


def test_a_common_radical_is_printed_once():
    found = expand(4, quantity="contrast")
    assert repr(found).count("sqrt(-1/f2)") == 4
    assert found.latex().count(r"\sqrt{- \frac{1}{f_{2}}}") == 4


@pytest.mark.parametrize("options", [{}, {"asymmetry": "1/2"}, {"law": "gamma(k, theta)"}])
def test_the_pieces_of_latex_add_up(options):
    """With Python for the LaTeX of each piece, they can be read back."""
    found = expand(3, **options)
    for term in (*found.eps, *found.contrast):
        coefficient = sp.expand_func(term.coefficient).xreplace(found._roots())
        symbols = sorted(coefficient.free_symbols, key=str)
        at = {x: sp.Rational(k + 11, 7) for k, x in enumerate(symbols)}
        with patch.object(sp, "latex", lambda x: f"({x})"):
            text = re.sub(r"\\(bigl|bigr|left|right)", "", " ".join(typeset.pieces(coefficient)))
        text = re.sub(r"\)\s*\(", ")*(", re.sub(r"\^\{(.*?)\}", r"**(\1)", text))
        assert abs((sp.sympify(text) / coefficient).subs(at).evalf(30) - 1) < 1e-20
