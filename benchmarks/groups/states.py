"""The search for a network's stable states, against a plain one from random starts."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy.special import gammainc

import thresholdnet as tn
from benchmarks.case import Case, Within
from benchmarks.measure import Call

LIMIT = 120
BETA, U = 10, -1.85
SETTING: dict[str, Any] = {"law": "gamma(4, 0.8)", "beta": BETA, "u": U}


def cases(folder: Path) -> Iterator[Case]:
    graph = communities(8, 25)
    plain = plain_search(graph, 2000)
    name = f"States of 200 nodes in 8 communities, with all {len(plain)} that a plain search finds"
    yield Case(name, Call(partial(ours, graph), LIMIT), aim=Within(10), valid=partial(holds, plain))


def communities(count: int, size: int) -> Any:
    """Return a graph in which a node has about 7 neighbours in its community, and 0.7 outside."""
    inside, outside = min(7 / (size - 1), 1), 0.7 / (size * (count - 1))
    return nx.Graph(nx.planted_partition_graph(count, size, inside, outside, seed=1).edges)


def ours(graph: Any) -> list[np.ndarray]:
    return [state.activities for state in tn.network(graph, **SETTING).states if state.certified]


def holds(plain: list[np.ndarray], states: list[np.ndarray]) -> bool:
    return all(abs(np.array(states) - x).max(axis=1).min() < 1e-6 for x in plain)


def plain_search(graph: Any, starts: int) -> list[np.ndarray]:
    """Return the limits from noise that is smoothed over the network, and cut at zero."""
    W = nx.to_scipy_sparse_array(graph, dtype=float)
    W = W / W.sum(axis=1)[:, None]
    noise = np.random.default_rng(7).normal(size=(len(graph), starts))
    X = (W @ (W @ (W @ noise)) > 0).astype(float)
    for _ in range(200):
        velocity = gammainc(4, np.maximum(U + BETA * (W @ X), 0) / 0.8) - X
        X += 0.7 * velocity
    limits = X.T[abs(velocity).max(axis=0) < 1e-9]
    return list({x.round(4).tobytes(): x for x in limits}.values())
