"""The extensions' series, symmetric and asymmetric, against the solver."""

from functools import cache

import numpy as np
import sympy as sp
from mpmath import mp

from thresholdnet import claim, cusp, cusp_curve, expand
from thresholdnet.asymptotics.values import at_mode
from thresholdnet.checks.markup import quote
from thresholdnet.laws import choose_mode
from thresholdnet.laws.modes.onset_scale import near_onset

QUANTITIES = {"eps": "eps", "contrast": "contrast", "u": "u_shift"}
TITLES = (r"coupling $\varepsilon_c$", r"contrast $x_1 - x_2$", r"stimulus $u - u_c$")
DIGITS = 110
general = cache(expand)


def terms(law, asymmetry):
    """The first four terms of the general formulas at this law, as (power, coefficient)."""
    numbers, series = at_mode(choose_mode(law)[0], 9, DIGITS), general(4, asymmetry=asymmetry)
    numbers |= {r: r.evalf(DIGITS) for r in series.series("eps").atoms(sp.CRootOf)}
    return {
        name: [
            (t.power, mp.mpf(t.coefficient.xreplace(numbers).evalf(DIGITS)))
            for t in getattr(series, name)
        ]
        for name in QUANTITIES
    }


def decades(law):
    return np.geomspace(1e-9, 1e-2, 8) * float(near_onset(law, 1))


def errors(result, series, side=0):
    """For each quantity and N = 1, 2, 3: the error after N terms, the next term, and the size that
    a term of that order has if no symmetry removes it."""
    root = mp.sqrt(result.excess * result.scalar.beta_c) * (-1) ** side
    for name, attribute in QUANTITIES.items():
        value, powers = getattr(result.cusps[side], attribute), [p for p, _ in series[name]]
        parts = [c * root ** int(2 * power) for power, c in series[name]]
        sizes = [abs(value) * result.excess ** mp.mpf(power - powers[0]) for power in powers]
        yield [(value - sum(parts[:n]), parts[n], sizes[n]) for n in (1, 2, 3)]


def require_predicted_errors(evidence, law, asymmetry):
    # With either spacing of the powers, each term is about 1e-24 of the one before.
    excess = near_onset(law, "1e-48" if asymmetry else "1e-24")
    with mp.workdps(DIGITS):
        result, series = (
            cusp(law, excess=excess, asymmetry=asymmetry, digits=DIGITS),
            terms(law, asymmetry),
        )
        rows = [row for side in (0, 1) for rows in errors(result, series, side) for row in rows]
        worst = max(abs(error - term) / (abs(term) + size) for error, term, size in rows)
    evidence.below(f"For {quote(law)} with $K = {asymmetry}$, the relative difference", worst, 1e-8)


@claim(
    "ext-higher-order/solver",
    "numerical",
    scope="each law of the run, excess 1e-24, 110 digits",
    says="After one, two and three terms, the solver's remainder is the next term.",
)
def test_remainders(evidence, laws):
    for law in laws:
        require_predicted_errors(evidence, law, 0)
    law, excesses = laws[0], decades(laws[0])
    caption = f"The error after N terms for {quote(law)}. Dots: the solver. Lines: the next term."
    with evidence.figure("errors", caption, (9, 3.2)) as figure, mp.workdps(DIGITS):
        series, results = terms(law, 0), cusp_curve(law, excesses, digits=60)
        table = abs(np.array([list(errors(result, series)) for result in results], float))
        for q, (ax, title) in enumerate(zip(figure.subplots(1, 3), TITLES, strict=True)):
            for n in range(3):
                error, term, size = table[:, q, n].T
                if (term > 1e-20 * size).all():
                    ax.loglog(excesses, error, f"C{n}o", markersize=4, label=f"N = {n + 1}")
                    ax.loglog(excesses, term, f"C{n}", linewidth=1)
            ax.set(title=title, xlabel=r"$\delta / \beta_c$", ylabel="error" if q == 0 else "")
            if ax.lines:
                ax.legend()
            else:
                ax.text(0.5, 0.5, "the first term is exact", ha="center")


