"""Theorem 5.1 in numbers: the three ratios, their rate, and the genericity term."""

import numpy as np
import sympy as sp
from mpmath import mp

from thresholdnet import NoResult, claim, cusp, cusp_curve, expand
from thresholdnet.asymptotics import blowup
from thresholdnet.asymptotics.exact import delta
from thresholdnet.asymptotics.values import at_mode
from thresholdnet.checks.markup import quote
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.laws.modes.onset_scale import near_onset

QUANTITIES = {"eps": "eps", "contrast": "contrast", "u": "u_shift"}
TITLES = (r"coupling $\varepsilon_c$", r"contrast $x_1 - x_2$", r"stimulus $u - u_c$")


def ratios(law, results):
    """delta, and each computed quantity over its leading term, for each result."""
    numbers = at_mode(choose_mode(law)[0], 2, 60)
    leading = {name: expand(1).series(name).xreplace(numbers) for name in QUANTITIES}
    for result in results:
        d = result.excess * result.scalar.beta_c
        found = result.cusps[0]
        yield (
            d,
            [
                getattr(found, a) / mp.mpf(leading[q].subs(delta, d).evalf(60))
                for q, a in QUANTITIES.items()
            ],
        )


def as_far_as_it_goes(law, excesses, evidence):
    """The branch at these falling excesses. That of a user's law may end before the first."""
    try:
        return cusp_curve(law, excesses, digits=50)
    except NoResult as ending:
        if evidence.run.law is None or len(ending.results) < 7:
            raise
        evidence.note(f"The larger excesses are out of reach: {quote(ending)}.")
        return ending.results


@claim(
    "thm-5.1/ratios",
    "numerical",
    scope="each law of the run, 50 digits, excess 1e-18 down to 1e-30",
    says=r"Each ratio to its leading term is $1 + \kappa \delta + o(\delta)$, with the derived "
    r"$\kappa$.",
)
def test_ratios_tend_to_one(evidence, laws):
    excesses = [sp.Rational(x) for x in ("0.3", "0.1", "0.01")]
    excesses += [sp.Rational(1, 10**k) for k in range(3, 31, 3)]
    second, rows = expand(2), []
    for law in laws:
        numbers = at_mode(choose_mode(law)[0], 4, 60)
        with mp.workdps(60):
            pairs = (getattr(second, name) for name in QUANTITIES)
            rates = [
                mp.mpf((b.coefficient / a.coefficient).xreplace(numbers).evalf(60))
                for a, b in pairs
            ]
            unit = near_onset(law, 1)
            results = as_far_as_it_goes(law, [unit * x for x in excesses], evidence)
            for result, (d, found) in zip(results, ratios(law, results), strict=True):
                if (relative := result.excess / mp.mpf(unit)) < 1e-17:
                    for ratio, rate in zip(found, rates, strict=True):
                        assert abs(ratio - 1 - rate * d) < relative**1.5, (law, result.excess)
                if any(mp.almosteq(relative, e, 1e-9, 0) for e in (0.3, 1e-3, 1e-30)):
                    slopes = [mp.chop((ratio - 1) / d, 1e-15) for ratio in found]
                    rows.append(
                        [quote(law), mp.nstr(result.excess, 1), *(mp.nstr(x, 12) for x in slopes)]
                    )
            rows.append(
                [quote(law), r"derived $\kappa$", *(mp.nstr(mp.chop(x), 12) for x in rates)]
            )
    evidence.note(
        r"The table has (ratio $- 1)/\delta$, also at larger excesses for comparison. Over the "
        r"scope, each ratio is within $10^{-27}$ of $1 + \kappa\delta$, and that bound falls like "
        r"$\delta^{3/2}$. For a symmetric density the stimulus law is exact."
    )
    evidence.table(["Law", "Excess", *TITLES], rows)


@claim(
    "thm-5.1/figure-5",
    "numerical",
    scope="the paper's three laws and its range, 20 digits",
    says="Over the paper's range, each ratio moves steadily towards one.",
)
def test_figure_5(evidence, paper):
    excesses = np.geomspace(
        float(paper.input("least_excess")), float(paper.input("most_excess")), 25
    )
    caption = "Figure 5, redrawn: each computed quantity over its leading term."
    with evidence.figure("figure-5", caption, (9, 3)) as figure, mp.workdps(30):
        axes = figure.subplots(1, 3)
        for law, style in zip(paper.laws, ("-", "--", ":"), strict=True):
            found = np.array(
                [r for _, r in ratios(law, cusp_curve(law, excesses, digits=20))], float
            )
            assert (np.diff(abs(found - 1), axis=0) > -1e-15).all()
            for ax, column in zip(axes, found.T, strict=True):
                ax.semilogx(excesses, column, style, label=str(law))
        for ax, title in zip(axes, TITLES, strict=True):
            ax.axhline(1, color="grey", linewidth=0.6, zorder=0)
            ax.set(title=title, xlabel=r"$\delta / \beta_c$")
        axes[0].set_ylabel("computed / leading term")
        axes[0].legend()


