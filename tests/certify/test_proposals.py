"""A wrong proposal for a network or a diagram loses an answer, and certifies no false one."""

from dataclasses import replace

import numpy as np

import thresholdnet as tn
from thresholdnet.continuation.branch_search import BranchSearch
from thresholdnet.model.graph import Partition
from thresholdnet.networks import state_search, synchronisation

SETTING = {"law": "gamma(4, 0.8)", "beta": 4, "u": 0.985}
W = [[0.995, 0.005], [0.02, 0.98]]


def test_a_wrong_closed_class_does_not_prove_synchronisation(monkeypatch):
    right = synchronisation.mixing
    monkeypatch.setattr(
        synchronisation, "mixing", lambda W: replace(right(W), closed=np.array([0]))
    )
    assert not tn.network(W, **SETTING).theorems.synchronisation.values["certified"]


def test_the_means_go_by_the_users_blocks_whatever_the_search_returns(monkeypatch):
    right = state_search._of_blocks

    def swapped(blocks, *rest):
        return replace(right(blocks, *rest), blocks=Partition(1 - blocks.labels, blocks.names))

    monkeypatch.setattr(state_search, "_of_blocks", swapped)
    state = tn.network(W, partition=["a", "b"], **SETTING).states[0]
    assert state.heterogeneous and [*state.means.values()] == [*state.activities]


def test_a_false_symmetry_carries_no_certificate(monkeypatch):
    right, swap = BranchSearch.events, np.array([[1, 0]])
    monkeypatch.setattr(BranchSearch, "events", lambda self: [(e, swap) for e, _ in right(self)])
    events = tn.branches(SETTING["law"], beta=4, vary="u", from_=0.8, to=1.2, quotient=W).events
    assert events and not any(event.certified for event in events)
