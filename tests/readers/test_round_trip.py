"""What NetworkX, NumPy, SciPy and pandas write is read back, or refused with a flag that works.

Each writer returns the flags that describe its file. A flag is passed only once a message names it.
"""

import csv
import random
import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

from thresholdnet.errors import InputError
from thresholdnet.readers import read_partitioned

CASES = 40  # for each writer
WORDS = "ash birch cedar elm fir gum hazel lime maple oak pine yew".split()  # noqa: SIM905
NAMES = {
    "from 0": lambda k: k,
    "from 1": lambda k: k + 1,
    "scattered": lambda k: 101 + 7 * k,
    "words": WORDS.__getitem__,
    "coded": "n{}".format,
    "accents": lambda k: f"é{WORDS[k]}ł",
    "pairs": lambda k: divmod(k, 3),
    "people": lambda k: f"{WORDS[k].title()}, K.",
    "punctuated": lambda k: f"{WORDS[k]};{k}",
}
UNQUOTED = list(NAMES)[:7]


def draw(rng, names=NAMES, isolated=False):
    n = rng.randint(3, 12)
    m = rng.randint(n - 1, 3 * n)
    graph = nx.gnm_random_graph(n, m, rng.randrange(10**9), directed=rng.random() < 0.5)
    if rng.random() < 0.2:
        graph.add_edge(*[rng.randrange(n)] * 2)
    if not isolated:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    weight = rng.choice([None, lambda: rng.randint(1, 9), lambda: rng.randint(1, 999) / 100])
    for _, _, data in graph.edges(data=True):
        data |= {"weight": weight()} if weight else {}
    return nx.relabel_nodes(graph, NAMES[rng.choice(list(names))])


def direction(graph):
    return {"direction": "directed" if graph.is_directed() else "undirected"}


def matrix(graph):
    return nx.to_numpy_array(graph).T


def numbered(graph, first):
    return nx.convert_node_labels_to_integers(graph, first)


def networkx_edge_list(rng, path):
    graph, delimiter = draw(rng, UNQUOTED), rng.choice(" \t,;")
    data = rng.choice([True, ["weight"] if nx.is_weighted(graph) else False])
    if data is True and rng.random() < 0.5:
        nx.set_edge_attributes(graph, "kin, work", "tie")
    nx.write_edgelist(graph, path, delimiter=delimiter, data=data)
    return graph, direction(graph), {"layout": "edges", "header": False, "source": 1, "target": 2}


def networkx_adjacency_list(rng, path):
    graph = draw(rng, UNQUOTED, isolated=True)
    write = rng.choice([nx.write_multiline_adjlist, nx.write_adjlist][: 2 - nx.is_weighted(graph)])
    write(graph, path, delimiter=rng.choice(" \t,"))
    return graph, direction(graph), {}


def networkx_graph(rng, path):
    graph = nx.relabel_nodes(draw(rng, isolated=True), str)
    if rng.random() < 0.3:
        graph = (nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph)(graph)
        graph.add_edges_from(list(graph.edges(data=True))[:1])
    with warnings.catch_warnings(action="ignore"):
        rng.choice([nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])(graph, path)
    return graph, {}, {}


def pandas_options(rng):
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
    separator = rng.choice(",,;\t |")
    options = {"sep": separator, "quoting": quoting, "index": rng.random() < 0.5}
    return options | {"decimal": "," if separator == ";" and rng.random() < 0.5 else "."}


def pandas_edge_list(rng, path):
    graph, options = draw(rng), pandas_options(rng)
    frame, weighted = nx.to_pandas_edgelist(graph), nx.is_weighted(graph)
    ends = rng.choice([("source", "target"), ("ego", "alter"), ("giver", "taker"), (0, 1)])
    frame.columns = [*ends, 2 if ends == (0, 1) else "weight"][: 2 + weighted]
    if timed := ends != (0, 1) and rng.random() < 0.3:
        frame.insert(0, "t", 1000 + 20 * np.arange(len(frame)))
    header = rng.random() < 0.8
    frame.to_csv(path, header=header, **options)
    start = 1 + options["index"] + timed
    flags = dict(zip(("source", "target"), ends if header else (start, start + 1), strict=True))
    flags |= {"layout": "edges", "header": header, "separator": options["sep"]}
    return graph, direction(graph), flags | ({} if weighted else {"unweighted": True})


def pandas_matrix(rng, path):
    graph, options = draw(rng, set(NAMES) - {"pairs"}, isolated=True), pandas_options(rng)
    frame = nx.to_pandas_adjacency(graph, dtype=float if nx.is_weighted(graph) else int).T
    header = rng.random() < 0.7
    frame.to_csv(path, header=header, **options)
    graph = graph if header or options["index"] else numbered(graph, 1)
    return graph, {}, {"layout": "matrix", "header": header, "separator": options["sep"]}


