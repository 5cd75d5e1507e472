"""Python objects: nested lists, NumPy arrays, data frames, sparse arrays and NetworkX graphs."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.matrices import dense_arcs
from thresholdnet.readers.numerals import read_weights
from thresholdnet.readers.settings import Settings
from thresholdnet.wording import printable, quoted


def read_object(source: Any, settings: Settings) -> Arcs:
    if isinstance(source, Network):
        return _network(source)
    if hasattr(source, "is_directed") and hasattr(source, "adj"):
        return _graph(source, settings)
    if settings.layout == "edges" or settings.weight is not None:
        raise InputError("an array is read as a matrix; give edges as a file or a NetworkX graph")
    if sparse.issparse(source):
        return _sparse(source)
    if hasattr(source, "columns") and hasattr(source, "items"):
        return _frame(source)
    if np.ma.is_masked(source):
        raise InputError("the array has masked entries, which are missing weights")
    if hasattr(source, "__array__"):
        source = np.asarray(source)
        return _nested(list(source)) if _is_mixed(source) else _sparse(source)
    if isinstance(source, list | tuple):
        return _nested(source)
    raise InputError(
        f"expected a path, a matrix or a NetworkX graph, not {printable(type(source).__name__)}"
    )


def name_of(node: object) -> str:
    return unicodedata.normalize("NFC", str(node))


def written(value: object) -> str:
    """A number as text. That of a float is the shortest decimal that rounds to it."""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    try:
        return str(value).strip()
    except ValueError:  # Python refuses to print an integer of thousands of digits
        raise InputError("a number has too many digits") from None


def _is_mixed(array: np.ndarray) -> bool:
    return array.ndim == 2 and array.dtype.kind not in "biuf"


def _numbered(n: int) -> list[str]:
    return [str(i) for i in range(n)]


def _described(n: int) -> list[str]:
    return [f"A {n} by {n} matrix whose nodes are numbered from 0."]


def _nested(rows: Sequence[Any]) -> Arcs:
    n = len(rows)
    for i, row in enumerate(rows):
        if not isinstance(row, list | tuple) and np.ndim(row) != 1:
            raise InputError(f"row {i} is not a list of numbers")
        if len(row) != n:
            raise InputError(f"the matrix is not square: row {i} of {n} has length {len(row)}")
    check_size(n * n, MAX_ENTRIES, "entries")
    cells = [written(value) for row in rows for value in row]
    weights, _ = read_weights(cells, lambda k: f"row {k // n}, column {k % n}")
    return dense_arcs(_numbered(n), weights, range(n), _described(n))


def _sparse(matrix: Any) -> Arcs:
    """A sparse array, or a dense one of machine numbers."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix is not square: its shape is {matrix.shape}")
    n = matrix.shape[0]
    check_size(n, MAX_NODES, "nodes")
    count = matrix.nnz if sparse.issparse(matrix) else int(np.count_nonzero(matrix))
    check_size(count, MAX_ENTRIES, "entries")
    if sparse.issparse(matrix):
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    distinct, first, position = np.unique(values, return_index=True, return_inverse=True)
    ratios, _ = read_weights(
        list(map(written, distinct)), lambda k: f"row {rows[first[k]]}, column {columns[first[k]]}"
    )
    weights = [ratios[k] for k in position.tolist()]
    return Arcs(_numbered(n), columns, rows, weights, _described(n), is_matrix=True)


def _frame(frame: Any) -> Arcs:
    names, columns = _distinct_names(frame.index), _distinct_names(frame.columns)
    if set(names) != set(columns):
        raise InputError("a data frame is read as a matrix: its rows and columns need equal labels")
    data = dict(zip(columns, (column.to_numpy() for _, column in frame.items()), strict=True))
    ordered = [data[name] for name in names]
    if len({column.dtype for column in ordered}) == 1:
        arcs = read_object(np.column_stack(ordered), Settings())
    else:  # in one array, a single-precision 0.1 would become 0.10000000149
        arcs = _nested(list(zip(*ordered, strict=True)))
    return replace(arcs, names=names, notes=[f"A {len(names)} by {len(names)} matrix with labels."])


def _network(network: Network) -> Arcs:
    rows = network.receivers
    weights = list(zip(network.weights, network.totals[rows], strict=True))
    for i in network.no_input:
        weights[network.W.indptr[i]] = (0, 1)
    notes = ["A network that is already normalised."]
    return Arcs(network.names, network.W.indices, rows, weights, notes, is_matrix=True)


def _distinct_names(nodes: Iterable[object]) -> list[str]:
    names: dict[str, None] = {}
    for name in map(name_of, nodes):
        if name in names:
            raise InputError(f"two nodes are both written {quoted(name)}")
        names[name] = None
    return list(names)


def _graph(graph: Any, settings: Settings) -> Arcs:
    if settings.direction == "directed" and not graph.is_directed():
        raise InputError("an undirected NetworkX graph does not say which way its edges point")
    names, index = _distinct_names(graph), {node: i for i, node in enumerate(graph)}
    attribute = settings.weight or "weight"
    edges = list(iter(graph.edges(data=attribute)))
    sources, targets = [index[s] for s, _, _ in edges], [index[t] for _, t, _ in edges]
    arcs = Arcs(names, sources, targets, None, ["A NetworkX graph."], not graph.is_directed())
    arcs = replace(arcs, attributes=list(graph.nodes.values()))
    if settings.unweighted or (not settings.weight and all(w is None for _, _, w in edges)):
        return arcs
    weights, _ = read_weights(
        ["" if w is None else written(w) for _, _, w in edges],
        lambda k: f"edge from {quoted(names[sources[k]])} to {quoted(names[targets[k]])}",
    )
    notes = [*arcs.notes, f"Weights come from the attribute {quoted(attribute)}."]
    return replace(arcs, weights=weights, notes=notes)
