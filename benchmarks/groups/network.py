"""Everything that `network` gives with a law, from an edge list on disk.

The networks have four planted blocks. In the first kind 1% of the edges join two blocks, and every
labelling leads to a stable state of its own. A ring is the hard case for eigenvalues and for
relaxation, and must say what did not converge.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import thresholdnet as tn
from benchmarks.case import Baseline, Case, Within
from benchmarks.measure import Call

BLOCKS, ACROSS = 4, 0.01
AIM = Within(60, gigabytes=1.5)


def cases(folder: Path) -> Iterator[Case]:
    small, large = (_call(folder, f"planted-{n}", n, planted_edges(n)) for n in (10_000, 100_000))
    tenth = Baseline("the same on a tenth of the size", small, lambda _, theirs: _all_found(theirs))
    yield Case(
        "Answers, 100,000 nodes and 300,000 edges in 4 blocks", large, [tenth], AIM, _all_found
    )
    nodes = np.arange(100_000)
    ring = _call(folder, "ring", len(nodes), np.column_stack([nodes, np.roll(nodes, 1)]))
    yield Case("Answers, ring of 100,000 nodes in 4 blocks", ring, aim=AIM, valid=_some_found)


def planted_edges(nodes: int) -> np.ndarray:
    """Return random edges, and a path through each block so that the network is connected."""
    random, size = np.random.default_rng(1), nodes // BLOCKS
    path = np.flatnonzero(np.arange(1, nodes + 1) % size)
    sources = random.integers(nodes, size=3 * nodes - len(path))
    shifts = (random.random(len(sources)) < 1.5 * ACROSS) * random.integers(1, BLOCKS, len(sources))
    targets = (sources // size + shifts) % BLOCKS * size + random.integers(size, size=len(sources))
    return np.column_stack([[*path, *sources], [*path + 1, *targets]])


def answers(file: Path, partition: Path) -> dict[str, Any]:
    result = tn.network(file, partition=partition, law="gamma(4, 0.8)", beta=4, u=0.985)
    return {"text": str(result), **result.as_json()}


def _call(folder: Path, name: str, nodes: int, edges: np.ndarray) -> Call:
    file, blocks = folder / f"{name}.konect", folder / f"{name}-blocks.csv"
    np.savetxt(file, edges + 1, "%d", header="sym", comments="% ")
    table = np.column_stack([np.arange(nodes) + 1, np.arange(nodes) * BLOCKS // nodes])
    np.savetxt(blocks, table, "%d", ",", header="node,block", comments="")
    return Call(partial(answers, file, blocks))


def _all_found(answer: dict[str, Any]) -> bool:
    solved = answer["theorems"]["synchronisation"]["converged"]
    return bool(solved and sum(state["certified"] for state in answer["states"]) == 2**BLOCKS)


def _some_found(answer: dict[str, Any]) -> bool:
    return sum(state["certified"] for state in answer["states"]) >= 2
