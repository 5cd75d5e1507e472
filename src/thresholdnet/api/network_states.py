"""Find a network's stable states from labellings, and certify each."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from thresholdnet.certify.outward import shares
from thresholdnet.certify.regime import Regime, regime
from thresholdnet.certify.response import Response
from thresholdnet.certify.states import Enclosure, stable_state
from thresholdnet.display.lines import SHOWN_BLOCKS
from thresholdnet.display.setting import Setting
from thresholdnet.display.states import NetworkState, StateSearch
from thresholdnet.errors import NoResult
from thresholdnet.model import labellings
from thresholdnet.model.graph import Network
from thresholdnet.model.mixing import slow_vectors
from thresholdnet.model.relaxation import Limit, relax
from thresholdnet.model.spectra import classes, largest_class
from thresholdnet.precision import serial
from thresholdnet.readers import Partition
from thresholdnet.wording import counted

SEEDED = f"with seed {labellings.SEED}"
VAGUE = 1e-5  # limits without a certificate count as one if they are this close


@dataclass(frozen=True, eq=False)
class Plan:
    """The unequal labellings of the nodes, where they come from, and the blocks to report on."""

    labellings: np.ndarray
    source: str
    blocks: Partition
    legend: str = ""  # what the blocks are, unless they are the user's


@serial()
def network_states(
    network: Network, blocks: Partition | None, setting: Setting
) -> tuple[NetworkState, ...]:
    """The distinct limits from labellings of the blocks, or from the slow eigenvectors."""
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        g = Response(scalar.law, scalar.beta, scalar.stimulus)
        return search(network, blocks, np.zeros(len(network), dtype=int), setting, scalar, g).states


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
) -> StateSearch:
    """`groups` are weakly coupled, and stand in for blocks if none are given. `synchronised` means
    that every equilibrium is proved to be homogeneous."""
    values, most = levels(scalar), labellings.allowance(len(network))
    plan = _of_blocks(network, blocks, most) if blocks else _of_modes(network, groups, most)
    pairs = sorted(combinations(values, 2), key=lambda pair: pair[0] - pair[1])
    starts = [np.full(len(network), x) for x in values]
    starts += [np.where(row, high, low) for low, high in pairs[:3] for row in plan.labellings]
    limits = relax(setting.centred, network.W, np.array(starts), leave=True)
    core = largest_class(network.W)
    states, dividing = _distinct(network, g, list(filter(None, limits)), plan.blocks, core)
    failed = limits.count(None)
    source = plan.source if pairs else "the one stable scalar state"
    says = f"{plan.legend}From {counted(len(starts), 'start')}: {source}."
    says += f" {failed:,} of them did not converge." * bool(failed)
    equal = sum(state.certified and not state.heterogeneous for state in states)
    only_equal = synchronised or len(scalar.states) == 1
    if only_equal and scalar.complete and equal == len(scalar.stable):
        says += " There is no other linearly stable state."
    else:
        says += " Other stable states may exist, so the count is a lower bound."
    labels, names = plan.blocks.labels, plan.blocks.names
    return StateSearch(states, labels, names, len(starts), failed, says, int(core.sum()), dividing)


def _slow(network: Network) -> tuple[np.ndarray, str]:
    """The slow eigenvectors, or none and what to say."""
    try:
        return slow_vectors(network.W), ""
    except NoResult as failure:
        return np.zeros((0, len(network))), f" (no slow eigenvectors: {failure})"


def _of_blocks(network: Network, blocks: Partition, most: int) -> Plan:
    m = len(blocks.names)
    rows, source = labellings.of_blocks(m, most), "every low and high labelling of your blocks"
    if not labellings.is_exhaustive(m, most):
        vectors, failure = _slow(network)
        cuts = labellings.of_vectors(vectors, most // 2)
        votes = [np.bincount(blocks.labels, cut - 0.5) > 0 for cut in cuts]
        rows = labellings.distinct(np.array([*votes, *rows]), most - 2)
        source = f"{len(rows) + 2} of the 2^{m} labellings of your blocks, {SEEDED}{failure}"
    return Plan(rows[:, blocks.labels], source, blocks)


def _of_modes(network: Network, groups: np.ndarray, most: int) -> Plan:
    """Eigenvectors divide the largest class. Other classes, and groups, are labelled whole."""
    n, sources, (vectors, failure) = len(network), ["the equal states"], _slow(network)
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
    W, kept = shares(network), list[tuple[Enclosure, NetworkState]]()
    proofs = [None if x.v is None else stable_state(W, g, x.x, x.v) for x in limits]
    for limit, proof in sorted(zip(limits, proofs, strict=True), key=lambda pair: not pair[1]):
        box = proof or Enclosure(limit.x - VAGUE, limit.x + VAGUE)
        if all(box.apart(other) for other, _ in kept):
            kept.append((box, _state(limit.x.clip(0, 1), box, bool(proof), blocks)))
    divides = {
        state: state.certified and Enclosure(box.lower[core], box.upper[core]).unequal
        for box, state in kept
    }
    states = sorted(divides, key=lambda state: (not divides[state], _place(state)))
    return tuple(states), sum(divides.values())


def _state(x: np.ndarray, box: Enclosure, certified: bool, blocks: Partition) -> NetworkState:
    x.setflags(write=False)
    means = np.bincount(blocks.labels, x) / np.bincount(blocks.labels)
    named = dict(zip(blocks.names, means.tolist(), strict=True))
    return NetworkState(x, named, box.unequal, box.means(blocks.labels) if certified else None)


def _place(state: NetworkState) -> tuple[bool, bool, list[float]]:
    means = np.round(list(state.means.values()), 8).tolist()
    return not state.heterogeneous, not state.certified, means
