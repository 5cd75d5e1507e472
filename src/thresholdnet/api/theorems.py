"""Try each theorem on one network in one setting, and look for its states."""

from dataclasses import dataclass, fields, replace

import numpy as np
from flint import arb

from thresholdnet.api.network_envelope import envelope_limits
from thresholdnet.api.network_states import levels, read_starts, search
from thresholdnet.certify.networks.groups import (
    Groups,
    defect_bound,
    weakly_coupled,
    with_inner_boxes,
)
from thresholdnet.certify.networks.mixing import affordable_nodes, mixing_bound, synchronises
from thresholdnet.certify.networks.outward import shares
from thresholdnet.certify.networks.regime import Regime, regime
from thresholdnet.certify.networks.response import Response
from thresholdnet.errors import NoResult
from thresholdnet.model.boxes import Boxes
from thresholdnet.model.graph import Network
from thresholdnet.model.setting import Setting
from thresholdnet.networks.mixing import mixing
from thresholdnet.precision import serial
from thresholdnet.readers import Partition
from thresholdnet.results import outcomes
from thresholdnet.results.envelope import envelope
from thresholdnet.results.network import NetworkResult
from thresholdnet.results.synchronisation import synchronisation, unsolved
from thresholdnet.results.theorems import Outcome, Theorems

YOURS = "your partition"


@dataclass(frozen=True, eq=False)
class Blocks:
    """The partition whose quotient is compared with the network."""

    labels: np.ndarray
    names: tuple[str, ...]
    name: str
    equitable: bool  # known exactly


@serial()
def with_theorems(result: NetworkResult, setting: Setting, starts: object = None) -> NetworkResult:
    network, labels, most = result.network, result.given_labels, read_starts(starts)
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        boxes, g = scalar.boxes(), Response(scalar.law, scalar.beta, scalar.stimulus)
        start = np.arange(len(network)) if labels is None else labels
        groups = weakly_coupled(scalar.law, boxes, network, start) if boxes else None
        blocks = _blocks(result, groups)
        theorems = Theorems(
            setting,
            outcomes.contraction(scalar, scalar.global_gain()),
            outcomes.spectral_ordering(network, scalar),
            outcomes.sharp_lift(not result.tolerance, scalar),
            outcomes.multistability(network, labels, groups)
            if groups
            else outcomes.no_boxes(scalar),
            _error_bound(network, blocks, groups, scalar),
            blocks.labels,
            groups.labels if groups else np.zeros(len(network), dtype=int),
            boxes and Boxes(*(float(getattr(boxes, f.name)) for f in fields(boxes))),
            _synchronisation(network, scalar),
            _envelope(network, blocks, setting, scalar, g),
        )
        given = Partition(blocks.labels, blocks.names) if result.given else None
        proved = theorems.synchronisation.values["certified"]
        own = groups  # those that the network has without the partition
        if boxes and labels is not None:
            own = weakly_coupled(scalar.law, boxes, network, np.arange(len(network)))
        pieces = own.labels if own else theorems.groups
        found = search(network, given, pieces, setting, scalar, g, proved, most)
    return replace(result, theorems=theorems, search=found)


def _blocks(result: NetworkResult, groups: Groups | None) -> Blocks:
    if given := result.given:
        return Blocks(given.labels, given.names, YOURS, given.equitable)
    if groups and groups.count > 1:
        labels, network = groups.labels, result.network
        apart = np.array_equal(labels[network.receivers], labels[network.W.indices])
        return Blocks(labels, tuple(f"group {a}" for a in range(groups.count)), "the groups", apart)
    names = tuple(map(str, range(result.blocks)))
    return Blocks(result.labels, names, "the partition that was found", not result.tolerance)


def _synchronisation(network: Network, scalar: Regime) -> Outcome:
    gain = scalar.times_beta(scalar.lipschitz)
    try:
        guess = mixing(network.W)
    except NoResult as failure:
        return unsolved(str(failure), scalar, synchronises(gain, None))
    bound = mixing_bound(shares(network), guess, affordable_nodes(gain, guess))
    return synchronisation(guess, bound, scalar, synchronises(gain, bound))


def _envelope(
    network: Network, blocks: Blocks, setting: Setting, scalar: Regime, g: Response
) -> Outcome:
    """Exact blocks that the user did not ask for have nothing to report, and may be many."""
    values, limits = levels(scalar), []
    if blocks.name == YOURS or not blocks.equitable:
        limits = envelope_limits(
            network, blocks.labels, blocks.equitable, setting.centred, g, values
        )
    return envelope(
        blocks.name, blocks.names, blocks.equitable, limits, values, scalar.lipschitz.is_finite()
    )


def _error_bound(
    network: Network, blocks: Blocks, groups: Groups | None, scalar: Regime
) -> Outcome:
    d = arb(0) if blocks.equitable else defect_bound(network, blocks.labels)
    if groups is None:
        gain = scalar.global_gain()
        return outcomes.error_bound(blocks.name, d, gain if gain < 1 else scalar.gain(), "the cube")
    region = "any one of the boxes" if groups.count > 1 else "the all-low or the all-high box"
    error = outcomes.error_bound(blocks.name, d, groups.gain, region)
    if groups.count > 1 and error.applies and not blocks.equitable:
        return outcomes.improved(error, with_inner_boxes(scalar.law, groups))
    return error
