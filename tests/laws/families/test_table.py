from random import Random

import numpy as np
import pytest
import sympy as sp
from flint import arb, ctx
from mpmath import mp
from scipy import stats

import thresholdnet as tn
from thresholdnet.certify.density import supremum
from thresholdnet.laws import choose_mode, find_modes, read_law
from thresholdnet.laws.evaluation.balls import from_mpf, to_mpf
from thresholdnet.laws.families.special import owens_t, regularized_beta, regularized_gamma, z
from thresholdnet.laws.families.table import FAMILIES

# SciPy's name, and shapes with a smooth interior mode.
PEAKED = [
    *[(name,) for name in ("logistic", "norm", "gumbel_r", "cauchy", "gumbel_l", "hypsecant")],
    *[(name,) for name in ("moyal", "rayleigh", "maxwell", "levy", "cosine", "semicircular")],
    *[(name, 3.5) for name in ("gamma", "weibull_min", "t", "genlogistic", "loggamma", "chi2")],
    *[(name, 2.5) for name in ("chi", "nakagami", "invgamma", "fisk", "invweibull", "weibull_max")],
    *[(name, 0.4) for name in ("lognorm", "exponnorm", "invgauss", "gompertz", "fatiguelife")],
    *[(name, 2.5, 1.5) for name in ("johnsonsu", "gengamma", "betaprime", "burr", "burr12")],
    ("exponweib", 2.5, 1.5),
    ("beta", 2.5, 4),
    ("f", 5, 7),
    ("erlang", 3),
    ("truncnorm", -1.5, 2),
    *[("skewnorm", a) for a in (4, -0.7)],
    *[("genextreme", c) for c in (-0.2, 0, 0.3)],
]
MODELESS = [
    *[(name,) for name in ("uniform", "expon", "halfnorm", "laplace")],
    *[(name, 1) for name in ("gamma", "weibull_min", "weibull_max", "chi", "fisk", "gompertz")],
    *[("beta", a, b) for a, b in ((1, 3), (3, 1), (0.5, 0.5), (1, 1))],
    *[("triang", c) for c in (0, 0.3, 1)],
    *[(name, 2) for name in ("pareto", "chi2", "genextreme")],
    *[(name, 0.5, 2) for name in ("gengamma", "burr", "truncnorm", "exponweib")],
    *[(name, 1, 2) for name in ("betaprime", "burr12")],
    ("f", 2, 5),
    ("nakagami", 0.5),
    ("erlang", 1),
]
EXTREME = [
    ("t", 0.5),
    ("t", 5000),
    ("beta", 2000, 3),
    ("beta", 900.5, 1100),
    ("f", 300, 4),
    ("chi2", 5000),
    ("invgamma", 200),
    ("invgauss", 0.002),
    ("skewnorm", 300),
    ("exponnorm", 0.02),
    ("burr", 80, 0.1),
]
QUANTILES = np.array([1e-6, 0.003, 0.11, 0.37, 0.52, 0.83, 0.998, 1 - 1e-6])


def every(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: "-".join(map(str, case)))


def frozen(case):
    return getattr(stats, case[0])(*case[1:], loc=-0.75, scale=1.5)


def test_every_family_is_compared_with_scipy():
    assert {case[0] for case in PEAKED + MODELESS} == {f.scipy[0] for f in FAMILIES.values()}


@every(PEAKED + MODELESS + EXTREME)
def test_floats_and_balls_agree_with_scipy(case):
    theirs = frozen(case)
    law, inside = read_law(theirs), theirs.ppf(QUANTILES[1:-1])
    z = np.array([*theirs.ppf(QUANTILES), -900, -5, 5, 900])
    with np.errstate(all="ignore"):
        F, f = theirs.cdf(z), np.nan_to_num(theirs.pdf(z))
    assert law.cdf(z) == pytest.approx(F, abs=1e-11)
    assert law.pdf(inside) == pytest.approx(f[1:7], rel=1e-9)
    assert law.pdf(z[-4:]) == pytest.approx(f[-4:], rel=1e-9, abs=1e-15)
    assert list(law.cdf([-np.inf, np.inf])) == [0, 1]
    with ctx.workprec(200):
        for k, x in enumerate(inside, 1):
            balls = law.jet(arb(x), 1)
            assert [float(y) for y in balls] == pytest.approx([F[k], f[k]], rel=1e-9)
            assert all(y.rad() < 1e-45 for y in balls)


@every(PEAKED + EXTREME)
def test_the_density_is_the_derivative_to_many_digits(case):
    """A central difference of the enclosed CDF, and mpmath's series, against Arb's."""
    law, h = read_law(frozen(case)), arb(2) ** -100
    with ctx.workprec(400), mp.workprec(500):
        for x in map(arb, frozen(case).ppf([0.2, 0.9])):
            jet = law.jet(x, 4)
            assert abs((law.jet(x + h, 0)[0] - law.jet(x - h, 0)[0]) / (2 * h) - jet[1]) < 1e-45
            assert all(
                (ball + arb(0, 1e-130)).contains(from_mpf(y))
                for y, ball in zip(law.jet(to_mpf(x), 4), jet, strict=True)
            )


@every(PEAKED + EXTREME)
def test_the_density_rises_to_the_mode_and_then_falls(case):
    theirs = frozen(case)
    (mode,) = find_modes(read_law(theirs))
    with ctx.workprec(300):
        _, _, slope, curvature = mode.law.jet(mode.ball(), 3)
        assert slope.contains(0) and slope.rad() < 1e-60 and curvature < 0
    z = np.linspace(*theirs.ppf([1e-4, 0.99]), 200)
    f, before = theirs.pdf(z), z < float(mode.near)
    assert (np.diff(f[before]) >= 0).all() and (np.diff(f[~before]) <= 0).all()


