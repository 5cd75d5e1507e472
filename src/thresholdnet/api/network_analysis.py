"""Analyse a network that has been read: its partitions, and what the theorems give."""

from fractions import Fraction
from typing import TYPE_CHECKING

from thresholdnet.model.graph import Network
from thresholdnet.model.quotient import defect, quotient
from thresholdnet.networks.groups import outside
from thresholdnet.networks.refine import refine
from thresholdnet.readers import Partition
from thresholdnet.results.network import NetworkResult
from thresholdnet.results.partition import GivenPartition

if TYPE_CHECKING:
    from thresholdnet.model.setting import Setting

__all__ = ["NetworkResult", "analyse"]


def analyse(
    read: Network,
    blocks: Partition | None,
    slack: Fraction,
    setting: "Setting | None",
    starts: object = None,
) -> NetworkResult:
    result = _partitioned(read, blocks, slack)
    if setting is None:
        return result
    from thresholdnet.api.theorems import with_theorems  # SymPy loads only if there is a law

    return with_theorems(result, setting, starts)


def _partitioned(read: Network, blocks: Partition | None, slack: Fraction) -> NetworkResult:
    if blocks is None:
        return NetworkResult(read, refine(read, None, slack), None, slack)
    exact = refine(read, blocks.labels)
    given = _measured(read, blocks, equitable=bool(exact.max() == blocks.labels.max()))
    return NetworkResult(read, refine(read, blocks.labels, slack) if slack else exact, given, slack)


def _measured(read: Network, blocks: Partition, equitable: bool) -> GivenPartition:
    W, labels = read.W, blocks.labels
    distance = 0.0 if equitable else float(defect(W, labels))
    return GivenPartition(
        labels, blocks.names, equitable, distance, quotient(W, labels), outside(W, labels)
    )
