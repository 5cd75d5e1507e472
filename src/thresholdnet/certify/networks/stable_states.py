"""Certify the limits that a search found, tell them apart, and say whether they are all."""

from dataclasses import dataclass

import numpy as np

from thresholdnet.certify.networks.outward import shares
from thresholdnet.certify.networks.regime import Regime, regime
from thresholdnet.certify.networks.response import Response
from thresholdnet.certify.networks.states import StateBox, stable_state
from thresholdnet.model.graph import Network, Partition
from thresholdnet.model.setting import Setting
from thresholdnet.networks.relaxation import Limit
from thresholdnet.networks.spectra import largest_class
from thresholdnet.networks.state_search import Search, search

VAGUE = 1e-5  # limits without a certificate count as one if they are this close


@dataclass(frozen=True, eq=False)
class FoundState:
    """A limit of the flow. It is certified if it has `bounds`, which hold its block `means`."""

    x: np.ndarray
    means: np.ndarray
    bounds: tuple[np.ndarray, np.ndarray] | None
    unequal: bool
    divides: bool  # whether two nodes of the largest class are proved to differ

    @property
    def certified(self) -> bool:
        return self.bounds is not None


@dataclass(frozen=True, eq=False)
class StableStates:
    """The states that a search found. The certified ones have disjoint boxes. States that divide
    the largest class, of `core` nodes, come first, and then the other unequal ones."""

    states: list[FoundState]
    blocks: Partition  # by which the means go
    search: Search
    core: int
    complete: bool  # whether there is proved to be no other linearly stable state


def stable_states(
    network: Network,
    blocks: Partition | None,
    setting: Setting,
    scalar: Regime,
    g: Response,
    groups: np.ndarray,
    starts: int | None,
    *,
    synchronised: bool = False,
    explore: bool = True,
) -> StableStates:
    """Search for stable states and certify them. `synchronised` means that every equilibrium is
    proved to be homogeneous."""
    only_equal = scalar.one_equilibrium or (scalar.complete and synchronised)
    explore = explore and not only_equal
    found = search(network, setting.centred, scalar.levels, blocks, groups, starts, explore)
    blocks, core = blocks or found.blocks, largest_class(network.W)
    states = _distinct(network, g, found.limits, blocks.labels, core)
    equal = sum(state.certified and not state.unequal for state in states)
    return StableStates(
        states, blocks, found, int(core.sum()), only_equal and equal == len(scalar.stable)
    )


def certified_states(
    network: Network, blocks: Partition | None, setting: Setting, starts: int | None = None
) -> list[np.ndarray]:
    """Return the activities of certified stable states. `starts` asks for a longer search."""
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        g, groups = Response(scalar.law, scalar.beta, scalar.stimulus), np.zeros(len(network), int)
        found = stable_states(
            network, blocks, setting, scalar, g, groups, starts, explore=starts is not None
        )
    return [state.x for state in found.states if state.certified]


def _distinct(
    network: Network, g: Response, limits: list[Limit], labels: np.ndarray, core: np.ndarray
) -> list[FoundState]:
    W, boxes, states = shares(network), list[StateBox](), []
    proofs = [None if x.v is None else stable_state(W, g, x.x, x.v) for x in limits]
    ends = np.empty((2, len(limits)))  # of the sum over each box, so that few need be compared
    for limit, proof in sorted(zip(limits, proofs, strict=True), key=lambda pair: not pair[1]):
        box = proof or StateBox(limit.x - VAGUE, limit.x + VAGUE)
        low, high = box.lower.sum() - 1e-6, box.upper.sum() + 1e-6
        near = np.flatnonzero((ends[0, : len(boxes)] <= high) & (ends[1, : len(boxes)] >= low))
        if all(box.apart(boxes[k]) for k in near):
            ends[:, len(boxes)] = low, high
            boxes.append(box)
            states.append(_state(limit.x.clip(0, 1), box, bool(proof), labels, core))
    return sorted(states, key=_rank)


def _state(
    x: np.ndarray, box: StateBox, certified: bool, labels: np.ndarray, core: np.ndarray
) -> FoundState:
    x.setflags(write=False)
    means = np.bincount(labels, x) / np.bincount(labels)
    divides = certified and StateBox(box.lower[core], box.upper[core]).unequal
    return FoundState(x, means, box.means(labels) if certified else None, box.unequal, divides)


def _rank(state: FoundState) -> tuple[bool, bool, bool, list[float]]:
    return not state.divides, not state.unequal, not state.certified, state.means.round(8).tolist()
