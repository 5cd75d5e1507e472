"""The equilibria of two blocks at the benchmark: Figures 3 and 4, and what lies beyond the cusp."""

import numpy as np
from flint import arb, ctx

from thresholdnet import branches, claim, cusp, equilibria
from thresholdnet.continuation.events import Singularity
from thresholdnet.continuation.family import SweptEquation
from thresholdnet.continuation.paths import begin, follow
from thresholdnet.continuation.steps import walk
from thresholdnet.decimals import places
from thresholdnet.laws import choose_mode
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.model.equation import all_to_all
from thresholdnet.model.length_scales import length_scales
from thresholdnet.model.scalar import bistable_interval, fold_fields, stable_states

ALONE = "drawn from its caption alone, since the paper's source has no figures"


def stable_mixed_width(result):
    """The width of the range of stimuli with a stable mixed state, from fold to fold."""
    stimuli = [
        b.parameter[np.convolve(b.stable, [1, 1, 1], "same") > 0]
        for b in result.branches
        if not b.homogeneous and b.stable.any()
    ]
    return np.ptp(np.concatenate(stimuli)) if stimuli else 0


def draw_differences(ax, mixed):
    """Draw x1 - x2 along the mixed branches, with a solid line where they are stable."""
    ax.axhline(0, color="0.6", linewidth=1)
    for branch in mixed:
        difference = branch.y[:, 0] - branch.y[:, 1]
        stable = np.convolve(branch.stable, [1, 1, 1], "same") > 0
        ax.plot(branch.parameter, difference, "C0--", linewidth=1)
        ax.plot(branch.parameter, np.where(stable, difference, np.nan), "C0", linewidth=2)


@claim(
    "thm-5.1/figure-3",
    "numerical",
    scope="the gamma benchmark, at three couplings",
    says="The range of stimuli with a stable mixed state narrows with the coupling, and is empty "
    "at the third, which lies beyond the cusp. A branch of unstable mixed states is still there.",
)
def test_figure_3(evidence, paper):
    law, beta, strong = paper.benchmark, paper.input("beta"), float(paper.input("strong_eps"))
    critical = float(cusp(law, beta=beta).cusps[0].eps)
    couplings, widths = (round(critical / 4, 2), round(critical * 0.8, 2), strong), []
    low, high = bistable_interval(law, float(beta))
    span = {"from_": round(1.2 * low - 0.2 * high, 6), "to": round(1.2 * high - 0.2 * low, 6)}
    caption = (
        f"Figure 3, {ALONE}. The caption omits the first two couplings, so they are ours. We add "
        "the lower row. It shows the unstable mixed states of the last panel, whose mean activity "
        "is almost that of the homogeneous branch."
    )
    with evidence.figure("figure-3", caption, (9, 5.6)) as figure:
        axes, lower = figure.subplots(2, 3, sharex=True, sharey="row", height_ratios=[3, 2])
        for ax, below, eps in zip(axes, lower, couplings, strict=True):
            result = branches(law, beta=beta, blocks=2, eps=eps, vary="u", **span)
            assert all(level.complete and level.matched for level in result.levels)
            widths.append(stable_mixed_width(result))
            legend = result.plot(ax).get_legend()
            if ax is axes[0]:
                names = [text.get_text() for text in legend.get_texts()]
                figure.legend(legend.legend_handles, names, loc="outside lower center", ncols=3)
            legend.remove()
            mixed = [branch for branch in result.branches if not branch.homogeneous]
            draw_differences(below, mixed)
            ax.set(title=rf"$\varepsilon$ = {eps:g}")
            below.set(xlabel="stimulus $u$", ylabel="difference $x_1 - x_2$")
            ax.label_outer()
            below.label_outer()
    assert widths[0] > widths[1] > widths[2] == 0 and strong > critical
    assert mixed and not any(branch.stable.any() for branch in mixed)
    evidence.table(["Coupling", *map(str, couplings)], [["Width", *(places(w, 3) for w in widths)]])


def fold_curves(law, beta):
    """Follow the low-high state in eps at the midpoint, and from each stable point on its way go
    both ways in u to a fold. Returns the couplings, and the stimulus and contrast of each fold."""
    lengths, L = length_scales(law, beta), all_to_all(2, 1.0) - np.eye(2)
    window, origin = bistable_interval(law, beta), float(lengths.origin)
    middle = np.mean(window) - origin
    in_eps = SweptEquation(lengths, L, middle, None, (0, 0.5))
    y = np.array(stable_states(law, beta, np.mean(window)))
    path, rows = follow(in_eps, in_eps.fields(y, 0), 0), []
    for *fields, eps in path.x[: path.stable.argmin()]:
        in_u = SweptEquation(
            lengths, L, None, eps, (window[0] - origin - 1, window[1] - origin + 1)
        )
        starts = (begin(in_u, np.array(fields), middle, way) for way in (-1, 1))
        folds = [
            next(e for e in walk(start) if isinstance(e, Singularity)).point for start in starts
        ]
        rows.append([[eps, fold.x[-1] + origin, np.ptp(fold.y)] for fold in folds])
    return np.transpose(rows)


