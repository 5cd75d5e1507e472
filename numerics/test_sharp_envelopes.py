"""How sharp the onset of disagreement and the envelope are, for the paper's law."""

from itertools import combinations

import numpy as np
import sympy as sp
from flint import arb, ctx
from scipy import sparse
from scipy.optimize import minimize_scalar

from thresholdnet import claim
from thresholdnet.certify.equilibria.search import find_equilibria
from thresholdnet.laws import choose_mode, read_law
from thresholdnet.model.equation import Model, all_to_all
from thresholdnet.model.quotient import defect
from thresholdnet.model.scalar import bistable_interval, stable_states
from thresholdnet.networks.envelope import enclosed_trajectory, envelope
from thresholdnet.networks.mixing import mixing
from thresholdnet.networks.relaxation import relax
from thresholdnet.suite_support.scalar_folds import bistable_midpoint

LAW, BETA = read_law("gamma(4, 0.8)"), 4
MODEL = Model(LAW, BETA, np.mean(bistable_interval(LAW, BETA)))
SCOPE = r"Gamma(4, 0.8), $\beta = 4$, at the midpoint of the bistable interval"
LABELS = np.array([0, 0, 1])


def exposed(eps):
    """Three nodes that listen to themselves. The first also takes eps from the last."""
    return np.array([[1 - eps, 0, eps], [0, 1, 0], [0, 0, 1]])


def unequal_equilibria(W, share):
    """How many there are at this share of the onset, with a homogeneous one next to the mode."""
    mode, lambda_2 = choose_mode(LAW)[0], mixing(sparse.csr_array(W.astype(float))).lambda_2
    beta, z = share / float(mode.height) / lambda_2, float(mode.near)
    beta, u = (sp.Rational(f"{x:.9f}") for x in (beta, z - beta * LAW.cdf(z)))
    outcome = find_equilibria(LAW, beta, u, W.tolist())
    assert outcome.complete
    pairs = (combinations(zero.activities, 2) for zero in outcome.zeros)
    unequal = [
        zero
        for zero, p in zip(outcome.zeros, pairs, strict=True)
        if any(x < y or x > y for x, y in p)
    ]
    assert len(outcome.zeros) - len(unequal) == len(find_equilibria(LAW, beta, u, [[1]]).zeros)
    return lambda_2, len(unequal), sum(zero.stable for zero in unequal)


@claim(
    "ext-synchronisation/tight",
    "certified",
    scope="Gamma(4, 0.8), two undirected networks, one stimulus at each feedback",
    says="There is no unequal equilibrium 1% below the onset, and there are two 1% above it. "
    "Neither is stable.",
    drops=r"$\beta L_f \lambda_2 < 1$",
)
def test_onset(evidence):
    networks = {
        "Two unlike nodes": np.array([[9, 1], [3, 7]]) * sp.Rational(1, 10),
        "A path of three with loops": np.array([[6, 2, 0], [1, 6, 1], [0, 2, 6]])
        * sp.Rational(1, 8),
    }
    rows = []
    for name, W in networks.items():
        (lambda_2, below, _), (_, above, stable) = (unequal_equilibria(W, s) for s in (0.99, 1.01))
        assert (below, above, stable) == (0, 2, 0)
        rows.append([name, f"{lambda_2:.4g}", below, above, stable])
    evidence.table(["Network", r"$\lambda_2$", "Unequal below", "Unequal above", "Stable"], rows)


@claim(
    "ext-synchronisation/two-blocks",
    "numerical",
    scope=r"Gamma(4, 0.8), $\beta = 4$",
    says=r"Two symmetric blocks have $\lambda_2 = 1 - 2\varepsilon$, and reach the onset at the "
    "coupling 0.0537, where their unstable branches end.",
)
def test_two_blocks(evidence):
    gain = BETA * float(choose_mode(LAW)[0].height)
    eps = (1 - 1 / gain) / 2
    product = gain * mixing(sparse.csr_array(all_to_all(2, eps))).lambda_2
    evidence.below(r"There, $\beta L_f \lambda_2 - 1$", product - 1, 1e-12)
    evidence.below("The distance of that coupling from 0.0537", eps - 0.0537, 5e-5)