@every(MODELESS)
def test_a_law_without_a_smooth_mode_is_refused_with_that_reason(case):
    with pytest.raises(tn.InputError, match=r"no interior mode.*smooth"):
        tn.cusp(frozen(case), excess="0.01")


@every(PEAKED)
def test_the_commands_work(case):
    """The certified cusp solves the equilibrium equations with SciPy's CDF, and has its series."""
    theirs = frozen(case)
    result = tn.cusp(theirs, excess="1e-4", digits=12, certify=True)
    cusp, beta = result.cusps[0], float(result.beta)
    assert cusp.certified
    x1, x2, eps, u = (float(getattr(cusp, name)) for name in ("x1", "x2", "eps", "u"))
    assert theirs.cdf(u + beta * ((1 - eps) * x1 + eps * x2)) == pytest.approx(x1, abs=1e-10)
    delta = beta - float(result.scalar.beta_c)
    series = sum(float(t.value) * delta ** float(t.power) for t in tn.expand(2, law=theirs).eps)
    assert series == pytest.approx(eps, rel=1e-6)
    found = tn.equilibria(
        theirs, beta=round(1.3 * beta, 3), u=round(u - 0.3 * beta * x1, 3), blocks=1, eps=0
    )
    assert found.complete and len(found.equilibria) in (1, 3)
    for y in (float(e.y[0]) for e in found.equilibria):
        z = round(u - 0.3 * beta * x1, 3) + round(1.3 * beta, 3) * y
        assert theirs.cdf(z) == pytest.approx(y, abs=1e-9)


@pytest.mark.parametrize(
    "law",
    ["beta(2, 2)", "3*z^2 - 2*z^3 on [0, 1]", "1 - (1 - z)^2*(1 + 2z) on(0,1)", stats.beta(2, 2)],
)
def test_the_cusp_of_beta_2_2(law):
    cusp = tn.cusp(law, excess="0.1", digits=30, certify=True).cusps[0]
    with mp.workdps(50):
        assert abs(cusp.eps - mp.mpf(1) / 32) < 1e-30 and abs(cusp.u - mp.mpf(2) / 15) < 1e-30
    assert choose_mode(read_law(law))[0].exact() == sp.S.Half


@pytest.mark.parametrize(
    ("text", "theirs"),
    [
        ("t(5)", stats.t(5)),
        ("t(5, 1, 2)", stats.t(5, 1, 2)),
        ("chi2(df=4, scale=0.5)", stats.chi2(4, scale=0.5)),
        ("beta(2, 3, loc=1)", stats.beta(b=3, a=2, loc=1)),
        ("rayleigh(scale=2)", stats.rayleigh(0, 2)),
        ("uniform(2, 5)", stats.uniform(2, 3)),
    ],
)
def test_names_follow_scipy(text, theirs):
    assert read_law(text).components == read_law(theirs).components


def test_special_functions_hold_the_value_of_an_integral():
    with mp.workdps(45), ctx.workprec(110):
        for text, start, x in (("skewnorm(3)", -5, 0.25), ("beta(2.5, 4)", 0, 0.75)):
            law = read_law(text)
            mass = mp.quad(
                lambda z, law=law: law.jet(z, 1)[1], [start, start / 2, 0, x][2 * (not start) :]
            )
            assert law.jet(arb(x), 0)[0].contains(from_mpf(mass))


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        ("rayleigh(2)", "name loc or scale"),
        ("t()", r"t\(df, loc=0, scale=1\)"),
        ("t(3, df=3)", "write the law as"),
        ("gamma(4, scale=2, loc=1)", "move it with shift="),
        ("norm(0, 1)", "do you mean normal"),
        ("logistic", r"write logistic\("),
        (stats.vonmises(2), "CDF as a formula"),
        ("beta(0, 1)", "must be positive"),
        ("beta(1e5, 2)", "limit"),
        ("invweibull(0.001)", "limit"),
        ("triang(2)", "needs"),
        ("uniform(1, 1)", "needs low < high"),
        (stats.t([3, 4]), "df"),
    ],
)
def test_refusals(law, cause):
    with pytest.raises(tn.InputError, match=cause):
        read_law(law)


def highest(source):
    law = read_law(source)
    with ctx.workprec(law.bits):
        return supremum(law)


@every(PEAKED + MODELESS + EXTREME)
def test_two_spellings_have_one_peak_and_the_same_modes(case):
    """A family from SciPy, mixed with itself as text, and as a SymPy formula if it has one."""
    draw, (name, *shapes) = Random(str(case)), case
    theirs = getattr(stats, name)(*shapes, loc=draw.randint(-9, 9), scale=draw.randint(1, 40) / 8)
    law = read_law(theirs)
    spellings = [f"{law}/3 + 2*{law}/3"]
    (part, *others) = law.components
    formula = part.family.cdf.xreplace(part.parameters).subs(z, z - part.shift)
    if not others and not formula.has(regularized_beta, regularized_gamma, owens_t):
        spellings.append(
            sp.Piecewise((0, z < part.ends[0]), (formula, z < part.ends[1]), (1, True))
        )
    peak, tops = highest(law.text), [float(mode.near) for mode in find_modes(law)]
    sampled = theirs.pdf(theirs.ppf(np.linspace(0.001, 0.999, 40))).max()
    assert sampled < peak.most * (1 + 1e-9)
    for spelling in spellings:
        other = highest(spelling)
        assert read_law(spelling).assumption == ""
        assert (other.tight, other.smooth) == (peak.tight, peak.smooth)
        assert other.least <= peak.most and peak.least <= other.most
        assert [float(mode.near) for mode in find_modes(read_law(spelling))] == pytest.approx(tops)
