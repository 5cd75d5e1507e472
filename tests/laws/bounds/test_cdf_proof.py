import json
import re

import pytest
import sympy as sp
from flint import arb
from mpmath import mp

import thresholdnet as tn
from thresholdnet.laws import read_law
from thresholdnet.laws.bounds import cdf_proof
from thresholdnet.laws.evaluation.edge_asymptotics import HAIR, Beside
from thresholdnet.laws.evaluation.limits import combined
from thresholdnet.laws.families.special import erfc, z

PATH = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]
UNDECIDED = "expit(z) + (sin(z)^2 + cos(z)^2 - 1)/10"


@pytest.mark.parametrize(
    "text",
    [
        "expit(z)",
        "exp(-exp(-z))",
        "1/2 + z/(2*sqrt(1 + z^2))",
        "(1 + erf((z - 1000)/sqrt(2)))/2",
        "(1 + erf(log(z)/sqrt(2)))/2",
        "(1 + erf(z/sqrt(2)))/2 - exp(1/2 - z)*(1 + erf((z - 1)/sqrt(2)))/2",
        "0.99999999*expit(z) + 0.00000001*expit((z - 5.3)*10^12)",
        "1/2+erf(z)/2-z*(4*z^4+22*z^2+57)*exp(-z^2)/(105*sqrt(pi))",
        # Slow tails
        "1-(1+z^2)^(-0.05) on [0,inf)",
        "1-1/(1+log(1+z^2))",
        "1 - 1/log(log(z)) on [e^e, inf)",
        # 0/0, at an end and inside
        "(z-1)/log(z) on [0,1]",
        "1/(1 - exp(-z)) - z*exp(-z)/(1 - exp(-z))^2",
        # The density touches zero
        "(z - sin(z))/(4*pi) on [0, 4*pi]",
        "4*z^3 - 6*z^2 + 3*z on [0, 1]",
        "z^2.7/(1+z^2.7)",
    ],
)
def test_a_cdf_is_proved(text):
    assert read_law(text).assumption == ""


@pytest.mark.parametrize(
    "text",
    [
        "expit(z) - 0.0035*(1000*z-300)^3*exp(-(1000*z-300)^2)",
        "expit(z)+0.1*exp(-(1000*(z-3.05))^2)",
        "expit(z) + 10^-9*exp(-(10^12*(z - 1.23456789))^2)",
        "4*z^3 - 6*z^2 + 3*z + 10^-20*z*(1 - z)*(1 - 2*z) on [0, 1]",
    ],
)
def test_a_narrow_dip_is_refuted_at_a_point_where_it_decreases(text):
    with pytest.raises(tn.InputError, match="not a CDF: it decreases") as refusal:
        read_law(text)
    point = sp.Rational(re.search(r"decreases at z = ([-+.\de]*\d)", str(refusal.value))[1])
    names = {"expit": sp.Lambda(z, 1 / (1 + sp.exp(-z))), "z": z}
    formula = sp.sympify(text.split(" on ")[0], names, rational=True)
    assert formula.diff(z).subs(z, point).evalf(60) < 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(z+erfc(15))/(1+erfc(15)) on [0,1]", "off by 7.21e-100"),
        ("(1 - 10^-60)*(1 - 1/(1 + log(1 + z))) on [0, inf)", "off by -1e-60"),
        ("(1 - 1/(1 + log(1 + z)))/2 on [0, inf)", "tends to 0.5"),
    ],
)
def test_a_wrong_limit_is_refuted(text, cause):
    with pytest.raises(tn.InputError, match=cause):
        read_law(text)


def test_a_jump_too_small_for_the_samples_is_not_proved_away():
    step = "1/2 + (atan(1/(z - 1)) + atan(z - 1))/pi"
    assert "z = 1" in read_law(f"(1 - 1e-12)/(1 + exp(-z)) + 1e-12*({step})").assumption
    assert (
        "z = 1"
        in read_law(
            "(z + 10^-12*(2 + (z - 1)/sqrt((z - 1)^2) - 1))/(2 + 2*10^-12) on [0, 2]"
        ).assumption
    )


def test_a_spent_budget_proves_nothing(monkeypatch):
    (part,) = read_law("4*z^3 - 6*z^2 + 3*z on [0, 1]").components
    monkeypatch.setattr(cdf_proof, "BUDGET", 0)
    assert "does not decrease" in cdf_proof.prove_cdf(part)


@pytest.mark.parametrize(
    ("formula", "edge", "side", "limit"),
    [
        (sp.sin(z) / (sp.pi * (sp.exp(z) + sp.E) - sp.pi - sp.pi * sp.E) - z, 0, 1, 1 / sp.pi),
        ((z - 1) / sp.log(z), 1, -1, 1),
        (z / sp.sqrt(1 + z**2), -sp.oo, 1, -1),
        (z * sp.exp(z**2) * erfc(z) / z**2, sp.oo, -1, 0),
        (sp.atan(1 / z), 0, -1, -sp.pi / 2),
        ((1 - sp.cos(z)) / z**2, 0, 1, sp.S.Half),
        ((2 * sp.exp(z) + z) / (sp.exp(z) - z**3), sp.oo, -1, 2),
        (sp.sin(1 / z), 0, 1, None),
        (sp.sin(z), sp.oo, -1, None),
    ],
    ids=str,
)
def test_exact_limits(formula, edge, side, limit):
    assert Beside(sp.S(edge), side, HAIR, {}).limit(formula) == limit


