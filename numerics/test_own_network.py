"""The theorems against computed trajectories and spectra, on the network of `verify --network`."""

from dataclasses import replace
from itertools import combinations, islice, product

import networkx as nx
import numpy as np
from matplotlib.collections import LineCollection
from scipy.sparse.linalg import expm_multiply, lgmres

from thresholdnet import claim
from thresholdnet.checks.markup import quote
from thresholdnet.model.error_bound import error_bound, errors, fading_bound
from thresholdnet.model.scalar import fold_stimuli
from thresholdnet.networks.envelope import enclosed_trajectory, hull
from thresholdnet.networks.mixing import mixing
from thresholdnet.networks.spectra import affordable, spectrum
from thresholdnet.results.answers import answers
from thresholdnet.wording import printable

SCOPE = "this network and setting"
NOISE = 1e-7  # of an integration at the tolerance 1e-12, magnified by gains of up to 10,000
LARGE = 20_000  # nodes, past which fewer starts are tried
DRAWN = 40  # nodes in a figure
LAID_OUT = 499  # the most nodes of a network that is drawn with its edges
PANELS = 4  # states or blocks in a figure
TIMES = np.linspace(0, 12, 49)


def parts(own_network, evidence):
    theorems = own_network.theorems
    random = np.random.default_rng(evidence.run.seed)
    return own_network.network.W, theorems.setting.model, theorems, random


def excess(values, bounds):
    return max((values - bounds).max(), 0)


def log_growth(model, W, x, v):
    """log ||exp(tJ) v|| at five times, which depend on the largest gain alone."""
    J, step, norms = model.jacobian(W, x), 1 / (1 + model.gains(W, x).max()), [abs(v).max()]
    for _ in range(4):
        v = expm_multiply(step * J, v)
        norms.append(abs(v).max())
    return step * np.arange(5), np.log(norms)


def draw_bound(evidence, caption, label, curves, bound):
    with evidence.figure("network", caption, (6, 3.4)) as figure:
        ax = figure.subplots()
        for k, curve in enumerate(curves):
            ax.plot(TIMES, curve.round(8), "C0", label=None if k else "computed")
        ax.plot(TIMES, bound, "C1--", label="bound")
        ax.set(xlabel="time", ylabel=label)
        ax.legend()


@claim(
    "network/cube",
    "numerical",
    scope=SCOPE,
    says="The matrix is row-stochastic, and a trajectory from a random start stays in the cube.",
)
def test_overview(evidence, own_network):
    W, model, theorems, random = parts(own_network, evidence)
    network, given = own_network.network, own_network.given
    sizes = [len(network), network.arcs, own_network.blocks, len(given.names) if given else "none"]
    evidence.table(["Nodes", "Arcs", "Equitable blocks", "Blocks given"], [sizes])
    evidence.note(quote(" ".join(network.reading)))
    evidence.note(f"The setting is {quote(theorems.setting)}.")
    if evidence.run.defaults:
        evidence.note(f"By default, {'; '.join(evidence.run.defaults)}.")
    evidence.table(["Question", "Answer"], answers(theorems, own_network.search).items())
    rows = [
        [f"{title} ({id})", "applies" if outcome.applies else "does not apply", outcome.says]
        for id, title, outcome in theorems.outcomes()
    ]
    evidence.table(["Theorem", "Here", "What it gives, or why not"], rows)
    for id, why in evidence.run.inapplicable.items():
        evidence.finding(f"{id} does not apply, and is not checked. {why}")

    assert W.data.min() >= 0
    evidence.below("The largest error of a row sum", abs(W.sum(axis=1) - 1).max(), 1e-9)
    start = (random.random(len(network)) + theorems.groups % 2 * 3) / (
        1 + 3 * theorems.groups.any()
    )
    states = model.trajectory(W, start, TIMES)
    evidence.below("The distance outside the cube", excess(abs(states - 0.5), 0.5), NOISE)
    caption = f"Up to {DRAWN} nodes from a random start, and the range of all nodes in grey."
    with evidence.figure("trajectories", caption, (6, 3.4)) as figure:
        ax = figure.subplots()
        ax.fill_between(TIMES, states.min(axis=1), states.max(axis=1), color="0.92")
        ax.plot(TIMES, states[:, random.permutation(len(network))[:DRAWN]], "C0", linewidth=0.7)
        ax.set(xlabel="time", ylabel="activity", ylim=(-0.02, 1.02))