@claim(
    "thm-5.1/figure-4",
    "numerical",
    scope="the gamma benchmark, double precision",
    says="The fold curves, traced without the cusp solver, close in on the cusp that it finds.",
)
def test_figure_4(evidence, paper):
    found = cusp(paper.benchmark, beta=paper.input("beta")).cusps[0]
    eps, u, contrast = fold_curves(paper.benchmark, float(paper.input("beta")))
    # Near a cusp the gap between the folds, to the power 2/3, is linear in the coupling.
    gap, last = (u[1] - u[0])[-3:] ** (2 / 3), (eps[0, -3:], u.mean(axis=0)[-3:])
    tip = [np.polyfit(gap, values, 2)[-1] for values in last]
    distance = max(abs(tip[0] - found.eps), abs(tip[1] - found.u))
    evidence.below(
        "The distance from the extrapolated tip of the folds to the cusp", distance, 1e-7
    )
    caption = f"Figure 4, {ALONE}: the folds that bound the stable mixed states, and the cusp."
    with evidence.figure("figure-4", caption, (5.5, 3.6)) as figure:
        ax = figure.subplots()
        ax.plot(eps.T, u.T, color="0.7", linewidth=1, zorder=0)
        figure.colorbar(ax.scatter(eps, u, c=contrast, s=14), label="contrast $|x_1 - x_2|$")
        ax.plot(float(found.eps), float(found.u), "C1*", markersize=13)
        ax.set(xlabel=r"coupling $\varepsilon$", ylabel="stimulus $u$")


@claim(
    "thm-5.1/unstable-states-remain",
    "certified",
    scope="the gamma benchmark, at the coupling of Figure 3 and the stimulus of the cusp",
    says="Equilibria with unequal blocks still exist beyond the cusp. They are unstable.",
)
def test_unequal_states_outlast_the_cusp(evidence, paper):
    law, beta, eps = paper.benchmark, paper.input("beta"), paper.input("strong_eps")
    found = cusp(law, beta=beta, certify=True)
    assert float(found.cusps[0].enclosure["eps"][1]) < eps
    result = equilibria(law, beta=beta, u=f"{float(found.cusps[0].u):.6f}", blocks=2, eps=eps)
    mixed = [e for e in result.equilibria if e.enclosure[0][0] > e.enclosure[1][1]]
    assert result.complete and mixed and not any(e.stable for e in mixed)
    last = float((1 - found.scalar.beta_c / found.beta) / 2)
    evidence.note(
        f"One is ({', '.join(places(y, 6) for y in mixed[0].enclosure)}). "
        r"In the formula for $E$, $D/s$ is a "
        r"mean of the density and takes every value up to $1/\beta_c$. So such states exist up to "
        rf"$\varepsilon = (1 - \beta_c/\beta)/2 = {last:.6f}$, where they join the homogeneous "
        "branch."
    )


def excludes_stable_mixed_states(law, beta, eps):
    """Certify, for a unimodal density, an interval [l, h] of fields as described in the check."""
    mean, limit = 1 / (beta * (1 - 2 * eps)), 1 / (beta * (1 - eps))
    l, h = map(arb, fold_fields(law, float(100 / (99 * limit + mean))))
    (F_l, f_l), (F_h, f_h) = law.jet(l, 1), law.jet(h, 1)
    mode = choose_mode(law)[0].ball()
    return l < mode < h and limit < f_l < mean and limit < f_h < mean and F_h - F_l < mean * (h - l)


@claim(
    "section-6/no-stable-mixed-state",
    "certified",
    scope="one law and one coupling: the gamma benchmark at the last coupling of Figure 3",
    says="For the paper's gamma law and feedback, two blocks at the last coupling of Figure 3 have "
    "no stable mixed equilibrium, for any real $u$.",
)
def test_no_stable_mixed_state(evidence, paper):
    law, beta, eps = paper.benchmark, paper.input("beta"), paper.input("strong_eps")
    with ctx.workprec(128):
        assert excludes_stable_mixed_states(law, BALLS.constant(beta), BALLS.constant(eps))
        below = arb(float(cusp(law, beta=beta).cusps[0].eps) * 0.99)
        assert not excludes_stable_mixed_states(law, BALLS.constant(beta), below)
    evidence.note(
        r"At a mixed state the density has the mean $\mu = 1/(\beta(1 - 2\varepsilon))$ between "
        r"the two fields, whatever $u$ is. If $f > c = 1/(\beta(1 - \varepsilon))$ at either "
        "field, a diagonal entry of the Jacobian is positive, and so is an eigenvalue. Ball "
        "arithmetic gives an interval $[l, h]$ around the mode with"
    )
    evidence.math(r"c < f(l) < \mu, \qquad c < f(h) < \mu, \qquad \int_l^h (f - \mu) < 0")
    evidence.note(
        r"The density is unimodal, so it exceeds $c$ on the interval and is below $\mu$ off it. "
        r"The fields of a stable state would both lie outside, and the integral of $f - \mu$ "
        "between them would be negative, not zero. The same test rightly refuses a coupling 1% "
        "below the cusp. This claim says nothing of other couplings or other laws."
    )
