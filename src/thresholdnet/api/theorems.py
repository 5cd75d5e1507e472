"""Try each theorem on one network in one setting."""

from dataclasses import dataclass, fields

import numpy as np
from flint import arb

from thresholdnet.certify.groups import Groups, defect_bound, weakly_coupled, with_inner_boxes
from thresholdnet.certify.regime import Regime, regime
from thresholdnet.display import outcomes
from thresholdnet.display.network import NetworkResult
from thresholdnet.display.setting import Setting
from thresholdnet.display.theorems import Outcome, Theorems
from thresholdnet.model.boxes import Boxes
from thresholdnet.model.graph import Network
from thresholdnet.precision import serial


@dataclass(frozen=True, eq=False)
class Blocks:
    """The partition whose quotient is compared with the network."""

    labels: np.ndarray
    name: str
    equitable: bool  # known exactly


@serial()
def theorems(result: NetworkResult, setting: Setting) -> Theorems:
    network, given = result.network, result.given_labels
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        boxes, gain = scalar.boxes(), scalar.global_gain()
        start = np.arange(len(network)) if given is None else given
        groups = weakly_coupled(scalar.law, boxes, network, start) if boxes else None
        blocks = _blocks(result, groups)
        return Theorems(
            setting,
            outcomes.contraction(scalar, gain),
            outcomes.spectral_ordering(network, scalar),
            outcomes.sharp_lift(not result.tolerance, scalar),
            outcomes.multistability(network, given, groups)
            if groups
            else outcomes.no_boxes(scalar),
            _error_bound(network, blocks, groups, scalar, gain),
            blocks.labels,
            groups.labels if groups else np.zeros(len(network), dtype=int),
            boxes and Boxes(*(float(getattr(boxes, f.name)) for f in fields(boxes))),
        )


def _blocks(result: NetworkResult, groups: Groups | None) -> Blocks:
    if result.given:
        return Blocks(result.given.labels, "your partition", result.given.equitable)
    if groups and groups.count > 1:
        labels, network = groups.labels, result.network
        apart = np.array_equal(labels[network.receivers], labels[network.W.indices])
        return Blocks(labels, "the groups", equitable=apart)
    return Blocks(result.labels, "the partition that was found", not result.tolerance)


def _error_bound(
    network: Network, blocks: Blocks, groups: Groups | None, scalar: Regime, gain: arb
) -> Outcome:
    d = arb(0) if blocks.equitable else defect_bound(network, blocks.labels)
    if groups is None:
        return outcomes.error_bound(blocks.name, d, gain if gain < 1 else scalar.gain(), "the cube")
    region = "any one of the boxes" if groups.count > 1 else "the all-low or the all-high box"
    error = outcomes.error_bound(blocks.name, d, groups.gain, region)
    if groups.count > 1 and error.applies and not blocks.equitable:
        return outcomes.improved(error, with_inner_boxes(scalar.law, groups))
    return error