@claim(
    "thm-2.2/network",
    "numerical",
    scope=SCOPE,
    says="From both corners and a random start, the distance to the equilibrium obeys the bound.",
)
def test_contraction(evidence, own_network):
    W, model, theorems, random = parts(own_network, evidence)
    (state,), n = theorems.spectral_ordering.values["equilibria"], own_network.nodes
    decay, curves = np.exp(-float(theorems.contraction.values["rate"]) * TIMES), []
    for start in (np.zeros(n), np.ones(n), random.random(n)):
        curves.append(abs(model.trajectory(W, start, TIMES) - float(state["x"])).max(axis=1))
    evidence.note(theorems.contraction.says)
    evidence.below("The excess over the bound", max(excess(c, c[0] * decay) for c in curves), NOISE)
    caption = "Three trajectories, and the bound for the one that starts furthest away."
    draw_bound(evidence, caption, "distance", curves, max(c[0] for c in curves) * decay)


@claim(
    "thm-3.2/network",
    "numerical",
    scope=SCOPE,
    says="At each homogeneous equilibrium, no perturbation outgrows the homogeneous one.",
)
def test_spectral_ordering(evidence, own_network):
    W, model, theorems, random = parts(own_network, evidence)
    values, ones = theorems.spectral_ordering.values, np.ones(own_network.nodes)
    evidence.note(theorems.spectral_ordering.says)
    for state in values["equilibria"]:
        x, rate = float(state["x"]) * ones, float(state["gain"]) - 1
        assert abs(model.velocity(W, x)).max() < NOISE and (rate < 0) == state["stable"]
        times, homogeneous = log_growth(model, W, x, ones)
        _, other = log_growth(model, W, x, random.choice([-1.0, 1.0], len(x)))
        assert abs(homogeneous - rate * times).max() < NOISE
        assert excess(other, homogeneous) < NOISE
    evidence.note(
        "In the linearised flow a homogeneous perturbation grows at the rate $a - 1$, and a random "
        f"one no faster, to within {NOISE:g}."
    )
    if not affordable(W):
        evidence.note("The network is too large for its eigenvalues to be computed.")
        return
    eigenvalues = spectrum(W)
    evidence.below("The spectral radius of $W$, minus 1,", abs(eigenvalues).max() - 1, 1e-9)
    evidence.below("The largest real part, minus 1,", eigenvalues.real.max() - 1, 1e-9)
    assert (abs(eigenvalues - 1) < 1e-9).sum() >= values["closed_classes"]
    evidence.note("Each closed class has an eigenvalue within 1e-09 of one.")
    caption = r"The eigenvalues $\lambda$ of $W$. Those of the Jacobian are $a \lambda - 1$."
    with evidence.figure("network", caption, (4, 3.8)) as figure:
        ax, circle = figure.subplots(), np.exp(2j * np.pi * np.linspace(0, 1, 200))
        points = np.unique(eigenvalues.round(3))
        ax.plot(circle.real, circle.imag, color="0.8")
        ax.plot(points.real, points.imag, ".")
        ax.set(xlabel="real part", ylabel="imaginary part", aspect="equal")


@claim(
    "ext-sharp-lift/network",
    "numerical",
    scope=SCOPE,
    says="Along a trajectory of the quotient, its Jacobian and the lifted one grow alike.",
)
def test_sharp_lift(evidence, own_network):
    W, model, _, random = parts(own_network, evidence)
    B, labels = own_network.quotient, own_network.labels
    states = model.trajectory(B, random.random(own_network.blocks), np.array([0, 40]))
    gaps, dense = [], affordable(W) and affordable(B)
    for y in states:
        pair = (B, y), (W, y[labels])
        small, large = (log_growth(model, A, x, np.ones(len(x)))[1] for A, x in pair)
        assert abs(small - large).max() < NOISE
        if dense:
            small, large = (spectrum(model.jacobian(A, x)).real.max() for A, x in pair)
            gaps.append(abs(small - large) / (1 + abs(small)))
    evidence.note(
        "At a random block-constant state, and at the state that it reaches by time 40, the two "
        f"linearised flows have the same norm, to within {NOISE:g}."
    )
    if dense:
        evidence.below("The relative gap between the largest real parts", max(gaps), NOISE)
    else:
        evidence.note("The network is too large for its eigenvalues to be computed.")


def labellings(groups, random):
    """Whether each node is high: every choice for up to three groups, or else some mixed ones."""
    m, most = groups.max() + 1, 8 if len(groups) <= LARGE else 2
    if 2 ** min(m, 4) <= most:
        return [np.array(choice)[groups] for choice in product([False, True], repeat=m)]
    mixed = [random.permutation(m) < random.integers(1, m) for _ in range(most)]
    return [choice[groups] for choice in np.unique(mixed, axis=0)]


