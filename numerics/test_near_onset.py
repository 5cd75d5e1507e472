"""The critical couplings of the limit, against the full equations of several laws."""

import numpy as np
import sympy as sp
from flint import arb, ctx

from thresholdnet import claim
from thresholdnet.checks.markup import quote
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.laws.evaluation.balls import BALLS
from thresholdnet.laws.modes.onset_scale import near_onset
from thresholdnet.suite_support.near_onset import EXAMPLES, critical_couplings, mixed_patterns

EXCESSES = ("1e-4", "1e-8", "1e-12")


def rescaled(mode, excess):
    """The model at h = 0, with no expansion: v -> (psi, phi, psi', phi'), each taken in Arb.

    The equilibrium equation is psi(v) + g L phi(v) = 0. On a flat top, sigma is the matching root.
    """
    n, z_c, r = 2 * mode.flatness, mode.ball(), BALLS.constant(excess)
    x_c, f, *derivatives = mode.law.jet(z_c, n + 1)
    beta, sigma = (1 + r) / f, (-arb.fac_ui(n + 1) * r * f / derivatives[-1]).root(n)

    def at(v):
        F, density = mode.law.jet((z_c + sigma * v).mid(), 1)
        phi, gain = beta * (F - x_c) / sigma, beta * density
        return float((phi - v) / r), float(phi), float((gain - 1) / r), float(gain)

    return lambda v: np.array([at(x) for x in v]).T


def stable_state(model, L, g, v):
    """The equilibrium that Newton's method reaches from v, if it stays stable on the way."""
    for _ in range(12):
        psi, phi, own, gain = model(v)
        jacobian = np.diag(own) + g * L * gain
        if np.linalg.eigvals(jacobian).real.max() >= 0:
            return None
        residual = psi + g * L @ phi
        step = np.linalg.solve(jacobian, residual)
        if abs(step).max() > 0.2:
            return None
        v = v - step
        if abs(residual).max() < 1e-8:
            return v
    return None


def first_loss(model, L):
    """The least g at which a stable pattern, followed from g = 0, ends. It is good to 1e-6."""
    states, L = [np.array(pattern, float) for pattern in mixed_patterns(L)], np.array(L, float)
    g, beyond = 0.0, 1.0
    while beyond - g > 1e-6:
        trial = min(g + 0.12, (g + beyond) / 2)
        found = [stable_state(model, L, trial, v) for v in states]
        if lost := [v for v, later in zip(states, found, strict=True) if later is None]:
            beyond, states = trial, lost
        else:
            g, states = trial, found
    return g


@claim(
    "ext-near-onset/full-equations",
    "numerical",
    scope="each law of the run, the four examples, h = 0, excess 1e-4 down to 1e-12",
    says="In the full equations, the coupling at which the first stable pattern is lost, over its "
    "derived limit, tends to one.",
)
def test_ratios_tend_to_one(evidence, laws):
    rows = []
    caption = "The critical coupling of the full equations over its limit: the distance from one."
    with evidence.figure("ratios", caption, (9, 3)) as figure:
        axes = figure.subplots(1, len(EXAMPLES), sharey=True)
        for law, mark in zip(laws, "os^" * len(laws), strict=False):
            excesses = [near_onset(law, excess) for excess in EXCESSES]
            with ctx.workprec(choose_mode(law)[0].bits + 64):
                models = [rescaled(choose_mode(law)[0], excess) for excess in excesses]
                for ax, (name, L) in zip(axes, EXAMPLES.items(), strict=True):
                    limit = float(critical_couplings(L)[0][0])
                    ratios = np.array([first_loss(model, L) for model in models]) / limit
                    errors = np.maximum(abs(ratios - 1), 1e-5)
                    rate = 1 / 3 if name == "two blocks" else 1 / 2
                    bounds = 4 * np.array(EXCESSES, float) ** rate + 1e-5
                    assert (errors < bounds).all(), (law, name, ratios)
                    rows.append([quote(law), name, *(f"{ratio:.4f}" for ratio in ratios)])
                    label = str(law).replace("$", "")
                    ax.loglog(excesses, errors, f"{mark}-", fillstyle="none", label=label)
                    ax.set(title=name, xlabel=r"$\delta / \beta_c$")
        axes[0].set_ylabel("|ratio - 1|, cut off at 1e-5")
        figure.legend(handles=axes[0].lines, loc="outside upper center", ncols=3)
    evidence.table(["Law", "Quotient", *(f"Excess {excess}" for excess in EXCESSES)], rows)
    evidence.note(
        r"Each ratio is within $4 r^{1/2} + 10^{-5}$ of one at the excess $r$, and for two blocks "
        r"within $4 r^{1/3} + 10^{-5}$: there the limit has a pitchfork at $g = 1/3$, which a skew "
        "law unfolds. On a nearly flat top, the excesses are scaled down to the law."
    )


@claim(
    "ext-near-onset/flat-top",
    "numerical",
    scope="an equal mixture of normal(-1, 1) and normal(1, 1), two blocks, excess 1e-12",
    says="On a flat top, two blocks lose their mixed pattern at $g = 2/5$, and not at $1/3$.",
    drops="$f_2 < 0$",
)
def test_a_flat_top_has_another_limit(evidence):
    law = read_law("0.5*normal(-1, 1) + 0.5*normal(1, 1)")
    with ctx.workprec(2 * law.bits):
        model = rescaled(choose_mode(law, flat=True)[0], sp.Rational("1e-12"))
        found = first_loss(model, EXAMPLES["two blocks"])
    evidence.below("The critical $g$ minus 2/5", found - 0.4, 1e-4)
