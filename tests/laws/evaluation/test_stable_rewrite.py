from random import Random

import numpy as np
import pytest
import sympy as sp
from mpmath import mp
from scipy import stats

import thresholdnet as tn
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.laws.evaluation.stable_rewrite import lowest_terms, stable_form
from thresholdnet.laws.families.special import erfc, z

LOGISTIC = [
    "exp(z)/(1+exp(z))",
    "1 - 1/(1 + exp(z))",
    "(1 + tanh(z/2))/2",
    "exp(z/2)/(exp(z/2) + exp(-z/2))",
    "(1 + sinh(z/2)/cosh(z/2))/2",
    "1/2 + (cosh(z) - 1)/(2sinh(z))",
    "(exp(z) - 1)/(exp(z) - exp(-z))",
    "exp(z + 500)/(exp(500) + exp(z + 500))",
    "(1 + 1e30)/(1 + exp(-z)) - 1e30*exp(z)/(1 + exp(z))",
]
# A built-in law, another spelling, and the law's centre and width.
OTHERS = [
    ("logistic(0, 1)", "exp(z)/sqrt(1 + 2exp(z) + exp(2z))", 0, 1),
    ("logistic(1e9, 1/1024)", "exp(1024(z - 1e9))/(1 + exp(1024(z - 1e9)))", 10**9, "1/1024"),
    ("logistic(1000, 1)", "exp(z)/(exp(z) + exp(1000))", 1000, 1),
    ("logistic(0, 1e-40/log(2))", "2^(1e40z)/(1 + 2^(1e40z))", 0, "1e-40"),
    ("normal(0, 1)", "1 - erfc(z/sqrt(2))/2", 0, 1),
    ("gumbel_l()", "(exp(exp(z)) - 1)/exp(exp(z))", 0, 1),
    ("hypsecant()", "1/2 + asin(tanh(z))/pi", 0, 1),
    ("genlogistic(2.5)", "exp(2.5z)/(1 + exp(z))^2.5", 1, 1),
    ("t(2, 1e8, 1)", "(1 + (z - 1e8)/sqrt(z^2 - 2e8z + 1e16 + 2))/2", 10**8, 1),
    ("gamma(2, 1)", "(exp(z) - 1 - z)/exp(z)", 1, 1),
    ("fisk(2)", "1/(1 + z^-2)", 0, 1),
    ("exponnorm(1)", "erfc(-z/sqrt(2))/2 - exp(1/2 - z)*(1 + erf((z - 1)/sqrt(2)))/2", 1, 1),
]


@pytest.mark.parametrize("text", LOGISTIC)
def test_spellings_of_the_logistic_law_become_one(text):
    assert read_law(text).components[0].formulas[0] == 1 / (1 + sp.exp(-z))
    assert str(tn.cusp(text, excess="0.05").cusps[0].eps).startswith("0.01602735")


@pytest.mark.parametrize(("name", "text", "centre", "width"), OTHERS)
def test_a_spelling_gives_the_results_of_the_built_in_law(name, text, centre, width):
    ours, theirs, width = read_law(text), read_law(name), sp.Rational(width)
    at = centre + float(width) * np.array([-1e200, -5000, -800, -30, -1, 0.25, 30, 800, 5000, 1e99])
    assert ours.cdf(at) == pytest.approx(theirs.cdf(at), abs=1e-13)
    assert ours.pdf(at) == pytest.approx(theirs.pdf(at), abs=1e-13 / float(width))
    a, b = (tn.cusp(law, excess="0.05", digits=12, certify=True).cusps[0] for law in (text, name))
    assert abs(a.eps - b.eps) < 1e-13
    setting = {"beta": 3000 * width, "u": centre - 1400 * width}
    a, b = (tn.equilibria(law, **setting) for law in (text, name))
    assert a.complete and [(e.y, e.stable) for e in a.equilibria] == [
        (e.y, e.stable) for e in b.equilibria
    ]


def test_a_spelling_has_the_exact_series_of_the_built_in_law():
    assert tn.expand(3, law="exp(z)/(2 + exp(z))").eps == tn.expand(3, law="logistic(0, 1)").eps


def test_floats_that_cancel_give_way_to_balls():
    law = read_law("1e12*log((1 + exp(z + 1e-12))/(1 + exp(z)))")
    assert law.cdf([-2, 0.3]) == pytest.approx(stats.logistic.cdf([-2, 0.3]), abs=1e-11)


