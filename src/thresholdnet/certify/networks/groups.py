"""Bounds on a network's coupling and defect, and the invariant boxes that they allow."""

from dataclasses import dataclass

import numpy as np
from flint import arb

from thresholdnet.certify.networks.boxes import box_gain, shrunk, threshold
from thresholdnet.certify.networks.outward import EPSILON, TINY
from thresholdnet.laws import Law
from thresholdnet.model.boxes import Boxes
from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import defect, outside


@dataclass(frozen=True, eq=False)
class Groups:
    """Groups of nodes that take at most `coupling` < eps_0 from other groups. So each labelling of
    the groups has one of the `boxes`, over which beta f is at most `gain`."""

    labels: np.ndarray
    coupling: arb
    boxes: Boxes[arb]
    gain: arb

    @property
    def count(self) -> int:
        return int(self.labels.max()) + 1


def weakly_coupled(law: Law, boxes: Boxes[arb], network: Network, labels: np.ndarray) -> Groups:
    """Check that these groups are weakly coupled. If that is not proved, all nodes form one."""
    coupling = coupling_ball(network, labels).upper()
    if not (labels.any() and coupling < threshold(boxes)):
        labels, coupling = 0 * labels, arb(0)
    return Groups(labels, coupling, boxes, box_gain(law, boxes, coupling))


def with_inner_boxes(law: Law, groups: Groups) -> Groups:
    """Return the same groups with smaller boxes, which keep further from the folds."""
    inner = shrunk(law, groups.boxes, groups.coupling)
    return Groups(groups.labels, groups.coupling, inner, box_gain(law, inner, groups.coupling))


def coupling_ball(network: Network, labels: np.ndarray) -> arb:
    """Enclose the most that a node takes from other blocks. The radius covers one row's sum."""
    most, terms = float(outside(network.W, labels).max()), int(np.diff(network.W.indptr).max())
    return arb(most, (terms + 4) * EPSILON * most + TINY)


def defect_bound(network: Network, labels: np.ndarray) -> arb:
    """Return an upper bound on the defect. It allows for rounding in sums of shares, each at most
    1, over the arcs and nodes of a block."""
    return arb(float(defect(network.W, labels))) + (network.arcs + len(network)) * 8 * EPSILON
