"""The coarsest equitable partition that refines a given one, in exact arithmetic.

A partition is equitable when the nodes of each block take equal shares of their input from each
block. Blocks are split by the share that their nodes take from a *splitter* block. When a block
splits, its largest part need not serve as a splitter: the share from it is the share from the
whole less that from the other parts. So a node is in a splitter O(log n) times, and the work is
O(m log n) operations on integers (Hopcroft's smaller-half rule).
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from math import gcd

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import Labels
from thresholdnet.networks.presplit import presplit

Share = tuple[int, int]  # a fraction in lowest terms
Groups = dict[Share, list[int]]  # nodes of one block, by their share from a splitter
Merge = Callable[[Groups], Groups]

NOTHING: Share = (0, 1)


def refine(
    network: Network, labels: Labels | None = None, tolerance: Fraction | int = 0
) -> np.ndarray:
    """Return the coarsest equitable refinement of `labels`, numbered by the blocks' first nodes.

    One block is always equitable, so the default start is the number of distinct in-neighbours.

    With a tolerance, the shares that two nodes of a block take from any block differ by at most
    that much. Closeness is not transitive, so such a partition need not be the only coarsest one.
    """
    start = _numbered(network.in_degrees if labels is None else np.asarray(labels))
    if start.shape != (len(network),):
        raise InputError(f"the partition must have one label for each of {len(network):,} nodes")
    if tolerance < 0:
        raise InputError("the tolerance is negative")
    if tolerance:
        return _refine_within(network, start, Fraction(tolerance))
    start, done = presplit(network, start)
    if done:
        return _numbered(start)
    blocks = _Blocks(network, start)
    # Every node takes the share 1 from the whole network, so here too the largest can be left out.
    blocks.settle(sorted(range(len(blocks.members)), key=lambda a: -len(blocks.members[a]))[1:])
    return _numbered(np.array(blocks.label))


def _numbered(values: np.ndarray) -> np.ndarray:
    """Number the distinct values 0, 1, ... in order of appearance."""
    _, first, inverse = np.unique(values, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


class _Blocks:
    """A partition in the course of refinement."""

    def __init__(self, network: Network, labels: np.ndarray) -> None:
        self.label: list[int] = labels.tolist()
        self.members: list[set[int]] = [set() for _ in range(labels.max() + 1)]
        for node, block in enumerate(self.label):
            self.members[block].add(node)
        # The arcs by sender. Those into a node that is alone in its block can split nothing.
        receivers, senders = network.receivers, network.W.indices
        arcs = np.flatnonzero(np.bincount(labels)[labels[receivers]] > 1)
        arcs = arcs[np.argsort(senders[arcs])]
        self.starts: list[int] = np.searchsorted(senders[arcs], np.arange(len(labels) + 1)).tolist()
        self.receivers: list[int] = receivers[arcs].tolist()
        self.weights: list[int] = network.weights[arcs].tolist()
        self.totals: list[int] = network.totals.tolist()

    def settle(self, splitters: Iterable[int], merge: Merge | None = None) -> None:
        """Split by each of `splitters`, and by every new block, until none is waiting."""
        waiting = list(splitters)
        while waiting:
            known = len(self.members)
            for block, groups in self._shares_from(waiting.pop()).items():
                if len(self.members[block]) > sum(map(len, groups.values())):
                    groups[NOTHING] = []  # stands for the nodes that the splitter does not reach
                if len(groups) > 1:
                    self._split(block, merge(groups) if merge else groups)
            waiting.extend(range(known, len(self.members)))

    def _shares_from(self, splitter: int) -> dict[int, Groups]:
        taken: dict[int, int] = defaultdict(int)
        starts, receivers, weights = self.starts, self.receivers, self.weights
        for sender in self.members[splitter]:
            for k in range(starts[sender], starts[sender + 1]):
                taken[receivers[k]] += weights[k]
        reached: dict[int, Groups] = defaultdict(dict)
        for node, weight in taken.items():
            if len(self.members[block := self.label[node]]) > 1:
                common = gcd(weight, total := self.totals[node])
                reached[block].setdefault((weight // common, total // common), []).append(node)
        return reached

    def _split(self, block: int, groups: Groups) -> None:
        """Split a block. Its largest part keeps its number, so only the nodes reached cost time."""
        parts = [set(nodes) for share, nodes in groups.items() if share != NOTHING]
        rest = self.members[block]
        rest.difference_update(*parts)
        parts += [rest] if rest else []
        parts.sort(key=len)
        self.members[block] = parts.pop()
        for part in parts:
            for node in part:
                self.label[node] = len(self.members)
            self.members.append(part)


def _refine_within(network: Network, labels: np.ndarray, tolerance: Fraction) -> np.ndarray:
    """Split at gaps wider than the tolerance, and only then cut up chains of small steps.

    Errors add up in a difference of shares, so the smaller-half rule is no guarantee here. Each
    stage ends with a pass over all blocks that splits nothing.
    """
    blocks = _Blocks(network, labels)
    for chains in (True, False):
        count = 0
        while count < len(blocks.members):
            count = len(blocks.members)
            blocks.settle(range(count), partial(_merged, tolerance=tolerance, chains=chains))
    return _numbered(np.array(blocks.label))


def _merged(groups: Groups, tolerance: Fraction, chains: bool) -> Groups:
    """Merge groups with close shares. A share joins the group below if it is within the tolerance
    of that group's last share (with `chains`) or first share (without)."""
    merged: Groups = {}
    lowest, anchor = NOTHING, None
    for value, share in sorted((Fraction(*share), share) for share in groups):
        if anchor is None or value - anchor > tolerance:
            lowest, anchor = share, value
        elif chains:
            anchor = value
        merged.setdefault(lowest, []).extend(groups[share])
    return merged
