"""The limits of a partition's envelope from each labelling, and the boxes that they span."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from thresholdnet.certify.networks.outward import shares
from thresholdnet.certify.networks.response import Response
from thresholdnet.certify.networks.states import is_invariant, stable_state
from thresholdnet.model.equation import Model
from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import quotient
from thresholdnet.networks import labellings
from thresholdnet.networks.envelope import envelope, hull
from thresholdnet.networks.relaxation import Limit, relax

MARGIN = 1e-10  # each system is pushed outward by this, so that its limit is a strict barrier
ENTRIES = 20_000  # the most blocks times labellings
UNEQUAL = 1e-7  # blocks whose limits differ by less count as equal


@dataclass(frozen=True, eq=False)
class Limits:
    """The limits of the lower system, the quotient and the upper system from the labelling `high`.

    `certified` means that the network is proved never to leave a box within the outer two.
    If the partition is `exact`, the three systems are one, and the outer two enclose its limit.
    """

    high: np.ndarray
    lower: np.ndarray
    quotient: np.ndarray
    upper: np.ndarray
    certified: bool
    exact: bool = False

    @property
    def distance(self) -> float:
        gaps = np.maximum(self.upper - self.quotient, self.quotient - self.lower)
        return 0.0 if self.exact else float(gaps.max())

    @property
    def mixed(self) -> bool:
        """Whether the quotient ends in an unequal state."""
        return bool(np.ptp(self.quotient) > UNEQUAL)

    @property
    def width(self) -> float:
        return float((self.upper - self.lower).max())


def envelope_limits(
    network: Network,
    labels: np.ndarray,
    equitable: bool,
    model: Model,
    g: Response,
    levels: list[float],
) -> list[Limits | None]:
    """Return the Limits from each labelling, or None where a system reached no limit."""
    m = int(labels.max()) + 1
    most = min(labellings.allowance(len(network)), max(ENTRIES // m, 4))
    mixed = list(labellings.of_blocks(m, most)) if len(levels) > 1 else []
    rows = np.array([[False] * m, *mixed, [True] * m] if len(levels) > 1 else [[False] * m])
    starts = np.where(rows, levels[-1], levels[0])
    W, middle = shares(network), relax(model, quotient(network.W, labels), starts)
    if equitable:
        pairs = zip(rows, middle, strict=True)
        return [_exact(W, g, labels, row, y) if y else None for row, y in pairs]
    lower, upper = envelope(network.W, labels)
    ends = relax(model, lower, starts, -MARGIN), relax(model, upper, starts, MARGIN)
    return [
        Limits(row, low.x, y.x, high.x, is_invariant(W, g, low.x[labels], high.x[labels]))
        if low and y and high
        else None
        for row, y, low, high in zip(rows, middle, *ends, strict=True)
    ]


def _exact(
    W: sparse.csr_array, g: Response, labels: np.ndarray, high: np.ndarray, y: Limit
) -> Limits:
    """Return the Limits for an equitable partition, where both bounding systems are the quotient.
    The limit has a box only if its lift is proved stable."""
    box = None if y.v is None else stable_state(W, g, y.x[labels], y.v[labels])
    lower, upper = (hull(labels, box.lower)[0], hull(labels, box.upper)[1]) if box else (y.x, y.x)
    return Limits(high, lower, y.x, upper, certified=bool(box), exact=True)
