"""Certify the limits that a search found, and prove that they are different states."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from thresholdnet.certify.networks.outward import shares
from thresholdnet.certify.networks.response import Response
from thresholdnet.certify.networks.states import StateBox, stable_state
from thresholdnet.model.graph import Network

VAGUE = 1e-5  # limits without a certificate count as one if they are this close


class Candidate(Protocol):
    """A guess x at a state and, if it seems stable, a guess v at the shape of a box round it."""

    @property
    def x(self) -> np.ndarray: ...
    @property
    def v(self) -> np.ndarray | None: ...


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


def distinct_states(
    network: Network, g: Response, limits: Sequence[Candidate], labels: np.ndarray, core: np.ndarray
) -> list[FoundState]:
    """Certify each limit that can be, and keep those whose boxes are disjoint."""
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