def test_a_hidden_zero_below_does_not_make_a_formula_vanish():
    formula = sp.sin(z) / (sp.pi * (sp.exp(z) + sp.E) - sp.pi - sp.pi * sp.E) - z
    near = Beside(sp.S.Zero, 1, arb(0.4), {})
    values = near.range(near.leading_order(formula))
    assert values.low < 1 / arb.pi() < values.high


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    "formula",
    [
        sp.exp(-z) - z**3 * sp.exp(-(z**2)),
        (sp.exp(z) + sp.exp(-z)) ** -3 * sp.exp(2 * z),
        erfc(z) * sp.exp(z**2),
        erfc(-z) - 3 * sp.exp(-((z - 1) ** 2)),
        sp.log(1 + sp.exp(z)) / z,
        sp.log(sp.log(1 + z**2)) / z,
        1 - z**2 / (1 + z**2),
        sp.pi / 2 - sp.atan(z),
    ],
    ids=str,
)
def test_a_germ_holds_every_point_of_a_tail(formula, side):
    near = Beside(-side * sp.oo, side, arb(1) / 5, {})
    germ = near.leading_order(formula)
    function = sp.lambdify(z, formula, [{"erfc": mp.erfc}, "mpmath"])
    with mp.workdps(500):
        for size in map(mp.mpf, (5.001, 6, 10, 30)):
            factor = function(-side * size) * size ** mp.mpf(germ.p) / mp.log(size) ** germ.q
            ball = arb(mp.nstr(mp.mpf(factor), 30))
            assert not (ball < germ.factor.low or ball > germ.factor.high)


def test_what_rests_on_an_unproved_cdf_says_so():
    clause = f"(assuming that {read_law(UNDECIDED).assumption})"
    assert "typed formula" in clause
    for count in (False, True):
        result = tn.equilibria(UNDECIDED, beta=1, u=0, count=count)
        assert clause in repr(result).splitlines()[0]
        assert "could not be proved" in result.as_json()["notes"][0]
    result = tn.network(PATH, law=UNDECIDED, beta=1, u=0)
    data = result.as_json()
    said = [x["says"] for x in data["theorems"].values() if isinstance(x, dict)]
    assert len(said) == 7 and all(clause in says for says in said)
    assert "could not be proved" in data["notes"][0]
    assert " ".join(str(result).split()).count(clause) == 7 + 4


def test_a_proved_cdf_has_no_note():
    assert tn.equilibria("3*z^2 - 2*z^3 on [0, 1]", beta=1, u=0.1, count=True).notes == ()
    result = tn.network(PATH, law="expit(z)", beta=1, u=0)
    assert "assum" not in str(result) + json.dumps(result.as_json())


x = sp.Symbol("x", real=True)


@pytest.mark.parametrize(
    ("cdf", "text"),
    [
        (sp.Piecewise((0, x < 0), (x**2, x <= 1), (1, True)), "z^2 on [0, 1]"),
        (sp.Piecewise((1, x >= 1), (x**2, x > 0), (0, True)), "z^2 on [0, 1]"),
        (sp.Piecewise((x**2, (x > 0) & (x < 1)), (1, x >= 1), (0, True)), "z^2 on [0, 1]"),
        (1 - sp.Piecewise((sp.exp(-x), x >= 0), (1, True)), "1 - exp(-z) on [0, inf)"),
    ],
    ids=str,
)
def test_a_piecewise_cdf_is_the_text_with_its_support(cdf, text):
    assert read_law(cdf).components == read_law(text).components


@pytest.mark.parametrize(
    "cdf",
    [
        sp.Piecewise((sp.exp(x) / 2, x < 0), (1 - sp.exp(-x) / 2, True)),
        sp.Piecewise((x, (x > 0) & (x < 1)), (0, True)),
        sp.Piecewise((0, x < 0), (x, x < 1)),
        sp.Piecewise((0, x < 0), (5, sp.Eq(x, 0)), (x, x < 1), (1, True)),
    ],
    ids=str,
)
def test_another_piecewise_is_refused(cdf):
    with pytest.raises(tn.InputError, match="Piecewise CDF must be"):
        read_law(cdf)


def test_a_hidden_zero_is_not_divided_by():
    hidden = sp.pi * (1 + sp.E) - sp.pi - sp.pi * sp.E
    assert combined(1 / z, [hidden, sp.S.NegativeOne], {}) is None


def test_terms_that_cancel_do_not_refute():
    assert read_law("1 - 24*(1 - exp(-z)*(1 + z + z^2/2 + z^3/6))/z^4 on [0, inf)").cdf(
        1
    ) == pytest.approx(0.544, abs=1e-3)


def test_a_refusal_in_a_mixture_speaks_of_the_typed_term():
    with pytest.raises(tn.InputError, match=r"the typed term of .* over its weight, is not a CDF"):
        read_law("0.9*logistic(0,1)+0.1*expit(z)+0.1*z*exp(-z^2)")


def test_a_huge_power_is_not_written_out():
    assert "tends to 1" in read_law("(z^(z^40)-1)/(z^(z^40)+1) on [1,2]").assumption


def test_each_page_of_verify_says_what_is_assumed(tmp_path):
    check = tmp_path / "mine.py"
    check.write_text(
        "import thresholdnet as tn\n"
        "@tn.claim('mine/one', 'tested', scope='a law', says='There is one.')\n"
        "def test_one(laws):\n    assert len(laws) == 1\n"
    )
    assert tn.verify(check, law=UNDECIDED, out=tmp_path / "out").ok
    for page in ("README.md", "mine.md"):
        assert "that the typed formula" in (tmp_path / "out" / page).read_text().lower()
