"""The proved errors of `expand`, against cusps that mpmath finds from the paper's own equations."""

import re
from random import Random

import pytest
import sympy as sp
from mpmath import mp

import thresholdnet as tn
from thresholdnet.asymptotics import remainders

THREE_BUMPS = "0.6*normal(0, 1) + 0.2*normal(2.6, 1) + 0.2*normal(-2.6, 1)"


def random_law(draw, kind):
    """Return a law as text, and its CDF in mpmath."""
    a, b, c = (draw.randint(*ends) / mp.mpf(8) for ends in ((24, 60), (2, 30), (1, 7)))
    return [
        (f"gamma({a}, {b})", lambda z: mp.gammainc(a, 0, z / b, regularized=True)),
        (f"gumbel({a}, {b})", lambda z: mp.exp(-mp.exp((a - z) / b))),
        (f"z^{a}/({b} + z^{a})", lambda z: z**a / (b + z**a)),
        (
            f"{c}*normal(0, 1) + {1 - c}*logistic({c}, 0.75)",
            lambda z: c * mp.ncdf(z) + (1 - c) / (1 + mp.exp((c - z) / 0.75)),
        ),
    ][kind]


def cusp_by_mpmath(F, guess):
    """Solve for a fold at which the determinant is stationary along the kernel."""
    found, start = guess.cusps[0], guess.scalar
    z_c = mp.findroot(lambda z: mp.diff(F, z, 2), start.z_c)
    beta_c = 1 / mp.diff(F, z_c)
    beta = beta_c * (1 + guess.excess)

    def coupling(z1, z2):
        return (1 - (z1 - z2) / (beta * (F(z1) - F(z2)))) / 2

    def conditions(z1, z2):
        e, (f1, d1), (f2, d2) = coupling(z1, z2), *([*mp.diffs(F, z, 2)][1:] for z in (z1, z2))
        a, d = beta * (1 - e) * f1 - 1, beta * (1 - e) * f2 - 1
        v1, v2 = beta * e * f2, -a
        return a * d - (beta * e) ** 2 * f1 * f2, (
            ((1 - e) * d - beta * e**2 * f2) * d1 * v1 + ((1 - e) * a - beta * e**2 * f1) * d2 * v2
        )

    z1, z2 = mp.findroot(conditions, (found.z1, found.z2), tol=1e-70)
    u = (z1 + z2 - beta * (F(z1) + F(z2))) / 2 - z_c + beta_c * F(z_c)
    variables = {"delta": beta - beta_c, "w": 1 - beta_c / beta}
    return {"eps": coupling(z1, z2), "contrast": F(z1) - F(z2), "u": u, **variables}