@claim(
    "ext-uniform-multistability/network",
    "numerical",
    scope=SCOPE + ", up to 8 labellings",
    says="The trajectories from the two extreme corners of a box stay in it, and close in on each "
    "other at the promised rate.",
)
def test_multistability(evidence, own_network):
    W, model, theorems, random = parts(own_network, evidence)
    q, gaps, outside = float(theorems.multistability.values["q"]), [], 0
    for is_high in labellings(theorems.groups, random):
        corners = theorems.boxes.corners(is_high)
        lower, upper = (model.trajectory(W, corner, TIMES) for corner in corners)
        outside = max(outside, excess(corners[0], lower), excess(upper, corners[1]))
        assert max(model.gains(W, x).max() for x in (*corners, lower[-1], upper[-1])) < q + NOISE
        gaps.append(abs(upper - lower).max(axis=1))
    decay = np.exp(-(1 - q) * TIMES)
    evidence.note(f"{theorems.multistability.says} Labellings tried: {len(gaps)}.")
    evidence.below("The distance outside a box", outside, NOISE)
    evidence.below("The excess over the bound", max(excess(g, g[0] * decay) for g in gaps), NOISE)
    caption = "The flow keeps order, so all trajectories in a box lie between those of two corners."
    draw_bound(evidence, caption, "gap between the corners", gaps, max(g[0] for g in gaps) * decay)


def regions(theorems, random):
    """The gain, the bound and the corners of each region to try. Inner boxes come last."""
    values, n = theorems.error_bound.values, len(theorems.groups)
    if theorems.boxes is None:
        return [(float(values["q"]), fading_bound, np.zeros(n), np.ones(n))]
    nested = [(values["q"], theorems.boxes)]
    if inner := values.get("inner"):
        a, b = (
            max(float(inner["a"]), theorems.boxes.low),
            min(float(inner["b"]), theorems.boxes.high),
        )
        nested.append((inner["q"], replace(theorems.boxes, a=a, b=b)))
    choices = labellings(theorems.groups, random)
    return [(float(q), error_bound, *boxes.corners(c)) for q, boxes in nested for c in choices]


@claim(
    "ext-error-bound/network",
    "numerical",
    scope=SCOPE,
    says="The network stays within the bound of its least-squares quotient.",
)
def test_error_bound(evidence, own_network):
    W, model, theorems, random = parts(own_network, evidence)
    d, labels = float(theorems.error_bound.values["defect"]), theorems.blocks
    first, worst, curves = np.unique(labels, return_index=True)[1], 0, {}
    for q, bound, lower, upper in regions(theorems, random):
        y = np.where(random.permutation(len(first)) % 2, lower[first], upper[first])
        for x in (y[labels], lower + random.random(len(labels)) * (upper - lower)):
            error = errors(model, W, labels, x, y, TIMES)
            worst = max(worst, excess(error, bound(q, d, error[0], TIMES)))
            curves.setdefault(q, []).append(error)
    evidence.note(theorems.error_bound.says)
    evidence.below(
        f"The excess over the bound, from {sum(map(len, curves.values()))} starts", worst, NOISE
    )
    shown = curves[q][::2] if d > NOISE else curves[q][1::2]
    caption = (
        f"From starts that are {'' if d > NOISE else 'not '}constant on blocks, with $q = {q:.6g}$."
    )
    start = max(curve[0] for curve in shown)
    draw_bound(evidence, caption, r"$\| x - Hy \|$", shown, bound(q, d, start, TIMES))