@pytest.mark.parametrize(
    "formula",
    [
        sp.exp(3 * z) / ((1 + sp.exp(z)) * (2 + sp.exp(2 * z + 1)) ** 2),
        (sp.exp(z) - 3) ** 2 * sp.exp(z**2) / sp.sqrt(z**2 + sp.exp(-z)),
        sp.exp(-2 * z) * (sp.exp(z) + z) ** 2,
        3 - 3 * sp.erf(z) + sp.exp(z) * (2 + 2 * sp.erf(z)),
        (sp.exp(z / 2 + 1) - sp.exp(-z / 3)) / (3**z + sp.exp(z)),
        1 / (z**3 - 300 * z**2 + 30000 * z - 10**6 + 1),
    ],
    ids=str,
)
def test_respelling_keeps_the_value(formula):
    respelled = stable_form(lowest_terms(formula)).replace(erfc, sp.erfc)
    assert respelled != formula
    assert all(abs((respelled / formula).subs(z, x).evalf(30) - 1) < 1e-25 for x in (-2, 1, 3))


def test_respelling_keeps_the_value_of_random_derivatives():
    pick, changed = Random(0).choice, 0
    numbers = (1, 2, -1, -2, sp.S.Half, sp.Rational(-3, 2), sp.pi, -sp.E, -sp.sqrt(2))
    for _ in range(12):
        sums = [pick((1, 3, z**2)) + sp.exp(pick(numbers) * z) for _ in range(2)]
        power = sums[0] ** pick(numbers[2:]) * pick((1, sp.exp(z), 1 / sums[1], sums[1]))
        formula = power.diff(z)
        respelled = stable_form(lowest_terms(formula))
        changed += respelled != formula
        assert abs((respelled / formula).xreplace({z: sp.Float("0.3", 40)}).evalf(30) - 1) < 1e-25
    assert changed > 8


def test_a_light_term_with_an_irrational_power_has_its_own_density():
    law = read_law("(1 - 1e-9)/(1 + exp(-z)) + 1e-9*(1 - (1 + exp(z))^-pi)")
    with mp.workdps(40):
        assert abs(law.jet(1, 1)[1] - mp.diff(lambda x: law.jet(x, 0)[0], 1)) < 1e-30


def test_a_law_moves_exactly():
    for text in ("normal(1e20, 1)", "gamma(4, 1, shift=1e20)", "uniform(1e20, 1e20 + 2)"):
        home = read_law(text.replace("1e20", "0"))
        assert read_law(text).moved(sp.Integer(10**20)).components == home.components
    typed = read_law("(z - 1e20)^2 on [1e20, 1e20 + 1]").moved(sp.Integer(10**20))
    assert typed.cdf(0.5) == 0.25 and typed.exact_edges == (0, 1)


@pytest.mark.parametrize(
    ("text", "mode"),
    [
        ("1 - exp(-(z - 5)^2) on [5, inf)", 5 + sp.sqrt(2) / 2),
        ("exp(-z^2) on (−∞, 0]", -sp.sqrt(2) / 2),
        ("sin(z)^2 on [0, pi/2]", sp.pi / 4),
    ],
)
def test_a_typed_support(text, mode):
    law = read_law(text)
    assert choose_mode(law)[0].exact() == mode and not law.notes
    assert list(law.cdf([-100, 100])) == [0, 1] and list(law.pdf([-100, 100])) == [0, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("exp(z)/(exp(z) - 1)", "not a CDF"),
        ("exp(z)/(2 + 2exp(z))", "tends to 0.5"),
        ("exp(z)/(1 + exp(2z))", "decreases"),
        ("1/2 + z/(2sqrt(z^2))", "jumps"),
        ("(z^2 - 1)/((z - 1)*(z + 1))", "does not depend on z"),
        ("z on [0, 2]", "outside"),
        ("z on [0, 0.5]", "tends to 0.5"),
        ("3z^2 - 2z^3 + 1e-35 on [0, 1]", "off by 1e-35"),
        ("z + sin(2pi*z)/pi on [0, 1]", "decreases"),
        ("(-2)^z", "not real"),
        ("0^z", "not real"),
        ("z on [1, sin(1)^2 + cos(1)^2]", "simplify"),
        ("gamma(sin(1)^2 + cos(1)^2, 1)", "simplify"),
        ("z on [1, 0]", "empty"),
        ("z on [0, 1", "write a support"),
        ("z on [0, z]", "an end of the support"),
        ("normal(0, 1) on [0, 1]", "its own support"),
        ("(1 + z/(1 + sqrt(z^2)))/2", "no smooth maximum"),
        ("(1 + z/(1 + z^20)^(1/20))/2", "limit P = 8"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(tn.InputError, match=cause):
        choose_mode(read_law(text), flat=True)
