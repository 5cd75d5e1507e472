"""Find a network's stable states from labellings, and certify each."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from thresholdnet.certify.networks.outward import shares
from thresholdnet.certify.networks.regime import Regime, regime
from thresholdnet.certify.networks.response import Response
from thresholdnet.certify.networks.states import StateBox, stable_state
from thresholdnet.errors import NoResult
from thresholdnet.formula import integer
from thresholdnet.model.graph import Network
from thresholdnet.model.setting import Setting
from thresholdnet.networks import exploration, labellings
from thresholdnet.networks.exploration import Exploration
from thresholdnet.networks.mixing import slow_vectors
from thresholdnet.networks.relaxation import Limit
from thresholdnet.networks.spectra import classes, largest_class
from thresholdnet.precision import serial
from thresholdnet.readers import Partition
from thresholdnet.results.lines import SHOWN_BLOCKS
from thresholdnet.results.states import NetworkState, StateSearch
from thresholdnet.wording import counted

SEEDED = f"with seed {labellings.SEED}"
VAGUE = 1e-5  # limits without a certificate count as one if they are this close
MAX_STARTS = 1_000_000

Slow = tuple[np.ndarray, str]


@dataclass(frozen=True, eq=False)
class Plan:
    """The unequal labellings of the nodes, where they come from, and the blocks to report on."""

    labellings: np.ndarray
    source: str
    blocks: Partition
    legend: str = ""  # what the blocks are, unless they are the user's


@serial()
def network_states(
    network: Network, blocks: Partition | None, setting: Setting, starts: int | None = None
) -> tuple[NetworkState, ...]:
    """The distinct limits from labellings of the blocks, and from the slow eigenvectors. Only
    with `starts` does the search go on from there."""
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        g = Response(scalar.law, scalar.beta, scalar.stimulus)
        groups = np.zeros(len(network), dtype=int)
        return search(network, blocks, groups, setting, scalar, g, starts=starts or 0).states


def levels(scalar: Regime) -> list[float]:
    """The activities of low and high nodes: the stable scalar states, or else the cube's ends."""
    stable = [float(x) for x in scalar.stable]
    return stable if scalar.complete and stable else sorted({0.0, *stable, 1.0})


def search(
    network: Network,
    blocks: Partition | None,
    groups: np.ndarray,
    setting: Setting,
    scalar: Regime,
    g: Response,
    synchronised: bool = False,
    starts: int | None = None,
) -> StateSearch:
    """First as if there were no `blocks`, so that they can only add states.

    `groups` are weakly coupled. `synchronised` means that every equilibrium is proved to be
    homogeneous. With `starts` = 0, only the first labellings are tried.
    """
    values, first = levels(scalar), labellings.allowance(len(network))
    pairs = sorted(combinations(values, 2), key=lambda pair: pair[0] - pair[1])[:3]
    only_equal = synchronised or len(scalar.states) == 1
    most = 0 if not pairs or (only_equal and scalar.complete) else starts
    most = exploration.allowance(network.W) if most is None else most
    found, slow = Exploration(setting.centred, network.W, pairs), _slow(network)

    plan = _of_modes(network, groups, first, slow)
    equal = [np.full(len(network), x) for x in values]
    tried = found.relax([*equal, *found.labelled(plan.labellings)], starts or None)
    found.go_on(found.smooth_labellings, most)
    source = plan.source + ", then random cuts and combined states" * (found.starts > tried)
    if blocks:
        plan, spent = _of_blocks(blocks, first, slow), found.starts
        found.relax(found.labelled(plan.labellings), starts or None)
        if not labellings.is_exhaustive(len(blocks.names), first):
            draw = labellings.drawing(len(blocks.names))
            found.go_on(lambda count: draw(count)[:, blocks.labels], spent + most)
        source = f"{plan.source}, {source}"

    core = largest_class(network.W)
    states, dividing = _distinct(network, g, [*found.limits.values()], plan.blocks, core)
    source = source if pairs else "the one stable scalar state"
    says = f"{plan.legend}From {counted(found.starts, 'start')}: {source}."
    says += f" {found.unconverged:,} of them did not converge." * bool(found.unconverged)
    proved = sum(state.certified and not state.heterogeneous for state in states)
    if only_equal and scalar.complete and proved == len(scalar.stable):
        says += " There is no other linearly stable state."
    else:
        growth = "had stopped growing" if found.settled else "may grow with more --starts"
        says += f" The count {growth}." * bool(pairs)
        says += " Other stable states may exist, so the count is a lower bound."
    labels, names = plan.blocks.labels, plan.blocks.names
    tally = found.starts, found.unconverged
    return StateSearch(states, labels, names, *tally, says, int(core.sum()), dividing)


def read_starts(starts: object) -> int | None:
    return None if starts is None else integer(starts, "the number of starts", 1, MAX_STARTS)