def draw_states(evidence, own_network):
    """The states on a drawing of the network, if it is small, and node by node."""
    W, states = own_network.network.W, own_network.states[:PANELS]
    if own_network.nodes <= LAID_OUT:
        graph = nx.from_scipy_sparse_array((W + W.T > 0).astype(float))
        points = np.array(list(nx.spring_layout(graph, seed=0, iterations=200).values()))
        caption = f"The first {len(states)} of the states. A darker node is more active."
        with evidence.figure("drawn", caption, (7, 3 * -(-len(states) // 2))) as figure:
            for k, state in enumerate(states):
                ax = figure.add_subplot(-(-len(states) // 2), 2, k + 1)
                ax.add_collection(
                    LineCollection(points[np.array(graph.edges)], colors="0.8", lw=0.4)
                )
                size = np.clip(4000 / len(points), 10, 120)
                dots = ax.scatter(*points.T, size, state.activities, cmap="Greys", vmin=0, vmax=1)
                dots.set(edgecolor="black", linewidth=0.4, zorder=2)
                ax.set_title(f"{k + 1}: {state.kind}")
                ax.set_axis_off()
            figure.colorbar(dots, ax=figure.axes, label="activity", shrink=0.6)
    with evidence.figure("states", "Every node in every state.", (7, 3.8)) as figure:
        own_network.plot(figure.subplots())


@claim(
    "network/states",
    "numerical",
    scope=SCOPE + f", up to {PANELS} states",
    says="A trajectory from a certified state stays there, and those from either side of it close "
    "in on it.",
)
def test_states(evidence, own_network):
    W, model, _, _ = parts(own_network, evidence)
    evidence.note(quote(own_network.search.says))
    names = own_network.search.names[:PANELS]
    evidence.table(
        ["State", "Kind", *map(quote, names)],
        [
            [k, s.kind, *islice(s.digits(6), len(names))]
            for k, s in enumerate(own_network.states, 1)
        ],
    )
    certified = [state.activities for state in own_network.states if state.certified]
    assert all(abs(x - y).max() > 0 for x, y in combinations(certified, 2))
    drift = 0
    for x in certified[: PANELS if own_network.nodes <= LARGE else 1]:
        drift = max(drift, abs(model.trajectory(W, x, TIMES[::12]) - x).max())
        v = lgmres(-model.jacobian(W, x), np.ones(len(x)), rtol=0, atol=0.1)[0]
        step = min(NOISE * 10, 0.01 / v.max()) * v / v.max()
        assert (step > 0).all()
        for side in (step, -step):
            end = model.trajectory(W, x + side, TIMES[-1:])[0]
            assert (abs(end - x) < step + NOISE / 1000).all()
    evidence.below(
        f"The drift from the certified states that were tried, of {len(certified)}", drift, NOISE
    )
    if own_network.states:
        draw_states(evidence, own_network)


@claim(
    "ext-synchronisation/network",
    "numerical",
    scope=SCOPE,
    says="Along trajectories, the closed class is no more unequal than its speed allows, and every "
    "limit that was found is homogeneous.",
)
def test_synchronisation(evidence, own_network):
    W, model, theorems, random = parts(own_network, evidence)
    evidence.note(theorems.synchronisation.says)
    assert not any(state.heterogeneous for state in own_network.states)
    values = theorems.synchronisation.values
    q, lambda_2 = float(values["q"] or 0), values["lambda_2"]
    start = np.where(own_network.search.labels % 2, 0.75, 0) + random.random(W.shape[0]) / 4
    times = TIMES * (10 if own_network.nodes <= LARGE else 3)
    states = model.trajectory(W, start, times)
    spans = np.ptp(states, axis=1)
    if q <= 1:
        bound = spans[0] * np.exp((q - 1) * times)
        evidence.below("The excess of the span over its bound", excess(spans, bound), NOISE)
        draw_decay(evidence, "span", times, spans, bound)
        return
    found = mixing(W)
    speeds = np.array([model.velocity(W, x) for x in states])
    spread, speed = (
        deviation(x[:, found.closed], found.roots**2) for x in (states + speeds, speeds)
    )
    bound = q * speed / (1 - q * float(lambda_2))
    evidence.note(
        r"Away from an equilibrium the proof gives $\sigma(F(z)) \le q \sigma(\dot x) / (1 - q "
        r"\lambda_2)$, with $q = \beta L_f$, for the standard deviation under $\pi$."
    )
    evidence.below("The excess over that bound", excess(spread, bound), NOISE)
    draw_decay(evidence, r"$\sigma(F(z))$", times, spread, bound)


def draw_decay(evidence, label, times, curve, bound):
    caption = f"From an unequal start. Values below {NOISE:g} are drawn at that level."
    with evidence.figure("network", caption, (6, 3.4)) as figure:
        ax = figure.subplots()
        ax.semilogy(times, curve.clip(NOISE), label="computed")
        ax.semilogy(times, bound.clip(NOISE), "--", label="bound")
        ax.set(xlabel="time", ylabel=label)
        ax.legend()


def deviation(states, weights):
    return np.sqrt((states - (states @ weights)[:, None]) ** 2 @ weights)


def sweep(model, duration, sign):
    """A stimulus that leaves its own value, passes every fold on one side, and returns."""
    beyond = sign * (np.array(fold_stimuli(model.law, model.beta)) / model.alpha - model.u)
    margin = (model.beta or 1) / model.alpha * (0.02 if len(beyond) else 0.5)
    reach = sign * (1.2 * beyond.max(initial=0) + margin)
    return lambda t: model.u + reach * np.sin(np.pi * t / duration) ** 2


def draw_sweep(axes, times, stimulus, lower, least, most, upper):
    axes[0].plot(times, stimulus(times), "black")
    for a, ax in enumerate(axes[1:]):
        ax.fill_between(times, lower[:, a], upper[:, a], color="0.85", label="envelope")
        ax.plot(times, most[:, a], "C0", label="highest node")
        ax.plot(times, least[:, a], "C1--", label="lowest node")
    axes[-1].set_xlabel("time")


@claim(
    "ext-envelope/network",
    "numerical",
    scope=SCOPE + ", two sweeps of the stimulus",
    says="Round a sweep through any folds, every node stays between the two systems of its block.",
)
def test_envelope(evidence, own_network):
    W, model, _, _ = parts(own_network, evidence)
    labels, names = own_network.search.labels, own_network.search.names[:PANELS]
    times, worst = np.linspace(0, 250 if own_network.nodes <= LARGE else 80, 101), 0
    equal = [x.activities[0] for x in own_network.states if not x.heterogeneous]
    low, high = (min(equal), max(equal)) if len(equal) > 1 else (0, 1)
    caption = (
        "Every second block starts high. The stimulus rises and returns, or falls and returns."
    )
    with evidence.figure("network", caption, (8, 1.6 + 1.3 * len(names))) as figure:
        grid = figure.subplots(1 + len(names), 2, sharex=True, sharey="row")
        for sign, axes in zip((1, -1), grid.T, strict=True):
            start, stimulus = np.where(labels % 2, high, low), sweep(model, times[-1], sign)
            lower, states, upper = enclosed_trajectory(model, W, labels, start, times, stimulus)
            least, most = (end.T for end in hull(labels, states.T))
            worst = max(worst, excess(lower, least), excess(most, upper))
            draw_sweep(axes, times, stimulus, lower, least, most, upper)
        for ax, name in zip(grid[:, 0], ["stimulus", *names], strict=True):
            ax.set_ylabel(printable(name, 14), parse_math=False)
        figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    evidence.below("The distance outside the envelope", worst, NOISE)


@claim(
    "ext-envelope/network-limits",
    "numerical",
    scope=SCOPE + f", with trajectories for the cube and up to {PANELS} boxes",
    says="On the cube, and on each box between certified limits of the two systems, the field "
    "points inward at the two extreme corners. Trajectories from there stay inside.",
)
def test_envelope_limits(evidence, own_network):
    W, model, theorems, _ = parts(own_network, evidence)
    evidence.note(quote(theorems.envelope.says))
    limits = [x for x in theorems.envelope.values["limits"] if x["certified"]]
    keys, escape, labels = ("lower", "quotient", "upper"), 0, theorems.blocks
    boxes = [np.array([[0.0], [1.0]]).repeat(len(labels), axis=1)]
    boxes += [np.array([[*x[k].values()] for k in keys[::2]], float)[:, labels] for x in limits]
    for lower, upper in boxes:  # a printed end is within NOISE of the one that was certified
        for corner, inward in ((lower, 1), (upper, -1)):
            gain = max(model.gains(W, corner + shift).max() for shift in (-NOISE, 0, NOISE))
            assert (inward * model.velocity(W, corner) > -2 * NOISE * (1 + gain)).all()
    wide = [box for box in boxes if (box[1] - box[0]).max() > 10 * NOISE]
    tried = wide[: 1 + (PANELS if own_network.nodes <= LARGE else 1)]
    for lower, upper in tried:
        inset = np.minimum(NOISE, (upper - lower) / 2)
        for start in (lower + inset, upper - inset):
            states = model.trajectory(W, start, TIMES[::4])
            escape = max(escape, excess(lower, states), excess(states, upper))
    evidence.note(f"Certified boxes: {len(limits)}, of which {len(tried) - 1} had trajectories.")
    evidence.below("The distance outside a box, whose ends are rounded", escape, 10 * NOISE)
    rows = [
        [
            quote(", ".join(x["high"][:PANELS]) or "none"),
            quote(name),
            *(f"{x[k][name]:f}" for k in keys),
        ]
        for x in limits[:8]
        for name in list(x["lower"])[:PANELS]
    ]
    if rows:
        evidence.table(
            ["High at the start", "Block", "Lower limit", "Quotient", "Upper limit"], rows
        )
