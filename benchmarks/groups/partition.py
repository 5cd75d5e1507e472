"""The coarsest equitable partition on large random graphs and on long paths.

Our time runs from an edge list on disk to the partition. nauty also starts from a file; it has no
weights. NetworkX starts from a graph in memory, and hashes for a fixed number of rounds: enough on
a random graph, while a path of n nodes would need n/2.
"""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import thresholdnet as tn
from benchmarks.case import Baseline, Case, Faster, Within
from benchmarks.measure import Call, Command

ROUNDS = 3
NAUTY_LIMIT = 20
AIMS = {10_000: None, 100_000: Within(3, gigabytes=1)}


def cases(folder: Path) -> Iterator[Case]:
    for n, aim in AIMS.items():
        name = f"random graph of {n:,} nodes and {3 * n:,} edges"
        yield from _cases(name, n, random_edges(n, 3 * n), aim, folder / f"random-{n}")
    for n, aim in AIMS.items():
        yield from _cases(f"path of {n:,} nodes", n, path_edges(n), aim, folder / f"path-{n}")
    yield _weighted(100_000, folder / "weighted.konect")
    yield _pajek(100_000, folder)


def _pajek(nodes: int, folder: Path) -> Case:
    edges, file, plain = random_edges(nodes, 3 * nodes) + 1, folder / "a.net", folder / "a.konect"
    vertices = "".join(f'\n{k} "v{k}"' for k in range(1, nodes + 1))
    np.savetxt(file, edges, "%d", header=f"*Vertices {nodes}{vertices}\n*Edges", comments="")
    np.savetxt(plain, edges, "%d", header=f"sym\n{len(edges)} {nodes} {nodes}", comments="% ")
    ours, theirs = (Call(partial(tn.network, x, no_input="self")) for x in (file, plain))
    same = Baseline("the same from an edge list", theirs, lambda a, b: a.blocks == b.blocks)
    return Case(f"Partition, Pajek file of {nodes:,} nodes and {len(edges):,} edges", ours, [same])


def _weighted(nodes: int, file: Path) -> Case:
    """Return the hardest case to read exactly: every weight is a different number of 17 digits."""
    edges = random_edges(nodes, 3 * nodes) + 1
    table = np.column_stack([edges, np.random.default_rng(2).random(len(edges))])
    np.savetxt(file, table, "%d %d %.17g", header="sym", comments="% ")
    name = f"Partition, random graph of {nodes:,} nodes with 17-digit weights"
    return Case(name, Call(partial(tn.network, file)), aim=AIMS[nodes])


def random_edges(nodes: int, edges: int) -> np.ndarray:
    """Return distinct pairs of distinct nodes, drawn uniformly."""
    generator = np.random.default_rng(1)
    pairs = np.sort(generator.integers(nodes, size=(2 * edges, 2)), axis=1)
    return generator.permutation(np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0))[:edges]


def path_edges(nodes: int) -> np.ndarray:
    return np.column_stack([np.arange(nodes - 1), np.arange(1, nodes)])


def _cases(
    name: str, nodes: int, edges: np.ndarray, aim: Within | None, stem: Path
) -> Iterator[Case]:
    file = stem.with_suffix(".konect")
    np.savetxt(file, edges + 1, "%d", header=f"sym\n{len(edges)} {nodes} {nodes}", comments="% ")
    ours = Call(partial(tn.network, file, no_input="self"))
    yield Case(f"Partition, {name}", ours, [_networkx(nodes, edges)], Faster(2) if aim else None)
    yield Case(f"Partition, {name}", ours, [_nauty(nodes, edges, stem.with_suffix(".dre"))], aim)


def _networkx(nodes: int, edges: np.ndarray) -> Baseline:
    graph = nx.Graph(edges.tolist())
    graph.add_nodes_from(range(nodes), start="0")
    hashes = nx.weisfeiler_lehman_subgraph_hashes
    task = Call(partial(hashes, graph, node_attr="start", iterations=ROUNDS))
    return Baseline(f"NetworkX Weisfeiler-Lehman, {ROUNDS} rounds", task)


def _nauty(nodes: int, edges: np.ndarray, script: Path) -> Baseline:
    """Return the baseline of dreadnaut's refinement, which must find as many blocks as we do."""
    program = shutil.which("dreadnaut") or shutil.which("nauty-dreadnaut")
    listing = "\n".join(f"{s}:{t}" for s, t in edges.tolist())
    script.write_text(f"As n={nodes} g\n{listing}.\ni\nq\n")
    return Baseline(
        "nauty, unweighted",
        Command([program], script, NAUTY_LIMIT) if program else None,
        lambda ours, output: b" %d cell" % ours.blocks in b" " + output,
    )
