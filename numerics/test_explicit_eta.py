"""The generic cusp at every beta up to the end of the paper's range, in ball arithmetic."""

from functools import cache

import numpy as np
from flint import arb, ctx

from thresholdnet import claim, cusp, cusp_curve, expand
from thresholdnet.certify.statements.eta import chain
from thresholdnet.checks.markup import quote
from thresholdnet.decimals import outward
from thresholdnet.laws import choose_mode
from thresholdnet.laws.evaluation.balls import BALLS, from_mpf
from thresholdnet.laws.modes.onset_scale import near_onset

TITLES = (r"coupling $\varepsilon_c$", r"contrast $x_1 - x_2$", r"stimulus $u - u_c$")


@cache
def links(law, excess):
    with ctx.workprec(160):
        return list(chain(choose_mode(law)[0], BALLS.constant(excess)))


@claim(
    "ext-explicit-eta/range",
    "certified",
    scope="the paper's three laws, every excess in its range and below",
    says=r"The generic cusp exists all along one branch from the onset, and each ratio is within "
    r"$C \delta$ of one.",
)
def test_whole_range(evidence, paper):
    excess, rows = paper.input("most_excess"), []
    for law in paper.laws:
        chained = links(law, excess)
        assert chained[0].s.contains(0) and chained[-1].excess > BALLS.constant(excess)
        bounds = [max(abs(link.deviations[q]).upper() for link in chained) for q in range(3)]
        rows.append(
            [
                quote(law),
                len(chained),
                *(outward(C, 3)[1] for C in bounds),
                outward(max(bounds), 3)[1],
            ]
        )
    evidence.note(
        r"The parameter is $s$, which is the paper's $t$ times a positive factor. In each box, for "
        "every $s$, the Krawczyk test gives exactly one $A$, and Whitney's two quantities exclude "
        "zero. The first box holds $s = 0$. Each later one holds the enclosure of the one before, "
        "so they share their cusp where they meet. The excess is continuous along the branch, "
        "starts at "
        f"zero and ends above {float(excess):g}, so it takes every value between."
    )
    evidence.table(["Law", "Boxes", *(f"$C$ for the {title}" for title in TITLES), "One $C$"], rows)
    evidence.note(
        r"A change of scale by $\sigma$ keeps the range and divides $C$ by $\sigma$, and location "
        r"changes neither. So any other logistic or normal law has the constant $C/\sigma$."
    )


@claim(
    "ext-explicit-eta/tight",
    "numerical",
    scope="the paper's three laws, 30 values of the excess",
    says="The solver's ratios lie inside the certified bounds, and the largest $C$ is within 1% of "
    "the best possible.",
)
def test_bounds_hold_and_are_tight(evidence, paper):
    excess = paper.input("most_excess")
    excesses = [excess / 10**9, *(excess * k / 29 for k in range(1, 30))]
    caption = r"(ratio $- 1)/\delta$. Bands: certified. Dots: the solver."
    with evidence.figure("bands", caption, (9, 3.2)) as figure, ctx.workprec(160):
        axes = figure.subplots(1, 3)
        for k, law in enumerate(paper.laws):
            chained, leading, found = links(law, excess), expand(1, law=law), []
            constants = [
                arb(str(terms[0].value)) for terms in (leading.eps, leading.contrast, leading.u)
            ]
            for result in cusp_curve(law, excesses):
                c, d = result.cusps[0], from_mpf(result.excess) * from_mpf(result.scalar.beta_c)
                scaled = (
                    from_mpf(c.eps) / d,
                    from_mpf(c.contrast) / d.sqrt(),
                    from_mpf(c.u_shift) / d,
                )
                found.append(
                    [(x / constant - 1) / d for x, constant in zip(scaled, constants, strict=True)]
                )
                s = (from_mpf(c.z1) - from_mpf(c.z2)) / 2
                link = next(link for link in chained if link.s.contains(s))
                assert link.excess.contains(from_mpf(result.excess))
                assert all(map(arb.contains, link.deviations, found[-1]))
            certified = max(abs(d).upper() for link in chained for d in link.deviations)
            assert certified < 1.01 * max(abs(d.mid()) for row in found for d in row)
            for q, ax in enumerate(axes):
                mid, rad = np.array(
                    [(x.deviations[q].mid(), x.deviations[q].rad()) for x in chained], float
                ).T
                across = [float(link.excess) for link in chained]
                ax.fill_between(
                    across, mid - rad, mid + rad, color=f"C{k}", alpha=0.3, label=str(law)
                )
                ax.plot(excesses, [float(row[q]) for row in found], f"C{k}.", markersize=3)
                ax.set(title=TITLES[q], xlabel=r"$\delta / \beta_c$")
        axes[0].set_ylabel(r"(ratio $-$ 1) / $\delta$")
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)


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