def derivative(g, h, direction):
    """A central difference of g(A, S), along a direction that may depend on the point."""

    def difference(A, S):
        dA, dS = direction(A, S)
        return (g(A + h * dA, S + h * dS) - g(A - h * dA, S - h * dS)) / (2 * h)

    return difference


def both_readings(law):
    """The two genericity terms, by finite differences of the parameter map; (A, S); and t."""
    result = cusp(law, excess=near_onset(law, "1e-20"), digits=80)
    found, z_c, t = (
        result.cusps[0],
        result.scalar.z_c,
        mp.sqrt(result.excess * result.scalar.beta_c),
    )
    point = ((found.z1 + found.z2) / 2 - z_c) / t**2, (found.z1 - found.z2) / (2 * t)
    h = mp.mpf(10) ** -(40 + law.bits // 2)

    def gradient(index):
        def P(A, S):
            return blowup.parameter_map(
                lambda z: law.jet(z, 0)[0], z_c + t * t * A, t * S, result.beta, 1
            )[index]

        return [derivative(P, h, lambda *_, d=d: d) for d in ((1, 0), (0, 1))]

    (U_A, U_S), (E_A, E_S) = gradient(0), gradient(1)

    def Phi(A, S):
        return U_A(A, S) * E_S(A, S) - U_S(A, S) * E_A(A, S)

    def kernel(A, S):
        return E_S(A, S), -E_A(A, S)

    fixed = kernel(*point)
    terms = [derivative(derivative(Phi, h, k), h, k)(*point) for k in (kernel, lambda *_: fixed)]
    return terms, point, t


@claim(
    "thm-5.1/genericity-numbers",
    "numerical",
    scope="each law of the run, excess 1e-20",
    says="Finite differences of the parameter map, with no series, give both genericity "
    "coefficients.",
)
def test_genericity_without_series(evidence, laws):
    derived, rows = blowup.whitney_terms(), []
    for law in laws:
        numbers = at_mode(choose_mode(law)[0], 3, 60)
        with mp.workdps(400 + 2 * law.bits):
            terms, (A, S), t = both_readings(law)
            numbers |= {blowup.A: sp.Float(A), blowup.S: sp.Float(S)}
            for term, (power, leading) in zip(terms, derived, strict=True):
                assert abs(term / t**power / mp.mpf(leading.xreplace(numbers)) - 1) < 1e-10
            beta_c, f2 = (mp.mpf(numbers[sp.Symbol(name)]) for name in ("beta_c", "f2"))
            scale = beta_c**4 * f2**4 * S**3 * t**12 / 216
            rows.append(
                [quote(law), *(mp.nstr(term / scale, 10, strip_zeros=False) for term in terms)]
            )
    evidence.note(r"In units of $\beta_c^4 f_2^4 S^3 t^{12} / (216 \alpha)$:")
    evidence.table(["Law", "$k$ as a field", "$k$ held fixed"], rows)


@claim(
    "thm-5.1/flat-top",
    "numerical",
    scope="an equal mixture of normal(-1, 1) and normal(1, 1), 60 digits",
    says=r"On a flat top, $\varepsilon_c \beta_c / \delta$ tends to $2/5$, and the contrast grows "
    r"like $\delta^{1/4}$.",
    drops="$f''(z_c) < 0$",
)
def test_flat_top(evidence):
    law = read_law("0.5*normal(-1, 1) + 0.5*normal(1, 1)")
    with mp.workdps(60):
        found = []
        for s in (
            mp.mpf("1e-4"),
            mp.mpf("1e-5"),
        ):  # a symmetric density has its cusp at beta f(s) = 1
            beta = 1 / law.jet(s, 1)[1]
            _, eps = blowup.parameter_map(lambda z: law.jet(z, 0)[0], 0, s, beta, 1)
            found.append((beta * law.jet(0, 1)[1] - 1, eps, 2 * law.jet(s, 0)[0] - 1))
        (e, _, c), (excess, eps, contrast) = found
        evidence.below("The computed limit minus 2/5", eps / excess - mp.mpf(2) / 5, 1e-8)
        evidence.below(
            "The exponent minus 1/4", mp.log(c / contrast) / mp.log(e / excess) - 0.25, 1e-8
        )
