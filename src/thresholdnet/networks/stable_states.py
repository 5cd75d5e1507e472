"""Search for a network's stable states, have them certified, and say whether they are all."""

from dataclasses import dataclass

import numpy as np

from thresholdnet.certify.networks.distinct import FoundState, distinct_states
from thresholdnet.certify.networks.regime import Regime, regime
from thresholdnet.certify.networks.response import Response
from thresholdnet.model.classes import largest_class
from thresholdnet.model.graph import Network, Partition
from thresholdnet.model.setting import Setting
from thresholdnet.networks.state_search import Search, search


@dataclass(frozen=True, eq=False)
class StableStates:
    """The certified states have disjoint boxes. Those that divide the largest strongly connected
    class, of `core` nodes, come first, and then the other unequal ones."""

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
    """`synchronised` means that every equilibrium is proved to be homogeneous."""
    only_equal = scalar.one_equilibrium or (scalar.complete and synchronised)
    explore = explore and not only_equal
    found = search(network, setting.centred, scalar.levels, blocks, groups, starts, explore)
    blocks, core = blocks or found.blocks, largest_class(network.W)
    states = distinct_states(network, g, found.limits, blocks.labels, core)
    equal = sum(state.certified and not state.unequal for state in states)
    return StableStates(
        states, blocks, found, int(core.sum()), only_equal and equal == len(scalar.stable)
    )


def certified_states(
    network: Network, blocks: Partition | None, setting: Setting, starts: int | None = None
) -> list[np.ndarray]:
    """The activities of stable states, by a short search unless `starts` asks for a longer one."""
    with regime(setting.law, setting.beta, setting.alpha * setting.u) as scalar:
        g, groups = Response(scalar.law, scalar.beta, scalar.stimulus), np.zeros(len(network), int)
        found = stable_states(
            network, blocks, setting, scalar, g, groups, starts, explore=starts is not None
        )
    return [state.x for state in found.states if state.certified]
