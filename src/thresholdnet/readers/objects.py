"""Python objects: nested lists, NumPy arrays, data frames, sparse arrays and NetworkX graphs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import edge_weights
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.numerals import Coded, coded, name_of, read_weights, written
from thresholdnet.readers.tables.edge_lists import read_edge_list
from thresholdnet.readers.tables.headings import is_edge_header
from thresholdnet.readers.tables.sheets import Sheet
from thresholdnet.readers.tables.table import Table, rectangular
from thresholdnet.reading_options import Settings
from thresholdnet.wording import printable, quoted

EDGES = "pass --layout edges if each row is an edge"
NUMBERS = "a matrix of numbers"


def read_object(source: Any, settings: Settings, first: int = 0) -> Arcs:
    """The rows of a matrix are numbered from `first`."""
    settings = replace(settings, decimal="point")
    if is_graph(source):
        return _graph(source, settings)
    if isinstance(source, Network):
        return _network(source, settings)
    if sparse.issparse(source):
        return _sparse(source, settings, first)
    if not (isinstance(source, list | tuple) or hasattr(source, "__array__")):
        kind = printable(type(source).__name__)
        raise InputError(f"expected a path, a matrix or a NetworkX graph, not {kind}")
    if np.ma.is_masked(source):
        source = np.where(source.mask, "", source.data.astype(str))
    labels = tuple(map(name_of, source.columns)) if is_frame(source) else ()
    headed = is_edge_header(labels) and set(labels) != set(map(name_of, source.index))
    if settings.layout == "edges" or settings.names_ends or (headed and settings.layout == "auto"):
        if is_frame(source):
            return replace(read_edge_list(as_table(source), settings), form="a data frame of edges")
        table = replace(as_table(source), headed=bool(settings.header))
        return replace(read_edge_list(table, settings), form="an array of edges")
    if is_frame(source):
        return _frame(source, settings)
    if not isinstance(source, list | tuple):
        source = np.asarray(source)
        if source.ndim != 2 or source.dtype.kind in "biuf":
            return _sparse(source, settings, first)
    return _nested(source, settings, first)


def is_graph(source: object) -> bool:
    return hasattr(source, "is_directed") and hasattr(source, "adj")


def is_frame(source: object) -> bool:
    return hasattr(source, "columns") and hasattr(source, "items")


def as_table(source: Any, index: bool = False) -> Table:
    """Return a Table of a data frame's rows below its headings, or of an array's rows."""
    if headed := is_frame(source):
        columns = [("", source.index)] if index else []
        columns += [(n, c.to_numpy()) for n, c in source.items()]
        source = list(zip(*([name, *column] for name, column in columns), strict=True))
    check_size(len(source), MAX_ENTRIES, "rows")
    if not len(source) or any(np.ndim(row) != 1 for row in source[:1]):
        raise InputError("a table is a list of rows; give it at least one")
    rows = [tuple(name_of(written(cell)) for cell in row) for row in source]
    return rectangular(Sheet(rows, list(range(-headed, len(rows) - headed))), headed)


def _nested(rows: Sequence[Any], settings: Settings, first: int = 0) -> Arcs:
    n = len(rows)
    for i, row in enumerate(rows):
        if not isinstance(row, list | tuple) and np.ndim(row) != 1:
            raise InputError(f"row {i} is not a list of numbers; give a list of rows")
        if len(row) != n:
            size = f"row {i} of {n} has length {len(row)}"
            raise InputError(f"the matrix is not square: {size}; {EDGES}")
    check_size(n * n, MAX_ENTRIES, "entries")
    cells = coded(written(value) for row in rows for value in row)
    return _entries(n, *np.divmod(np.arange(n * n), n or 1), cells, settings, first)


def _entries(
    n: int, rows: np.ndarray, columns: np.ndarray, cells: Coded, settings: Settings, first: int
) -> Arcs:
    notes = [f"A {n} by {n} matrix whose nodes are numbered from {first}."]

    def where(k: int) -> str:
        return f"row {rows[k] + first}, column {columns[k] + first}"

    weights = read_weights(*cells, where, settings, notes, matrix=True)
    names = [str(i + first) for i in range(n)]
    return Arcs(names, columns, rows, weights, notes, is_matrix=True, form=NUMBERS)


def _sparse(matrix: Any, settings: Settings, first: int) -> Arcs:
    """Read the arcs of a sparse array, or of a dense one of machine numbers."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix is not square: its shape is {matrix.shape}; {EDGES}")
    check_size(matrix.shape[0], MAX_NODES, "nodes")
    count = matrix.nnz if sparse.issparse(matrix) else int(np.count_nonzero(matrix))
    check_size(count, MAX_ENTRIES, "entries")
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy would follow a bad index out of bounds
    if sparse.issparse(matrix):
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    numbers, codes = np.unique(values, return_inverse=True)
    cells = list(map(written, numbers)), codes
    return _entries(matrix.shape[0], rows, columns, cells, settings, first)


def _frame(frame: Any, settings: Settings) -> Arcs:
    names, columns = _distinct_names(frame.index), _distinct_names(frame.columns)
    if set(names) != set(columns):
        raise InputError(f"as a matrix, a data frame's rows and columns need equal labels; {EDGES}")
    data = dict(zip(columns, (column.to_numpy() for _, column in frame.items()), strict=True))
    ordered = [data[name] for name in names]
    if len({column.dtype for column in ordered}) == 1:
        arcs = read_object(np.column_stack(ordered), settings)
    else:  # in one array, a single-precision 0.1 would become 0.10000000149
        arcs = _nested(list(zip(*ordered, strict=True)), settings)
    notes = [f"A {len(names)} by {len(names)} matrix with labels.", *arcs.notes[1:]]
    return replace(arcs, names=names, notes=notes, form="a labelled data frame")


def _network(network: Network, settings: Settings) -> Arcs:
    rows = network.receivers
    weights = np.column_stack([network.weights, network.totals[rows]])
    if settings.unweighted:
        weights[:] = 1
    weights[network.W.indptr[list(network.no_input)], 0] = 0
    notes = ["A network that is already normalised."]
    return Arcs(
        network.names, network.W.indices, rows, weights, notes, is_matrix=True, form=NUMBERS
    )


def _distinct_names(nodes: Iterable[object]) -> list[str]:
    names: dict[str, None] = {}
    for name in map(name_of, nodes):
        if name in names:
            raise InputError(f"two nodes are both written {quoted(name)}; rename one")
        names[name] = None
    return list(names)


def _graph(graph: Any, settings: Settings) -> Arcs:
    if settings.direction == "directed" and not graph.is_directed():
        raise InputError(
            "an undirected NetworkX graph does not say which way its edges point; give a DiGraph"
        )
    names, index = _distinct_names(graph), {node: i for i, node in enumerate(graph)}
    edges, notes = list(iter(graph.edges(data=True))), ["A NetworkX graph."]
    sources, targets = (np.array([index[edge[j]] for edge in edges], int) for j in (0, 1))

    def where(k: int) -> str:
        return f"edge from {quoted(names[sources[k]])} to {quoted(names[targets[k]])}"

    values = [{name: v for name, v in data.items() if v is not None} for _, _, data in edges]
    weights, nodes = edge_weights(values, where, settings, notes), list(graph.nodes.values())
    arcs = Arcs(names, sources, targets, weights, notes, not graph.is_directed(), False, nodes)
    return replace(arcs, form="a NetworkX graph")
