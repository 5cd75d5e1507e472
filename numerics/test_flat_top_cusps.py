"""The cusps of flat tops against their leading terms."""

from decimal import Decimal

import numpy as np
from mpmath import mp

from thresholdnet import claim, cusp, cusp_curve
from thresholdnet.checks.markup import quote
from thresholdnet.laws import read_law

MIXTURE = "0.5*normal(-1, 1) + 0.5*normal(1, 1)"
TOPS = {  # each has its mode at 0, and this P
    MIXTURE: 2,
    "(1 + z/(1 + z^4)^(1/4))/2 + z^6*exp(-z^2)/1000": 2,
    "(1 + z/(1 + z^6)^(1/6))/2": 3,
    "(1 + z/(1 + z^10)^(1/10))/2": 5,
}
POWERS = (1, 2, 4, 6, 9, 12, 16, 20, 25, 30, 60)
TITLES = (r"coupling $\varepsilon_c$", r"contrast $x_1 - x_2$", r"stimulus $u - u_c$")


def ratios(law, P, result):
    """Each computed quantity over its leading term, which takes nothing from the solver."""
    x_c, f, *derivatives = law.jet(0, 2 * P + 1)
    assert all(abs(d) < 1e-70 for d in derivatives[:-1]) and derivatives[-1] < 0
    delta, found = result.excess / f, result.cusps[0]
    half_width = mp.root(-mp.factorial(2 * P) * delta * f**2 / derivatives[-1], 2 * P)
    leading = (delta * f * P / (2 * P + 1), 2 * f * half_width, -x_c * delta)
    return [x / y for x, y in zip((found.eps, found.contrast, found.u_shift), leading, strict=True)]


@claim(
    "ext-flat-top/ratios",
    "numerical",
    scope="four laws with P = 2, 3 and 5, one of them skew, 50 digits, excess 0.1 down to 1e-60",
    says="The coupling, the contrast and the stimulus, each over its leading term, tend to one. At "
    "the excess $r$ they are within $r^{1/P}$ of it.",
)
def test_ratios_tend_to_one(evidence):
    rows, caption = [], "Each computed quantity over its leading term, on four flat tops."
    with evidence.figure("ratios", caption, (9, 3.3)) as figure, mp.workdps(80):
        axes = figure.subplots(1, 3)
        for (text, P), style in zip(TOPS.items(), ("o-", "s--", "^-.", "v:"), strict=True):
            results = cusp_curve(text, [f"1e-{k}" for k in POWERS], digits=50)
            table = [ratios(read_law(text), P, result) for result in results]
            for k, result, row in zip(POWERS, results, table, strict=True):
                assert all(abs(x - 1) < mp.root(result.excess, P) for x in row), (text, k, row)
                if k in (2, 12, 60):
                    rows.append([quote(text), P, f"1e-{k}", *(f"{float(x):.12f}" for x in row)])
            label = f"P = {P}, skew" if "exp" in text else f"P = {P}"
            for ax, column in zip(axes, np.array(table, float).T, strict=True):
                excesses = [10.0**-k for k in POWERS[:6]]
                ax.semilogx(excesses, column[:6], style, fillstyle="none", label=label)
        for ax, title in zip(axes, TITLES, strict=True):
            ax.axhline(1, color="grey", linewidth=0.6, zorder=0)
            ax.set(title=title, xlabel=r"$\delta / \beta_c$")
            ax.ticklabel_format(axis="y", useOffset=False)
        axes[0].set_ylabel("computed / leading term")
        axes[0].legend()
    evidence.table(["Law", "$P$", "Excess", *TITLES], rows)


@claim(
    "ext-flat-top/certified",
    "certified",
    scope="an equal mixture of normal(-1, 1) and normal(1, 1), excess 0.1",
    says=r"There is a generic cusp at $\varepsilon = 0.03619831653339527619$, to the digits shown.",
)
def test_a_certified_flat_cusp(evidence):
    found = cusp(MIXTURE, excess="0.1", digits=25, certify=True).cusps[0]
    assert found.certified, found.reason
    for end in found.enclosure["eps"]:
        assert abs(end - Decimal("0.03619831653339527619")) < Decimal("5e-21")
    names = ("eps", "u", "cubic", "unfolding")
    evidence.table(["", "From", "To"], [(name, *found.enclosure[name]) for name in names])
