"""Choose starts for a network's flow, and collect its limits. certify/ then proves them stable."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from thresholdnet.errors import NoResult
from thresholdnet.model.classes import classes
from thresholdnet.model.equation import Model
from thresholdnet.model.graph import Network, Partition
from thresholdnet.networks import exploration, labellings
from thresholdnet.networks.exploration import Exploration
from thresholdnet.networks.mixing import slow_vectors
from thresholdnet.networks.relaxation import Limit

FEW_GROUPS = 12  # the most groups that stand in for the blocks of a user who has none

Slow = tuple[np.ndarray, str]


@dataclass(frozen=True, eq=False)
class Plan:
    """The unequal labellings of the nodes, and the blocks to report on."""

    labellings: np.ndarray
    blocks: Partition
    legend: str = ""  # what the blocks are, unless they are the user's


@dataclass(frozen=True, eq=False)
class Search:
    """The limits that were reached, and the blocks by which to report them."""

    limits: list[Limit]
    blocks: Partition
    legend: str  # what the blocks are, unless they are the user's
    every_labelling: bool  # whether the starts hold every labelling of the user's blocks
    failure: str  # why there are no slow eigenvectors, if there are none
    starts: int
    unconverged: int
    growing: bool | None  # whether more starts may find more; None if no start can be unequal


def search(
    network: Network,
    model: Model,
    levels: Sequence[float],
    blocks: Partition | None,
    groups: np.ndarray,
    starts: int | None,
    explore: bool,
) -> Search:
    """Search for limits, from starts that have every node at one of the `levels`.

    The search runs first as if there were no `blocks`, so that they can only add states. `groups`
    are weakly coupled. It goes beyond the first labellings only if `explore` is set.
    """
    first = labellings.allowance(len(network))
    pairs = sorted(combinations(levels, 2), key=lambda pair: pair[0] - pair[1])[:3]
    most = (starts or exploration.allowance(network.W)) if explore and pairs else 0
    found, slow = Exploration(model, network.W, pairs), _slow(network)

    plan = _of_modes(network, groups, first, slow)
    equal = [np.full(len(network), x) for x in levels]
    found.relax([*equal, *found.labelled(plan.labellings)], starts)
    found.go_on(found.smooth_labellings, most)
    every = False
    if blocks:
        plan, spent = _of_blocks(blocks, first, slow), found.starts
        found.relax(found.labelled(plan.labellings), starts)
        if not labellings.is_exhaustive(len(blocks.names), first):
            draw = labellings.drawing(len(blocks.names))
            found.go_on(lambda count: draw(count)[:, blocks.labels], spent + most)
        elif starts is None or starts >= len(pairs) * len(plan.labellings):
            every = bool(pairs)
    return Search(
        [*found.limits.values()],
        plan.blocks,
        plan.legend,
        every,
        slow[1],
        found.starts,
        found.unconverged,
        not found.settled if pairs else None,
    )


def _slow(network: Network) -> Slow:
    """Return the slow eigenvectors, or no vectors and the reason."""
    try:
        return slow_vectors(network.W), ""
    except NoResult as failure:
        return np.zeros((0, len(network))), str(failure)


def _of_blocks(blocks: Partition, most: int, slow: Slow) -> Plan:
    m = len(blocks.names)
    rows = labellings.of_blocks(m, most)
    if not labellings.is_exhaustive(m, most):
        vectors, _ = slow
        cuts = labellings.of_vectors(vectors, most // 2)
        votes = [np.bincount(blocks.labels, cut - 0.5) > 0 for cut in cuts]
        rows = labellings.distinct(np.array([*votes, *rows]), most - 2)
    return Plan(rows[:, blocks.labels], blocks)


def _of_modes(network: Network, groups: np.ndarray, most: int, slow: Slow) -> Plan:
    """Plan labellings that cut the largest class by its eigenvectors. Other classes, and groups,
    are labelled whole."""
    n, (vectors, _) = len(network), slow
    pieces = np.unique(classes(network.W) + n * groups.astype(np.int64), return_inverse=True)[1]
    whole = labellings.of_blocks(int(pieces.max()) + 1, most // 2 if len(vectors) else most)
    cuts = list(labellings.of_vectors(vectors, most))
    rows = np.array([*whole[:, pieces], *cuts], dtype=bool).reshape(-1, n)
    return Plan(labellings.distinct(rows, most - 2), *_sides(vectors, groups, pieces))


def _sides(vectors: np.ndarray, groups: np.ndarray, pieces: np.ndarray) -> tuple[Partition, str]:
    """Choose blocks if the user gave none: a few groups, or the slowest eigenvector's signs."""
    few = groups if groups.any() or len(vectors) else pieces
    if 0 < few.max() < FEW_GROUPS:
        legend = f"The groups are {'weakly coupled' if groups.any() else 'strongly connected'}. "
        return Partition(few, tuple(f"group {a}" for a in range(few.max() + 1))), legend
    if not len(vectors):
        return Partition(0 * groups, ("all",)), ""
    sides = np.where(vectors.any(axis=0), vectors[0] <= 0, 2)
    present, labels = np.unique(sides, return_inverse=True)
    where = " of the largest class" if 2 in present else ""
    legend = f"The sides are the signs of the slowest eigenvector{where}. "
    return Partition(labels, tuple(("side A", "side B", "rest")[k] for k in present)), legend
