"""The generic cusp at every beta up to the end of the paper's range, in ball arithmetic."""

from functools import cache

import numpy as np
import sympy as sp

from thresholdnet import claim, cusp, cusp_curve, expand
from thresholdnet.asymptotics.remainders import Stopped
from thresholdnet.checks.markup import quote
from thresholdnet.decimals import outward
from thresholdnet.laws.modes.onset_scale import near_onset

TITLES = {
    "eps": r"coupling $\varepsilon_c$",
    "contrast": r"contrast $x_1 - x_2$",
    "u": r"stimulus $u - u_c$",
}


@cache
def bounded(law, excess):
    """Return the leading terms with their proved errors, and why the range is shorter, if it is."""
    try:
        return expand(1, law=law, up_to=excess), ""
    except Stopped as reason:
        return expand(1, law=law, up_to=reason.provable), str(reason)


def constant(result, name):
    """Return the C for which the quantity over its leading term is within C delta of one."""
    return result.remainders[name].bound / abs(getattr(result, name)[0].value)


@claim(
    "ext-explicit-eta/range",
    "certified",
    scope="each law of the run, every excess up to the one in the table",
    says=r"The generic cusp exists all along one branch from the onset, and each ratio is within "
    r"$C \delta$ of one.",
)
def test_whole_range(evidence, paper, laws):
    evidence.note(
        r"The branch is covered by cells in $s$, the half distance of the two fields. In each cell "
        "every quantity is a polynomial with an enclosed remainder, the scaled equation fixes one "
        "$r$ for every $s$, and Whitney's two quantities exclude zero. The first cell starts at "
        "the onset, and each later one where the one before ends. The excess is continuous along "
        "the branch and starts at zero, so it takes every value up to its last."
    )
    rows = []
    for law in laws:
        result, obstacle = bounded(law, paper.input("most_excess"))
        reached = result.remainders["eps"].up_to
        assert reached == paper.input("most_excess") or evidence.run.subject == "law", obstacle
        if obstacle:
            evidence.note(f"For {quote(law)}, {obstacle}.")
        bounds = [outward(constant(result, name), 3)[1] for name in TITLES]
        rows.append([quote(law), f"{float(reached):g}", *bounds, max(bounds)])
    header = ["Law", "Up to the excess", *(f"$C$ for the {x}" for x in TITLES.values()), "One $C$"]
    evidence.table(header, rows)
    evidence.note(
        r"A change of scale by $\sigma$ keeps the range and divides $C$ by $\sigma$, and a change "
        "of location alters neither."
    )


@claim(
    "ext-explicit-eta/tight",
    "numerical",
    scope="each law of the run, 30 values of the excess",
    says="The solver's errors lie inside the certified bounds, and each bound is within 5% of the "
    "largest of them, or else below $10^{-12}$.",
)
def test_bounds_hold_and_are_tight(evidence, paper, laws):
    caption = (
        r"Dots: $\lvert \text{ratio} - 1 \rvert / \delta$ by the solver. Lines: the proved $C$."
    )
    with evidence.figure("bands", caption, (9, 3.2)) as figure:
        axes = dict(zip(TITLES, figure.subplots(1, 3), strict=True))
        for k, law in enumerate(laws):
            result, _ = bounded(law, paper.input("most_excess"))
            end = result.remainders["eps"].up_to
            excesses = [end / 10**6, *(end * j / 29 for j in range(1, 30))]
            solved = cusp_curve(law, excesses)
            for name, ax in axes.items():
                (term,), remainder = getattr(result, name), result.remainders[name]
                errors = []
                for point in solved:
                    delta = sp.Float(point.excess, 30) * sp.Float(point.scalar.beta_c, 30)
                    true = sp.Float(getattr(point.cusps[0], "u_shift" if name == "u" else name), 30)
                    error = abs(true - term.value * delta**term.power) / delta**remainder.power
                    noise = 1e-28 * abs(true) / delta**remainder.power  # of the solver's digits
                    assert error - noise <= remainder.bound
                    errors.append(float(error))
                assert remainder.bound < max(1.05 * max(errors), 1e-12)
                ratios = np.array(errors) / float(abs(term.value))
                ax.plot(excesses, ratios, f"C{k}.", markersize=3, label=str(law).replace("$", ""))
                ax.axhline(float(constant(result, name)), color=f"C{k}", linewidth=0.8)
                ax.set(title=TITLES[name], xlabel=r"$\delta / \beta_c$")
        axes["eps"].set_ylabel(r"|ratio $-$ 1| / $\delta$")
        handles = axes["eps"].get_legend_handles_labels()
        figure.legend(*handles, loc="outside lower center", ncols=3)


@claim(
    "thm-5.1/certified-cusps",
    "certified",
    scope="each law of the run, excess 1e-30 and 0.001",
    says="A small box of fields holds exactly one cusp. It is generic, and its other "
    "eigenvalue is negative.",
)
def test_certified_cusps(evidence, laws):
    rows = []
    for law in laws:
        for excess in (near_onset(law, "1e-30"), near_onset(law, "0.001")):
            found = cusp(law, excess=excess, digits=12, certify=True).cusps[0]
            assert found.certified, found.reason
            rows.append(
                [
                    quote(law),
                    f"{float(excess):g}",
                    *(found.enclosure[k][0] for k in ("eps", "cubic", "unfolding")),
                ]
            )
    evidence.table(["Law", "Excess", r"$\varepsilon_c$", "Cubic", "Unfolding"], rows)
    evidence.note(
        "These are lower bounds, to 12 digits. The cubic term is positive, so the wedge inside the "
        "cusp holds one stable mixed state between two saddles."
    )
    assert all(row[3] > 0 for row in rows)