@claim(
    "ext-higher-order/logistic-solver",
    "numerical",
    scope="the logistic law, excess 1e-30 to 100, 50 digits",
    says="The solver agrees with the closed form, near the onset and far from it.",
)
def test_logistic_closed_form(evidence):
    worst = 0
    with mp.workdps(100):
        for result in cusp_curve("logistic(0, 1)", ["1e-30", "1e-5", "0.3", "2", "100"], digits=50):
            c, found = mp.sqrt(1 - 4 / result.beta), result.cusps[0]
            closed = (c, (1 - 4 * mp.atanh(c) / (result.beta * c)) / 2, -result.beta / 2)
            ours = (found.contrast, found.eps, found.u)
            worst = max(worst, *(abs(x / y - 1) for x, y in zip(ours, closed, strict=True)))
    evidence.below("The relative difference", worst, 1e-50)


@claim(
    "ext-asymmetric/solver",
    "numerical",
    scope="each law of the run, K = 1/2 and -9/10, both cusps, excess 1e-48, 110 digits",
    says="After one, two and three terms, the solver's remainder is the next term.",
)
def test_asymmetric_remainders(evidence, laws):
    for law in laws:
        for asymmetry in ("1/2", "-9/10"):
            require_predicted_errors(evidence, law, asymmetry)


@claim(
    "ext-asymmetric/limit",
    "numerical",
    scope="each law of the run, excess 1e-24",
    says=r"The solver gives the same limit of $\varepsilon_c \beta_c / \delta$ for every law.",
)
def test_limit_is_universal(evidence, laws):
    asymmetries = [sp.Rational(k, 20) for k in (0, 3, 6, 8, 10, 12, 14, 16, 18, 19)]
    limits = [
        float(general(1, asymmetry=K).eps[0].coefficient.subs("beta_c", 1)) for K in asymmetries
    ]
    caption = f"Left: the limit. Right: how the two cusps part for {quote(laws[0])} with K = 1/2."
    with evidence.figure("cusps", caption) as figure:
        left, right = figure.subplots(1, 2)
        left.plot(asymmetries, limits, "k", linewidth=1, label="root of the quartic")
        for law, mark in zip(laws, "o+x", strict=False):
            results = [cusp(law, excess=near_onset(law, "1e-24"), asymmetry=K) for K in asymmetries]
            found = np.array([r.cusps[0].eps / r.excess for r in results], float)
            evidence.below(f"The difference for {quote(law)}", abs(found - limits).max(), 1e-9)
            left.plot(
                asymmetries, found, mark, markerfacecolor="none", label=str(law).replace("$", "")
            )
        left.set(xlabel="asymmetry $K$", ylabel=r"$\lim\, \varepsilon_c \beta_c / \delta$")
        left.legend()

        excesses = decades(laws[0])
        with mp.workdps(DIGITS):
            series, results = terms(laws[0], "1/2"), cusp_curve(laws[0], excesses, asymmetry="1/2")
        deltas = excesses * float(results[0].scalar.beta_c)
        for k, (name, label) in enumerate((("u", "$u$"), ("eps", r"$\varepsilon$"))):
            if (slope := 2 * abs(float(series[name][1][1]))) > 1e-50:
                gaps = [abs(getattr(r.cusps[0], name) - getattr(r.cusps[1], name)) for r in results]
                right.loglog(excesses, gaps, f"C{k}o", label=f"gap in {label}")
                right.loglog(excesses, slope * deltas**1.5, f"C{k}", linewidth=1)
        right.set(
            xlabel=r"$\delta / \beta_c$", title=r"Dots: solver. Lines: the $\delta^{3/2}$ term"
        )
        right.legend()
    evidence.table(
        ["$K$", *map(str, asymmetries[::2])], [["Limit", *(f"{x:.12f}" for x in limits[::2])]]
    )
