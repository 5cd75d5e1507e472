"""The equilibria of two blocks at the benchmark: Figures 3 and 4, and what lies beyond the cusp."""

import numpy as np
from contourpy import contour_generator
from flint import arb, ctx

from thresholdnet import claim, cusp, equilibria
from thresholdnet.cusps.equations import cusp_system, parameters
from thresholdnet.laws import choose_mode
from thresholdnet.laws.balls import BALLS
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.model.scalar import fold_fields


def level_set(law, beta, function):
    """The curves function(z1, z2) = 0 with z1 > z2, each as an array of pairs of fields."""
    low, high = fold_fields(law, beta)
    width = high - low
    a, s = np.meshgrid(
        np.linspace(low - width, high + width, 700), np.linspace(1e-3, 1.5, 500) * width
    )
    with np.errstate(all="ignore"):
        lines = contour_generator(a, s, function(np.array([a + s, a - s]))).lines(0)
    return [np.array([line[:, 0] + line[:, 1], line[:, 0] - line[:, 1]]) for line in lines]


def mixed_states(law, beta, eps):
    """u, the activities and the stability along each curve of mixed equilibria."""
    for z in level_set(law, beta, lambda z: parameters(z, law.cdf(z), beta, 0, 1)[1] - eps):
        x = law.cdf(z)
        u = parameters(z, x, beta, 0, 1)[0]
        rates = [
            Model(law, beta, v).abscissa(all_to_all(2, eps), y) for v, y in zip(u, x.T, strict=True)
        ]
        yield u, x, np.array(rates) < 0


@claim(
    "thm-5.1/figure-3",
    "numerical",
    scope="the gamma benchmark, on a grid of fields",
    says="The range of stimuli with a stable mixed state narrows with the coupling, and is gone "
    "beyond the cusp.",
)
def test_figure_3(evidence, paper):
    law, beta, strong = (
        paper.benchmark,
        float(paper.input("beta")),
        float(paper.input("strong_eps")),
    )
    critical = float(cusp(law, beta=paper.input("beta")).cusps[0].eps)
    couplings, widths = (round(critical / 4, 2), round(critical * 0.8, 2), strong), []
    caption = (
        "Figure 3, redrawn. The paper does not give the first two couplings, so they are ours."
    )
    with evidence.figure("figure-3", caption, (9, 3.2)) as figure:
        axes = figure.subplots(1, 3, sharey=True)
        low, high = fold_fields(law, beta)
        z = np.linspace(2 * low - high, 2 * high - low, 400)
        for ax, eps in zip(axes, couplings, strict=True):
            ax.plot(z - beta * law.cdf(z), law.cdf(z), color="0.65", label="homogeneous")
            stimuli = []
            for u, x, stable in mixed_states(law, beta, eps):
                ax.plot(
                    u[~stable], x.mean(axis=0)[~stable], "C1.", markersize=1.5, label="unstable"
                )
                ax.plot(u[stable], x.mean(axis=0)[stable], "C0.", markersize=2.5, label="stable")
                stimuli += list(u[stable])
            widths.append(np.ptp(stimuli) if stimuli else 0)
            ends = np.array([high, low]) - beta * law.cdf([high, low])
            ax.set(title=rf"$\varepsilon$ = {eps:g}", xlabel=r"stimulus $\alpha u$")
            ax.set_xlim(ends + np.ptp(ends) * np.array([-0.2, 0.2]))
        axes[0].set_ylabel("mean activity")
        figure.legend(
            *axes[0].get_legend_handles_labels(), loc="outside right center", markerscale=4
        )
    assert widths[0] > widths[1] > widths[2] == 0
    evidence.table(["Coupling", *map(str, couplings)], [["Width", *(f"{w:.3f}" for w in widths)]])


@claim(
    "thm-5.1/figure-4",
    "numerical",
    scope="the gamma benchmark, on a grid of fields",
    says="The fold curves, traced without the cusp solver, meet at the cusp that it finds.",
)
def test_figure_4(evidence, paper):
    law, beta = paper.benchmark, float(paper.input("beta"))
    found = cusp(law, beta=paper.input("beta")).cusps[0]

    def determinant(z):
        x, f = law.cdf(z), law.pdf(z)
        system = cusp_system(z, [(x[i], f[i], 0, 0) for i in (0, 1)], beta, 0)
        return system.residual[0] * sum(system.gaps)

    z = np.hstack(level_set(law, beta, determinant))
    x = law.cdf(z)
    u, eps = parameters(z, x, beta, 0, 1)
    shown = (eps >= 0) & (beta * (1 - eps) * law.pdf(z).sum(axis=0) < 2)  # the other eigenvalue < 0
    u, eps, contrast = u[shown], eps[shown], (x[0] - x[1])[shown]
    tip = eps.argmax()
    distance = max(abs(eps[tip] - found.eps), abs(u[tip] - found.u))
    evidence.below("The distance from the tip of the traced folds to the cusp", distance, 1e-5)
    caption = (
        "Figure 4, redrawn: the folds that bound the stable mixed states. The star is the cusp."
    )
    with evidence.figure("figure-4", caption, (5.5, 3.6)) as figure:
        ax = figure.subplots()
        figure.colorbar(ax.scatter(eps, u, c=contrast, s=6), label="contrast $|x_1 - x_2|$")
        ax.plot(float(found.eps), float(found.u), "C1*", markersize=13)
        ax.set(xlabel=r"coupling $\varepsilon$", ylabel=r"stimulus $\alpha u$")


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
        f"One is ({mixed[0].y[0]:.6f}, {mixed[0].y[1]:.6f}). In the formula for $E$, $D/s$ is a "
        r"mean of the density and takes every value up to $1/\beta_c$. So such states exist up to "
        rf"$\varepsilon = (1 - \beta_c/\beta)/2 = {last:.6f}$, where they join the homogeneous "
        "branch."
    )
    evidence.finding(
        "The abstract and conclusion end the unequal branches at the cusps. Only their stable "
        "parts "
        f"end there: unstable ones last until coupling {last:.4f}."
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
    scope="the gamma benchmark at the coupling of Figure 3, every real $u$",
    says="Beyond the cusp, no mixed equilibrium is stable.",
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
        "below the cusp."
    )
