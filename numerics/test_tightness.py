"""How sharp the three results on reductions are, and what breaks without their hypotheses."""

from functools import cache

import numpy as np
from flint import arb, ctx

from thresholdnet import claim
from thresholdnet.certify.equilibria.search import find_equilibria
from thresholdnet.certify.networks.boxes import certify_boxes, threshold
from thresholdnet.continuation.family import SweptEquation
from thresholdnet.continuation.paths import follow
from thresholdnet.decimals import outward
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.model.boxes import Boxes, unimodal_boxes
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.model.error_bound import error_bound, error_limit, errors, fading_bound
from thresholdnet.model.length_scales import length_scales
from thresholdnet.model.quotient import defect, quotient
from thresholdnet.model.scalar import bistable_interval
from thresholdnet.suite_support.scalar_folds import bistable_midpoint, field_near, scalar_folds

LAW, BETA = read_law("gamma(4, 0.8)"), 4
MODEL = Model(LAW, BETA, np.mean(bistable_interval(LAW, BETA)))
SCOPE = r"Gamma(4, 0.8), $\beta = 4$, at the midpoint of the bistable interval"


@cache
def enclosed_boxes():
    rough = unimodal_boxes(MODEL)
    (z1, z2), s = scalar_folds(LAW, arb(BETA)), bistable_midpoint(LAW, arb(BETA))
    a, b = (LAW.jet(z, 1)[0] for z in (z1, z2))
    low, high = (
        LAW.jet(field_near(LAW, lambda z, F, f, _: (s + BETA * F - z, BETA * f - 1), near), 1)[0]
        for near in MODEL.u + BETA * np.array([rough.low, rough.high])
    )
    return Boxes(arb(BETA), s, low, a, b, high, z1, z2)


def one_way_fold(boxes, own, other):
    """The coupling at which a node at `own`, listening to one that stays at `other`, folds."""
    target = boxes.stimulus + BETA * other

    def tangent(z, F, f, df):
        return other - F - f * (target - z), -df * (target - z)

    z = field_near(LAW, tangent, float(boxes.z1 if own < other else boxes.z2))
    F = LAW.jet(z, 1)[0]
    return (z - boxes.stimulus - BETA * F) / (BETA * (other - F))


def stable_count(stimulus, B):
    outcome = find_equilibria(LAW, BETA, stimulus, B)
    assert outcome.complete
    return sum(found.stable for found in outcome.zeros)


def one_way(eps):
    return np.array([[1 - eps, eps], [0 * eps, 1 + 0 * eps]])


@claim(
    "ext-uniform-multistability/tight",
    "certified",
    scope=SCOPE,
    says=r"$\varepsilon_0$ is 0.0268988 to seven places, and one-way coupling has a fold at "
    "0.0273944, which is less than 2% larger.",
)
def test_threshold_is_tight(evidence):
    with ctx.workprec(128):
        boxes = enclosed_boxes()
        eps_0 = arb.min(*boxes.margins())
        ends = (boxes.low, boxes.high)
        fold = arb.min(one_way_fold(boxes, *ends), one_way_fold(boxes, *ends[::-1]))
        assert abs(eps_0 - arb("0.0268988")) < 5e-8 and abs(fold - arb("0.0273944")) < 5e-8
        assert 1 < fold / eps_0 < arb("1.02")
        inner = (boxes.z1 - 1e-8).mid(), (boxes.z2 + 1e-8).mid()
        general = certify_boxes(LAW, boxes.beta, boxes.stimulus, ends, inner)
        evidence.below(
            "What the certificate for any law gives up", float(eps_0 - threshold(general)), 1e-9
        )
        rows = {r"$\varepsilon_0$": eps_0, "One-way fold": fold, "Their ratio": fold / eps_0}
        evidence.table(["Value", "From", "To"], [[k, *outward(x, 10)] for k, x in rows.items()])
    evidence.finding(
        f"Every network keeps its $2^m$ states below the coupling {outward(eps_0, 7)[0]} at the "
        "benchmark's midpoint, and no threshold for all networks can be 2% larger."
    )