@claim(
    "ext-envelope/tight",
    "numerical",
    scope=r"Gamma(4, 0.8), $\beta = 4$, three nodes in two blocks, one sweep of the stimulus",
    says="Through a fold, one node of a block runs along its upper system and another along its "
    "lower one. So no narrower bound holds for this network.",
)
def test_envelope_is_attained(evidence):
    (low, high), times = stable_states(LAW, BETA, MODEL.u), np.linspace(0, 700, 141)

    def stimulus(t):
        return MODEL.u + 0.08 * t / times[-1]

    start = np.array([low, low, high])
    lower, x, upper = enclosed_trajectory(MODEL, exposed(0.01), LABELS, start, times, stimulus)
    assert x[-1].min() > high and (upper - lower)[:, 0].max() > (high - low) / 2
    evidence.below("The gap to the upper system", abs(upper[:, 0] - x[:, 0]).max(), 1e-6)
    evidence.below("The gap to the lower system", abs(lower[:, 0] - x[:, 1]).max(), 1e-6)
    caption = "One node of the low block takes 0.01 from a high node, and tips before the other."
    with evidence.figure("tight", caption, (6, 3.4)) as figure:
        ax, u = figure.subplots(), stimulus(times)
        ax.fill_between(u, lower[:, 0], upper[:, 0], color="0.85", label="envelope")
        ax.plot(u, x[:, 0], label="exposed node")
        ax.plot(u, x[:, 1], "--", label="sheltered node")
        ax.set(xlabel="stimulus $u$, rising slowly", ylabel="activity")
        ax.legend()


@claim(
    "ext-envelope/order",
    "numerical",
    scope=SCOPE + ", three nodes in two blocks",
    says="The limits of the two systems part in proportion to the defect, so that order is right.",
)
def test_distance_is_linear(evidence):
    start, rows = np.array([stable_states(LAW, BETA, MODEL.u)]), []
    for eps in (1e-3, 1e-4, 1e-5):
        lower, upper = (relax(MODEL, A, start)[0].x for A in envelope(exposed(eps), LABELS))
        d, q = defect(exposed(eps), LABELS), MODEL.gains(exposed(eps), upper[LABELS])[0]
        rows.append([d, (upper - lower).max() / d, q / (1 - q)])
    _, ratios, bounds = np.array(rows).T
    assert (bounds / 2 < ratios).all() and (ratios < bounds).all() and np.ptp(ratios) < 0.05
    evidence.table(
        ["Defect", "Distance over defect", "Bound"], [[f"{x:.3g}" for x in r] for r in rows]
    )


def barrier(own, other, eps):
    """A guess at the level that best holds a node near `own`, while it listens to `other`."""

    def drift(x):
        return (LAW.cdf(MODEL.u + BETA * (x + eps * (other - x))) - x) * np.sign(other - own)

    bounds = sorted([own, (own + other) / 2])
    return arb(minimize_scalar(drift, bounds=bounds, options={"xatol": 1e-9}).x)


@claim(
    "ext-envelope/one-way-fold",
    "certified",
    scope=SCOPE,
    says="The corollary's inequalities hold at the coupling 0.02739435. At 0.02739437, two nodes "
    "with one-way coupling have only three stable states.",
)
def test_boxes_last_to_the_fold(evidence):
    with ctx.workprec(256):
        s, eps = bistable_midpoint(LAW, arb(BETA)), arb("0.02739435")
        scalar = find_equilibria(LAW, BETA, s, [[1]]).zeros
        low, high = sorted((zero.activities[0] for zero in scalar if zero.stable), key=float)
        a, b = (barrier(float(x), float(y), float(eps)) for x, y in ((low, high), (high, low)))
        assert low < a < b < high
        assert LAW.jet(s + BETA * (a + eps * (high - a)), 1)[0] < a
        assert LAW.jet(s + BETA * (b + eps * (low - b)), 1)[0] > b
        eps = sp.Rational("0.02739437")
        beyond = find_equilibria(LAW, BETA, s, [[1 - eps, eps], [0, 1]])
    assert beyond.complete and sum(zero.stable for zero in beyond.zeros) == 3
    evidence.table(["$a$", "$b$"], [[f"about {float(x):.4f}" for x in (a, b)]])
    evidence.finding(
        "At the benchmark's midpoint, every network keeps its $2^m$ invariant boxes up to the "
        "coupling 0.02739435. At 0.02739437, a network of two nodes has lost a stable state."
    )