def _slow(network: Network) -> Slow:
    """The slow eigenvectors, or none and what to say."""
    try:
        return slow_vectors(network.W), ""
    except NoResult as failure:
        return np.zeros((0, len(network))), f" (no slow eigenvectors: {failure})"


def _of_blocks(blocks: Partition, most: int, slow: Slow) -> Plan:
    m = len(blocks.names)
    rows, source = labellings.of_blocks(m, most), "every low and high labelling of your blocks"
    if not labellings.is_exhaustive(m, most):
        vectors, _ = slow
        cuts = labellings.of_vectors(vectors, most // 2)
        votes = [np.bincount(blocks.labels, cut - 0.5) > 0 for cut in cuts]
        rows = labellings.distinct(np.array([*votes, *rows]), most - 2)
        source = f"some of the 2^{m} labellings of your blocks"
    return Plan(rows[:, blocks.labels], source, blocks)


def _of_modes(network: Network, groups: np.ndarray, most: int, slow: Slow) -> Plan:
    """Eigenvectors divide the largest class. Other classes, and groups, are labelled whole."""
    n, sources, (vectors, failure) = len(network), ["the equal states"], slow
    pieces = np.unique(classes(network.W) + n * groups.astype(np.int64), return_inverse=True)[1]
    whole = labellings.of_blocks(int(pieces.max()) + 1, most // 2 if len(vectors) else most)
    cuts = list(labellings.of_vectors(vectors, most))
    rows = np.array([*whole[:, pieces], *cuts], dtype=bool).reshape(-1, n)
    sources += ["cuts of the slow eigenvectors"] * bool(cuts)
    sources += ["labellings of whole classes or groups"] * bool(len(whole))
    source = ", ".join(sources + [SEEDED] * bool(len(rows))) + failure
    return Plan(labellings.distinct(rows, most - 2), source, *_sides(vectors, groups, pieces))


def _sides(vectors: np.ndarray, groups: np.ndarray, pieces: np.ndarray) -> tuple[Partition, str]:
    """Blocks for a user who has none: a few groups, or the signs of the slowest eigenvector."""
    few = groups if groups.any() or len(vectors) else pieces
    if 0 < few.max() < SHOWN_BLOCKS:
        legend = f"The groups are {'weakly coupled' if groups.any() else 'strongly connected'}. "
        return Partition(few, tuple(f"group {a}" for a in range(few.max() + 1))), legend
    if not len(vectors):
        return Partition(0 * groups, ("all",)), ""
    sides = np.where(vectors.any(axis=0), vectors[0] <= 0, 2)
    present, labels = np.unique(sides, return_inverse=True)
    where = " of the largest class" * (2 in present)
    legend = f"The sides are the signs of the slowest eigenvector{where}. "
    return Partition(labels, tuple(("side A", "side B", "rest")[k] for k in present)), legend


def _distinct(
    network: Network, g: Response, limits: list[Limit], blocks: Partition, core: np.ndarray
) -> tuple[tuple[NetworkState, ...], int]:
    """The states, and how many are proved to divide the nodes of `core`. Those come first, and
    then the other unequal ones. Certified states have disjoint boxes."""
    W, kept = shares(network), list[tuple[StateBox, NetworkState]]()
    proofs = [None if x.v is None else stable_state(W, g, x.x, x.v) for x in limits]
    ends = np.empty((2, len(limits)))  # of the sum over each box, so that few need be compared
    for limit, proof in sorted(zip(limits, proofs, strict=True), key=lambda pair: not pair[1]):
        box = proof or StateBox(limit.x - VAGUE, limit.x + VAGUE)
        low, high = box.lower.sum() - 1e-6, box.upper.sum() + 1e-6
        near = np.flatnonzero((ends[0, : len(kept)] <= high) & (ends[1, : len(kept)] >= low))
        if all(box.apart(kept[k][0]) for k in near):
            ends[:, len(kept)] = low, high
            kept.append((box, _state(limit.x.clip(0, 1), box, bool(proof), blocks)))
    divides = {
        state: state.certified and StateBox(box.lower[core], box.upper[core]).unequal
        for box, state in kept
    }
    states = sorted(divides, key=lambda state: (not divides[state], _place(state)))
    return tuple(states), sum(divides.values())


def _state(x: np.ndarray, box: StateBox, certified: bool, blocks: Partition) -> NetworkState:
    x.setflags(write=False)
    means = np.bincount(blocks.labels, x) / np.bincount(blocks.labels)
    named = dict(zip(blocks.names, means.tolist(), strict=True))
    return NetworkState(x, named, box.unequal, box.means(blocks.labels) if certified else None)


def _place(state: NetworkState) -> tuple[bool, bool, list[float]]:
    means = np.round(list(state.means.values()), 8).tolist()
    return not state.heterogeneous, not state.certified, means
