"""Figures 1 and 7. The paper gives only the block sizes, so the matrices here are ours.

They come from plain formulas, and were not adjusted to the printed numbers.
"""

from functools import cache

import numpy as np

from thresholdnet import claim
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.model.quotient import defect, indicator, norm
from thresholdnet.model.scalar import bistable_interval, stable_states

ALONE = "drawn on our network from its caption alone, since the paper's source has no figures"
OURS = (
    "Our network has the paper's block sizes. Each block takes 0.01 of its weight from the others, "
    r"and node $i$ divides each total in proportion to $1 + (ij \bmod 5)$. The stimulus is the "
    "midpoint of the bistable interval."
)


def setting(paper):
    sizes = tuple(int(paper.input(f"block_{k}")) for k in (1, 2, 3))
    return build(paper.benchmark, float(paper.input("beta")), sizes)


@cache
def build(law, beta, sizes):
    labels, B = np.repeat(range(3), sizes), all_to_all(3, 0.01)
    i, j = np.indices((len(labels),) * 2) + 1
    shares = 1.0 + i * j % 5
    W = B[np.ix_(labels, labels)] * shares / (shares @ indicator(labels))[:, labels]
    return Model(law, beta, np.mean(bistable_interval(law, beta))), W, B, labels


def trajectories(model, W, B, labels):
    times, start = np.linspace(0, 40, 161), np.array([0.25, 0.5, 0.8])
    return times, model.trajectory(B, start, times), model.trajectory(W, start[labels], times)


def perturbed(model, W, B, labels):
    """Columns: the size of the change, the displacement, the defect and the dispersion."""
    low, high = stable_states(model.law, model.beta, model.u)
    start = model.equilibrium(B, [low, high, low])[labels]
    i, j = np.indices(W.shape)
    target = 1.0 + (i + 1) * (j + 2) % 7
    target /= target.sum(axis=1, keepdims=True)
    rows, x = [], start
    for size in np.geomspace(1e-6, 1e-2, 13):
        V = (1 - size) * W + size * target
        x = model.equilibrium(V, x)
        assert model.abscissa(V, x) < 0
        means = np.bincount(labels, x) / np.bincount(labels)
        rows.append(
            [norm(V - W), abs(x - start).max(), defect(V, labels), abs(x - means[labels]).max()]
        )
    return np.array(rows).T


def slope(x, y):
    return np.polyfit(np.log(x), np.log(y), 1)[0]


@claim(
    "thm-2.4/figure-1",
    "numerical",
    scope="a 15-node network of ours, tolerance 1e-12",
    says="The full network follows the lifted trajectory of its quotient.",
)
def test_figure_1(evidence, paper):
    labels = setting(paper)[3]
    times, y, x = trajectories(*setting(paper))
    evidence.note(OURS)
    evidence.below("The largest discrepancy", abs(x - y[:, labels]).max(), 1e-9)
    caption = f"Figure 1, {ALONE}. Curves: the quotient. Circles: one node of each block."
    with evidence.figure("figure-1", caption, (6, 3.4)) as figure:
        ax = figure.subplots()
        for a, size in enumerate(np.bincount(labels)):
            ax.plot(times, y[:, a], label=f"block of {size}")
            ax.plot(times[::8], x[::8, list(labels).index(a)], f"C{a}o", markerfacecolor="none")
        ax.set(xlabel="time", ylabel="activity")
        ax.legend()


@claim(
    "section-6/figure-1-errors",
    "numerical",
    scope="a 15-node network of ours",
    says="The two errors of Figure 1 are of the size that rounding and integration leave.",
)
def test_figure_1_errors(evidence, paper):
    _, W, _, labels = setting(paper)
    _, y, x = trajectories(*setting(paper))
    assert defect(W, labels) < 1e-14 and abs(x - y[:, labels]).max() < 1e-9
    evidence.indicative("identity_error", "< 1e-14", 0, 1e-14)
    evidence.indicative("trajectory_error", "< 1e-09", 0, 1e-9)


@claim(
    "prop-4.4/figure-7",
    "numerical",
    scope="a 15-node network of ours, changes from 1e-6 to 1e-2",
    says="The displacement and the spread inside blocks have slopes that tend to one.",
)
def test_figure_7(evidence, paper):
    change, moved, defects, spread = perturbed(*setting(paper))
    evidence.note(
        f"{OURS} Its low-high-low state is followed as $W$ moves towards the matrix with weights "
        r"in proportion to $1 + (i(j+1) \bmod 7)$, and stays stable."
    )
    assert spread.min() > 1e-9
    for name, x, y in (("displacement", change, moved), ("dispersion", defects, spread)):
        errors = abs(np.diff(np.log(y)) / np.diff(np.log(x)) - 1)
        assert (np.diff(errors) > 0).all()
        evidence.below(f"The slope of the {name} at the small end, minus 1,", errors[0], 1e-3)
    with evidence.figure("figure-7", f"Figure 7, {ALONE}. Dashed: slope one.") as figure:
        panels = [
            (change, moved, r"$\|W - W_0\|_\infty$", r"$\|x^* - x_0\|_\infty$", "(a) Displacement"),
            (
                defects,
                spread,
                r"$\|WH - H\hat B\|_\infty$",
                r"$\|x^* - P_H x^*\|_\infty$",
                "(b) Dispersion",
            ),
        ]
        for ax, (x, y, across, up, title) in zip(figure.subplots(1, 2), panels, strict=True):
            ax.loglog(x, y, "o")
            ax.loglog(x, x * y[0] / x[0], "--", color="grey")
            ax.set(xlabel=across, ylabel=up, title=title)


@claim(
    "section-6/figure-7-slopes",
    "numerical",
    scope="a 15-node network of ours",
    says="The printed slopes are within 0.05 of one, as ours are.",
)
def test_figure_7_slopes(evidence, paper):
    change, moved, defects, spread = perturbed(*setting(paper))[:, : int(paper.input("fit_points"))]
    for key, ours in (
        ("displacement", slope(change, moved)),
        ("dispersion", slope(defects, spread)),
    ):
        assert 0.95 < ours < 1.05
        evidence.indicative(f"{key}_slope", f"{ours:.3f}", 0.95, 1.05)
    evidence.finding(
        "The paper does not give its 15-node matrix or the perturbation of it, so the errors of "
        "Figure 1 and the slopes of Figure 7 cannot be reproduced. Nor can the three residuals at "
        "the cusp, which are rounding errors of the author's program. All have the expected size."
    )