@claim(
    "ext-uniform-multistability/beyond",
    "certified",
    scope=SCOPE,
    says="Two nodes with one-way coupling have four stable states just below that fold, and only "
    "three just above it.",
    drops=r"$\varepsilon < \varepsilon_0$",
)
def test_a_state_is_lost(evidence):
    with ctx.workprec(128):
        s = enclosed_boxes().stimulus
        counts = {eps: stable_count(s, one_way(arb(eps))) for eps in ("0.02739", "0.02740")}
    assert list(counts.values()) == [4, 3]
    evidence.table(["Coupling", "Stable states, by exhaustive search"], counts.items())


@claim(
    "ext-uniform-multistability/outside",
    "certified",
    scope=r"Gamma(4, 0.8), $\beta = 4$, $u = 2$",
    says="Outside the bistable interval, even two uncoupled nodes have only one stable state.",
    drops="a bistable stimulus",
)
def test_outside_the_interval(evidence):
    with ctx.workprec(128):
        assert stable_count(arb(2), one_way(arb(0))) == 1


@claim(
    "ext-uniform-multistability/mean",
    "numerical",
    scope=SCOPE,
    says=r"A mean coupling below $\varepsilon_0$ is too little: one exposed node tips its block.",
    drops="the bound at every node",
)
def test_mean_coupling_is_not_enough(evidence):
    boxes, W, is_high = unimodal_boxes(MODEL), np.zeros((11, 11)), np.arange(11) == 10
    W[:10, 0], W[10, 10], W[0, [0, 10]] = 1, 1, (0.9, 0.1)
    assert W[:10, 10].mean() < min(boxes.margins())
    lower, _ = boxes.corners(is_high)
    end = MODEL.trajectory(W, lower, np.array([0, 150]))[-1]
    evidence.note("Ten low nodes listen to one of them, which takes 0.1 from a high node.")
    evidence.below(
        "Their distance from the high state at time 150", abs(end - boxes.high).max(), 1e-4
    )


@claim(
    "ext-sharp-lift/tight",
    "numerical",
    scope=SCOPE + ", three blocks of two nodes",
    says="A mixed state stays stable after the bound of Proposition 4.2 turns positive. Its lift "
    "and its quotient reach zero together, at the fold.",
)
def test_lift_is_stable_up_to_the_fold(evidence):
    boxes, labels, rows = unimodal_boxes(MODEL), np.repeat(range(3), 2), []
    y = np.array([boxes.low, boxes.low, boxes.high])
    family = SweptEquation(
        length_scales(LAW, BETA), all_to_all(3, 1.0) - np.eye(3), MODEL.u, None, (0, 0.5)
    )
    path = follow(family, family.fields(y, 0), 0)
    assert path.events[0].kind == "fold"
    for *fields, eps in path.pattern.lift(path.x[: path.stable.argmin() + 1]):
        B, y = all_to_all(3, eps), LAW.cdf(fields)
        W = np.kron(B, [[0, 1], [1, 0]])
        rows.append(
            [eps, MODEL.abscissa(B, y), MODEL.abscissa(W, y[labels]), MODEL.gains(B, y).max() - 1]
        )
    eps, reduced, lifted, bound = np.array(rows).T
    evidence.below("The gap between the two abscissas", abs(reduced - lifted).max(), 1e-12)
    assert lifted[:-1].max() < 0 < bound[-2]
    evidence.below("The abscissa at the fold", lifted[-1], 1e-9)
    with evidence.figure("fold", "One high block and two low ones.", (6, 3.4)) as figure:
        ax = figure.subplots()
        ax.axhline(0, color="0.8")
        ax.plot(eps, reduced, label="quotient")
        ax.plot(eps, lifted, "o", fillstyle="none", label="lift")
        ax.plot(eps, bound, "--", label="bound of Proposition 4.2")
        ax.set(xlabel=r"coupling $\varepsilon$", ylabel="largest real part")
        ax.legend()


