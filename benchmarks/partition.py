"""Time the coarsest equitable partition on large random graphs and on long paths.

Our time runs from an edge list on disk to the partition. nauty also starts from a file; it has no
weights. NetworkX starts from a graph in memory, and hashes for a fixed number of rounds: enough on
a random graph, while a path of n nodes would need n/2.
"""

import math
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np

from thresholdnet.api.network import network

Row = tuple[str, float, str, float]

ROUNDS = 3
NAUTY_TIMEOUT = 20


def random_edges(nodes: int, edges: int) -> np.ndarray:
    """Distinct pairs of distinct nodes, drawn uniformly."""
    generator = np.random.default_rng(1)
    pairs = np.sort(generator.integers(nodes, size=(2 * edges, 2)), axis=1)
    return generator.permutation(np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0))[:edges]


def path_edges(nodes: int) -> np.ndarray:
    return np.column_stack([np.arange(nodes - 1), np.arange(1, nodes)])


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_ours(nodes: int, edges: np.ndarray, folder: Path) -> float:
    file = folder / "edges.konect"
    np.savetxt(file, edges + 1, "%d", header=f"sym\n{len(edges)} {nodes} {nodes}", comments="% ")
    return seconds(lambda: network(file, no_input="self"))


def time_networkx(nodes: int, edges: np.ndarray) -> float:
    graph = nx.Graph(edges.tolist())
    graph.add_nodes_from(range(nodes), start="0")
    return seconds(
        lambda: nx.weisfeiler_lehman_subgraph_hashes(graph, node_attr="start", iterations=ROUNDS)
    )


def time_nauty(nodes: int, edges: np.ndarray, folder: Path) -> float:
    """The time of dreadnaut's refinement, or NaN if it is missing, fails or takes too long."""
    program = shutil.which("dreadnaut") or shutil.which("nauty-dreadnaut")
    if program is None:
        return math.nan
    script = folder / "graph.dre"
    listing = "\n".join(f"{s}:{t}" for s, t in edges.tolist())
    script.write_text(f"As n={nodes} g\n{listing}.\ni\nq\n")
    with script.open() as commands:
        start = time.perf_counter()
        try:
            done = subprocess.run(
                [program], stdin=commands, capture_output=True, timeout=NAUTY_TIMEOUT, check=False
            )
        except subprocess.TimeoutExpired:
            return math.nan
    return time.perf_counter() - start if b"cell" in done.stdout else math.nan


def measure() -> list[Row]:
    """Rows of (what is timed, our seconds, baseline, its seconds or NaN)."""
    cases = [
        (f"random graph of {n:,} nodes and {3 * n:,} edges", n, random_edges(n, 3 * n))
        for n in (10_000, 100_000)
    ] + [(f"path of {n:,} nodes", n, path_edges(n)) for n in (10_000, 100_000)]
    hashing = f"NetworkX Weisfeiler-Lehman hashing, {ROUNDS} rounds"
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        for name, nodes, edges in cases:
            what, ours = f"Read and partition a {name}", time_ours(nodes, edges, Path(folder))
            rows.append((what, ours, hashing, time_networkx(nodes, edges)))
            rows.append((what, ours, "nauty, unweighted", time_nauty(nodes, edges, Path(folder))))
    return rows


if __name__ == "__main__":
    for what, ours, baseline, theirs in measure():
        print(f"{what}: {ours:.2f} s ({baseline}: {theirs:.2f} s)")