def numpy_text(rng, path):
    graph = draw(rng, ["from 0", "from 1"])
    options = {"fmt": rng.choice(["%.18e", "%g"]), "delimiter": rng.choice(" ,\t")}
    if rng.random() < 0.5:
        for _, _, data in graph.edges(data=True):  # 18 digits would show the rounding of 0.01
            data["weight"] = rng.randint(1, 20) / 4
        np.savetxt(path, matrix(graph), **options)
        return numbered(graph, 1), {}, {"layout": "matrix"}
    graph = type(graph)(list(graph.edges))
    np.savetxt(path, list(graph.edges), **options, header=rng.choice(["", "my edges"]))
    return graph, direction(graph), {"layout": "edges", "header": False}


def arrays(rng, path):
    graph = draw(rng, isolated=True)
    A, first, compressed = matrix(graph), 0, rng.random() < 0.5
    S = rng.choice([sparse.csr_array, sparse.csc_matrix, sparse.coo_array])(A)
    with path.open("wb") as file:
        match kind := rng.choice(["npy", "npz", "sparse", "mat", "mtx"]):
            case "npy":
                np.save(file, np.asfortranarray(A) if compressed else A)
            case "npz":
                (np.savez_compressed if compressed else np.savez)(file, W=A, other=A.T, x=A[0])
            case "sparse":
                sparse.save_npz(file, S, compressed)
            case "mat":
                io.savemat(file, {"W": rng.choice([A, S]), "n": len(A)}, do_compression=compressed)
            case "mtx":
                io.mmwrite(file, rng.choice([A, S]))
    return numbered(graph, first + (kind in ("mat", "mtx"))), {}, {"weight": "W"}


def shares(graph):
    rows = {str(node): {} for node in graph}
    for s, t, weight in graph.to_directed().edges(data="weight", default=1):
        rows[str(t)][str(s)] = rows[str(t)].get(str(s), 0) + Fraction(str(weight))
    rows = {node: row or {node: 1} for node, row in rows.items()}
    return {
        t: {s: Fraction(w) / sum(row.values()) for s, w in row.items()} for t, row in rows.items()
    }


def shares_read(network):
    names = network.names
    return {t: {names[j]: w for j, w in network.row(i).items()} for i, t in enumerate(names)}


def read_back(source, partition, given, flags, is_right):
    """The flags that were needed. A note may stand for a refusal only where it offers a flag."""
    used = {}
    while True:
        try:
            network, blocks = read_partitioned(source, partition, no_input="self", **given, **used)
            if is_right(network, blocks):
                return used
            message = " ".join(note for note in network.reading if " is read as " in note)
        except InputError as error:
            message = str(error)
        offered = {
            name: value
            for name, value in flags.items()
            if f"--{'no-' * (value is False)}{name.replace('_', '-')}" in message
        }
        assert offered.keys() - used.keys(), (message or "misread in silence", used)
        used |= offered


WRITERS = [
    networkx_edge_list,
    networkx_adjacency_list,
    networkx_graph,
    pandas_edge_list,
    pandas_matrix,
    numpy_text,
    arrays,
]


def network_case(writer, seed, path):
    graph, given, flags = writer(random.Random(seed), path)
    return read_back(path, None, given, flags, lambda read, _: shares_read(read) == shares(graph))


@pytest.mark.parametrize("writer", WRITERS)
def test_a_network_comes_back(writer, tmp_path):
    asked = [bool(network_case(writer, seed, tmp_path / "network")) for seed in range(CASES)]
    assert sum(asked) < CASES / 2


def partition_case(seed, path):
    rng = random.Random(seed)
    graph, options = draw(rng, set(NAMES) - {"pairs"}, isolated=True), pandas_options(rng)
    labels = rng.choice([(0, 1, 2), (1, 2), ("left", "right"), ("Mr. Hi", "Officer")])
    blocks = {
        node: labels[k % len(labels)] for k, node in enumerate(rng.sample(list(graph), len(graph)))
    }
    column = rng.choice(["block", "community", "faction", 0])
    if rng.random() < 0.5:  # the nodes are the index, or go without saying
        pd.Series({node: blocks[node] for node in graph}, name=column).to_csv(
            path, header=rng.random() < 0.7, **options
        )
    else:
        frame = pd.DataFrame(blocks.items(), columns=[rng.choice(["node", "Id", "who"]), column])
        frame.to_csv(path, **options)

    def is_right(_, read):
        return [read.names[a] for a in read.labels] == [str(blocks[node]) for node in graph]

    return read_back(graph, path, {}, {"partition_column": column}, is_right)


def test_a_partition_comes_back(tmp_path):
    asked = [bool(partition_case(seed, tmp_path / "blocks")) for seed in range(2 * CASES)]
    assert sum(asked) < CASES / 4
