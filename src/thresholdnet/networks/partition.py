"""A network's coarsest equitable partition, and whether the user's own is equitable. Both exact."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from thresholdnet.model.graph import Network, Partition
from thresholdnet.networks.refine import refine


@dataclass(frozen=True, eq=False)
class Partitions:
    """The partition `found`, which refines the `given` one and is equitable within `tolerance`."""

    found: np.ndarray
    tolerance: Fraction
    given: Partition | None = None
    given_is_equitable: bool = False


def partitions(network: Network, given: Partition | None, tolerance: Fraction) -> Partitions:
    """Find the coarsest equitable partition. `given` is equitable if refining splits no block."""
    if given is None:
        return Partitions(refine(network, None, tolerance), tolerance)
    exact = refine(network, given.labels)
    found = refine(network, given.labels, tolerance) if tolerance else exact
    return Partitions(found, tolerance, given, bool(exact.max() == given.labels.max()))
