"""Try the hypotheses of each theorem on one network in one setting, and look for its states."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from flint import arb

from thresholdnet.certify.networks.boxes import threshold
from thresholdnet.certify.networks.gains import (
    ErrorBound,
    Gain,
    error_bound,
    gain_bound,
    rounded_down,
    rounded_up,
)
from thresholdnet.certify.networks.groups import (
    Groups,
    coupling_ball,
    defect_bound,
    weakly_coupled,
    with_inner_boxes,
)
from thresholdnet.certify.networks.regime import Regime, regime
from thresholdnet.certify.networks.response import Response
from thresholdnet.errors import NoResult
from thresholdnet.laws import Law
from thresholdnet.model.boxes import Boxes
from thresholdnet.model.classes import classes, closed_classes
from thresholdnet.model.graph import Network
from thresholdnet.model.length_scales import ROUNDING, length_scales
from thresholdnet.model.setting import Setting
from thresholdnet.networks.groups import weak_groups
from thresholdnet.networks.limits import Limits, envelope_limits
from thresholdnet.networks.partition import Partitions
from thresholdnet.networks.stable_states import StableStates, stable_states
from thresholdnet.networks.synchronisation import Synchronisation, synchronisation

NOWHERE = np.empty((0, 2))  # no interval


@dataclass(frozen=True, eq=False)
class Blocks:
    """The partition whose quotient is compared with the network, and what to call it."""

    labels: np.ndarray
    names: tuple[str, ...]
    name: str
    equitable: bool  # known exactly


@dataclass(frozen=True, eq=False)
class Multistability:
    """Each labelling of the `groups` has a box with a stable state, if there are two or more."""

    groups: Groups
    eps_0: Decimal  # rounded down
    coupling: arb  # of the groups
    given_coupling: arb | None  # of the user's blocks
    gain: Gain | None  # over the boxes

    @property
    def holds(self) -> bool:
        return self.groups.count > 1


@dataclass(frozen=True)
class QuotientError:
    """The error bound in a region. In smaller boxes, with low nodes up to `inner_ends[0]` and
    high nodes from `inner_ends[1]` on, there may be a better one."""

    region: str
    gain: Gain | None
    bound: ErrorBound | None
    inner: ErrorBound | None = None
    inner_ends: tuple[Decimal, Decimal] | None = None


@dataclass(frozen=True, eq=False)
class Analysis:
    setting: Setting
    scalar: Regime
    global_gain: Gain | None  # beta L_f, if F is C1
    smooth: bool  # whether F is C1 at every field that the cube gives rise to
    lipschitz: bool
    lifts_exactly: bool  # whether the partition that was found is exactly equitable
    irreducible: bool
    closed_classes: int
    multistability: Multistability | None
    synchronisation: Synchronisation
    blocks: Blocks
    error: QuotientError
    envelope: list[Limits | None]
    states: StableStates
    bistable_stimuli: np.ndarray  # numerical intervals of u, sought only if there is one state

    @property
    def unequal_states(self) -> int:
        """A proved lower bound on the number of unequal stable states."""
        found = sum(state.certified and state.unequal for state in self.states.states)
        groups = self.multistability.groups.count if self.multistability else 1
        return max(found, (1 << groups) - 2)


def analyse(network: Network, parts: Partitions, setting: Setting, starts: int | None) -> Analysis:
    given, nodes = parts.given, np.arange(len(network))
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        law, boxes = scalar.law, scalar.boxes()
        g = Response(law, scalar.beta, scalar.stimulus)
        own = _groups(law, boxes, network, nodes) if boxes else None
        groups = _groups(law, boxes, network, given.labels) if boxes and given else own
        blocks, synchronised = _blocks(network, parts, groups), synchronisation(network, scalar)
        limits = []
        if given or not blocks.equitable:  # exact blocks that nobody asked for may be very many
            model, levels = setting.centred, scalar.levels
            limits = envelope_limits(network, blocks.labels, blocks.equitable, model, g, levels)
        pieces = own.labels if own else 0 * nodes
        states = stable_states(
            network, given, setting, scalar, g, pieces, starts, synchronised=synchronised.proved
        )
        return Analysis(
            setting,
            scalar,
            global_gain=gain_bound(scalar.global_gain()),
            smooth=scalar.gain.is_finite(),
            lipschitz=scalar.lipschitz.is_finite(),
            lifts_exactly=not parts.tolerance,
            irreducible=not classes(network.W).any(),
            closed_classes=closed_classes(network.W),
            multistability=_multistability(network, parts, groups) if groups else None,
            synchronisation=synchronised,
            blocks=blocks,
            error=_quotient_error(network, blocks, groups, scalar),
            envelope=limits,
            states=states,
            bistable_stimuli=_bistable_stimuli(setting) if len(scalar.states) == 1 else NOWHERE,
        )


def _groups(law: Law, boxes: Boxes[arb], network: Network, blocks: np.ndarray) -> Groups:
    """Merge blocks into groups that seem to be weakly coupled, and have that proved."""
    labels = weak_groups(network.W, blocks, float(threshold(boxes)))
    return weakly_coupled(law, boxes, network, labels)


def _blocks(network: Network, parts: Partitions, groups: Groups | None) -> Blocks:
    if given := parts.given:
        return Blocks(given.labels, given.names, "your partition", parts.given_is_equitable)
    if groups and groups.count > 1:
        labels = groups.labels
        apart = np.array_equal(labels[network.receivers], labels[network.W.indices])
        return Blocks(labels, tuple(f"group {a}" for a in range(groups.count)), "the groups", apart)
    names = tuple(map(str, range(parts.found.max() + 1)))
    return Blocks(parts.found, names, "the partition that was found", not parts.tolerance)


def _multistability(network: Network, parts: Partitions, groups: Groups) -> Multistability:
    eps_0, coupling = rounded_down(threshold(groups.boxes)), coupling_ball(network, groups.labels)
    given = coupling_ball(network, parts.given.labels) if parts.given else None
    return Multistability(groups, eps_0, coupling, given, gain_bound(groups.gain))


def _quotient_error(
    network: Network, blocks: Blocks, groups: Groups | None, scalar: Regime
) -> QuotientError:
    defect = arb(0) if blocks.equitable else defect_bound(network, blocks.labels)
    if groups is None:
        everywhere = scalar.global_gain()
        gain = gain_bound(everywhere if everywhere < 1 else scalar.gain)
        return QuotientError("the cube", gain, error_bound(gain, defect))
    region = "any one of the boxes" if groups.count > 1 else "the all-low or the all-high box"
    gain = gain_bound(groups.gain)
    bound = error_bound(gain, defect)
    if bound and groups.count > 1 and not blocks.equitable:
        smaller = with_inner_boxes(scalar.law, groups)
        inner = error_bound(gain_bound(smaller.gain), defect)
        if inner and inner.gain.q < bound.gain.q:
            ends = rounded_down(smaller.boxes.a), rounded_up(smaller.boxes.b)
            return QuotientError(region, gain, bound, inner, ends)
    return QuotientError(region, gain, bound)


def _bistable_stimuli(setting: Setting) -> np.ndarray:
    try:
        scales = length_scales(setting.law, float(setting.beta))
    except NoResult:
        return NOWHERE
    ends = scales.windows + float(scales.origin)
    return np.where(abs(ends) < 8 * ROUNDING * scales.beta, 0.0, ends) / float(setting.alpha)