def torn(eps):
    """Two sources, and a block of two nodes that each take eps from a different one."""
    W = np.diag([1, 1, 1 - eps, 1 - eps])
    W[2, 0] = W[3, 1] = eps
    return W, np.array([0, 1, 2, 2])


@claim(
    "ext-error-bound/tight",
    "numerical",
    scope="four nodes, the logistic law",
    says="At weak feedback the error comes within 1% of the second bound up to time 6, and of the "
    "first bound at early times. So the factor 1/2 cannot be lowered.",
)
def test_bound_is_attained(evidence):
    (W, labels), y, law = torn(0.01), np.array([0, 1, 0.5]), read_law("logistic(0, 1)")
    d, times, rows, curves = defect(W, labels), np.linspace(0, 6, 601), [], {}
    for q in (0.05, 0.5, 0.9):
        beta = q / float(choose_mode(law)[0].height)
        error = errors(Model(law, beta, -beta / 2), W, labels, y[labels], y, times)
        curves[q] = error, fading_bound(q, d, 0, times), error_bound(q, d, 0, times)
        second, first = (error[1:] / bound[1:] for bound in curves[q][1:])
        assert second.max() <= 1 and (q > 0.05 or min(second.min(), first[0]) > 0.99)
        rows.append([q, f"{first.max():.3f}", f"{second.min():.3f}"])
    evidence.table(["$q$", "Error / first bound, at most", "Error / second bound, at least"], rows)
    with evidence.figure("tight", "The error and both bounds at $q = 0.5$.", (6, 3.4)) as figure:
        ax = figure.subplots()
        for curve, style, label in zip(
            curves[0.5], ("-", "--", ":"), ("error", "second bound", "first bound"), strict=True
        ):
            ax.plot(times, curve, style, label=label)
        ax.set(xlabel="time", ylabel=r"$\| x - Hy \|$")
        ax.legend()


@claim(
    "ext-error-bound/lasting",
    "numerical",
    scope=SCOPE + ", four nodes",
    says="In a box the error does not die out, so the second bound fails there. The first holds, "
    "with room to spare.",
    drops="a gain below one over the whole cube",
)
def test_error_lasts_in_a_box(evidence):
    boxes, rows = unimodal_boxes(MODEL), []
    y = np.array([boxes.low, boxes.high, boxes.low])
    for eps in (0.001, 0.01, 0.025):
        W, labels = torn(eps)
        (_, top), (bottom, _) = boxes.fields(eps)
        q, d = BETA * LAW.pdf([top, bottom]).max(), defect(W, labels)
        reduced = MODEL.equilibrium(quotient(W, labels), y)
        error = abs(MODEL.equilibrium(W, y[labels]) - reduced[labels]).max()
        assert fading_bound(q, d, 0, 1e5) < error < error_limit(q, d)
        rows.append([eps, f"{q:.4f}", f"{error:.3g}", f"{error_limit(q, d):.3g}"])
    evidence.table(["Coupling", "$q$", "Error at equilibrium", "Limit of the first bound"], rows)


@claim(
    "ext-error-bound/apart",
    "numerical",
    scope=SCOPE + ", two nodes",
    says="From either side of the unstable state, a small error grows although the defect is zero.",
    drops="a start inside a box",
)
def test_error_grows_outside_the_boxes(evidence):
    boxes, W, labels = unimodal_boxes(MODEL), np.full((2, 2), 0.5), np.array([0, 0])
    y = MODEL.equilibrium(np.eye(1), [(boxes.a + boxes.b) / 2])
    error = errors(MODEL, W, labels, y[labels] + 1e-3, y - 1e-3, np.array([0, 150]))
    assert defect(W, labels) == 0 and error[-1] > 100 * error[0]
    evidence.note(f"The error grows from {error[0]:.3f} to {error[-1]:.3f}.")