@pytest.mark.parametrize("seed", range(8))
def test_the_bounds_are_true_and_tight(seed):
    draw, variable = Random(seed), ("w", "delta")[seed // 4]
    (law, F), order = random_law(draw, seed % 4), draw.randint(1, 4)
    end = sp.Rational(draw.randint(1, 30), 10)
    result = tn.expand(order, law=law, variable=variable, up_to=end)
    with mp.workdps(45):
        guesses = tn.cusp_curve(law, [end / 1000, end / 8, end / 2, end], digits=45)
        points = [cusp_by_mpmath(F, guess) for guess in guesses]
    for name, remainder in result.remainders.items():
        errors = []
        for point in points:
            v = sp.Float(point[variable], 45)
            error = result.series(name).subs(result.variable, v).evalf(45) - point[name]
            errors.append(abs(error) / v**remainder.power)
        assert max(errors) <= remainder.bound < 1.2 * max(errors), (law, name)
        assert remainder.power == getattr(result, name)[-1].power + 1


@pytest.mark.parametrize(
    ("order", "variable", "end", "least"),
    [
        (3, "delta", "0.3", (0.0010374, 0.0057396, 0.00084049)),
        (4, "w", 3, (0.017957, 0.0025721, 6.8287)),
    ],
)
def test_the_constants_of_the_benchmark(order, variable, end, least):
    result = tn.expand(order, law="gamma(4, 0.8)", variable=variable, up_to=end)
    for remainder, constant in zip(result.remainders.values(), least, strict=True):
        assert constant <= remainder.bound < 1.03 * constant


def test_a_remainder_that_is_zero_or_tiny():
    found = tn.expand(2, law="normal(0, 1e6)", up_to=1).remainders
    unit = tn.expand(2, law="normal(0, 1)", up_to=1).remainders
    narrow = tn.expand(4, law="normal(0, 1e-6)", quantity="u", up_to=1).remainders
    assert unit["u"].bound < 1e-12 and narrow["u"].bound < 1e-12
    assert float(found["eps"].bound * 10**18) == pytest.approx(float(unit["eps"].bound), rel=0.03)


def test_the_inequality_can_be_quoted():
    result = tn.expand(2, law="logistic(0, 1)", quantity="eps", variable="w", up_to=1)
    entry = result.as_json()["remainders"]["eps"]
    assert (entry["power"], entry["up_to"]) == ("3", "1")
    assert float(entry["bound"]) == float(result.remainders["eps"].bound)
    line = f"|eps_c - (w/3 + w**2/15)| <= {entry['bound']}*w**3  for 0 < w <= 1/2"
    assert repr(result).endswith(line)
    assert rf"\le {entry['bound']} \, w^{{3}} \qquad \text{{for }} 0 < w" in result.latex()
    mixed = tn.expand(2, law="0.7*normal(0, 1000) + 0.3*normal(900, 2000)", up_to="0.1")
    assert "0 < delta <= beta_c/10" in repr(mixed) and r"\cdot 10^{-" in mixed.latex()
    assert "+ -" not in mixed.latex()
    assert all("exact coefficient" in text for text in (repr(mixed), mixed.latex()))


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        (THREE_BUMPS, "beta = 10.94, the cusp degenerates"),
        ("gamma(1.1, 1)", "edge of a support, at z = 0"),
    ],
)
def test_an_obstacle_is_named_and_the_offered_range_can_be_proved(law, cause):
    with pytest.raises(tn.NoResult, match=cause) as refusal:
        tn.expand(law=law, up_to=3)
    offered = re.search(r"up to the excess (\S+)$", str(refusal.value))[1]
    assert tn.expand(law=law, up_to=offered).remainders["u"].up_to == sp.Rational(offered)
    with pytest.raises(tn.NoResult):
        tn.expand(law=law, up_to=sp.Rational(offered) * 51 / 50)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"law": None}, "general law"),
        ({"law": "gamma(k, 1)"}, "symbols"),
        ({"law": "0.5*normal(-1, 1) + 0.5*normal(1, 1)"}, "flat top"),
        ({"asymmetry": "1/2"}, "unequal coupling"),
        ({"blocks": 4, "high": 2}, "more than two blocks"),
        ({"quantity": ["eps", "A"]}, "the quantity A"),
        ({"law": "normal(0, 1e-30)", "order": 5}, "too narrow"),
        ({"order": 21}, "from 1 to 20"),
        ({"up_to": 0}, "positive"),
        ({"up_to": "1e7"}, "1e6"),
    ],
    ids=str,
)
def test_other_cases_are_refused_by_name(options, cause):
    with pytest.raises(tn.InputError, match=cause):
        tn.expand(**{"law": "normal(0, 1)", "up_to": 1, **options})


def test_a_wrong_printed_coefficient_is_caught(monkeypatch):
    right = remainders.values.for_law

    def wrong(*arguments):
        return {name: [c * (1 + 1e-15) for c in cs] for name, cs in right(*arguments).items()}

    monkeypatch.setattr(remainders.values, "for_law", wrong)
    with pytest.raises(tn.NoResult, match="disagree"):
        tn.expand(law="normal(0, 1)", up_to="0.1")
