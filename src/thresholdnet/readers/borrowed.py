"""Pajek, GEXF and adjacency lists, through NetworkX, with a guard on what it drops in silence."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import (
    Item,
    attributed_arcs,
    check_xml,
    dictionary,
    edge_weights,
)
from thresholdnet.readers.edge_lists import in_order
from thresholdnet.readers.numerals import is_number
from thresholdnet.readers.readings import named
from thresholdnet.readers.settings import MAX_ENTRIES, MAX_NODES, Settings, check_size
from thresholdnet.readers.sheets import Row, Sheet
from thresholdnet.wording import mention, printable, quoted


@contextmanager
def borrowing(
    form: str, way: str = "export it again, as GraphML or an edge list"
) -> Iterator[None]:
    """The libraries' readers fail on a bad file with errors of every kind."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        cause = printable(str(error), 120).rstrip(".") or "it is cut short"
        raise InputError(f"this {form} cannot be read ({cause}); {way}") from None


def read_gexf(text: str, settings: Settings) -> Arcs:
    import networkx as nx

    check_xml(text)
    with borrowing("GEXF file"):
        reader = nx.readwrite.gexf.GEXFReader()
        graph = reader(io.StringIO(text.lstrip()))
    listing = [len(reader.xml.findall(f".//{{*}}{tag}")) for tag in ("node", "edge")]
    if listing[0] != len(graph) or listing[1] > graph.number_of_edges():
        raise InputError("an id is used twice, or an edge ends at a node that is not listed")
    usual = graph.graph.get("node_default", {})
    nodes = [Item("a node", (node,), usual | values) for node, values in graph.nodes.items()]
    return _arcs("GEXF", nodes, _edges(graph, not graph.is_directed()), settings)


def _arcs(form: str, nodes: list[Item], edges: list[Item], settings: Settings) -> Arcs:
    """In GEXF and Pajek, an edge with no weight has the weight 1."""
    for name in named("weight", {name for edge in edges for name in edge.values}):
        for edge in edges:
            edge.values.setdefault(name, 1)
    return attributed_arcs(form, nodes, edges, settings)


def _edges(graph: Any, undirected: bool) -> list[Item]:
    usual = graph.graph.get("edge_default", {})
    edges = [(s, t, usual | values) for s, t, values in graph.edges(data=True)]
    for _, _, values in edges:
        values.pop("id", None)
    return [
        Item(f"edge from {quoted(s)} to {quoted(t)}", (s, t), v, undirected) for s, t, v in edges
    ]


def read_pajek(text: str, settings: Settings) -> Arcs:
    """NetworkX is given one section at a time, since it takes all that follows for the first."""
    check_size(text.count("\n"), MAX_NODES + MAX_ENTRIES, "lines")
    _, *parts = re.split(r"(?m)^[ \t]*\*(\w+)(.*)", re.sub(r"(?m)^[ \t]*%.*", "", text))
    nodes: list[Item] = []
    edges: list[Item] = []
    kinds = [kind.lower() for kind in parts[::3]]
    if kinds.count("network") > 1:
        raise InputError("a second network begins, and a file may hold only one; save them apart")
    unread = []
    for kind, rest, body in zip(kinds, parts[1::3], parts[2::3], strict=True):
        lines = [line for line in body.split("\n") if line.strip()]
        with borrowing(f"Pajek section *{printable(kind)}"):
            if kind == "vertices" and not nodes:
                nodes = _vertices(int(rest.split()[0]), lines)
            elif kind in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
                edges += _edges(_section(kind, lines, len(nodes)), kind.startswith("edges"))
            elif kind != "network":
                unread.append(f"*{kind}")
    arcs = _arcs("Pajek", nodes, edges, settings)
    return replace(arcs, notes=[*arcs.notes, *mention("Sections not used", unread)])


def _vertices(count: int, lines: list[str]) -> list[Item]:
    """One at a time, since NetworkX merges those that share a label. Any may go unlisted."""
    import networkx as nx

    check_size(count, MAX_NODES, "nodes")
    found = {}
    for line in (line for line in lines if len(line.split()) > 1):
        [(label, values)] = nx.parse_pajek(["*vertices 1", _shell(line)]).nodes.items()
        found[values.pop("id")] = values | {"label": label}
    ids = found if len(found) >= count else dict.fromkeys(map(str, range(1, count + 1))) | found
    return [Item("a vertex", (i,), found.get(i, {})) for i in ids]


def _shell(line: str) -> str:
    """NetworkX splits a line as a shell would, to which an apostrophe is a quote."""
    return re.sub(r""""[^"]*"|(['\\])""", lambda m: "\\" + m[1] if m[1] else m[0], line)


def _section(kind: str, lines: list[str], n: int) -> Any:
    import networkx as nx

    if kind.endswith("list"):
        return nx.parse_adjlist(lines, create_using=nx.MultiDiGraph)
    if kind == "matrix":
        check_size(n * n, MAX_ENTRIES, "entries")
        entries, names = np.loadtxt(lines).reshape(n, n), [str(i + 1) for i in range(n)]
        return nx.from_numpy_array(entries, create_using=nx.DiGraph, nodelist=names)
    for cells in map(str.split, lines):  # NetworkX would pass over these faults
        if len(cells) < 2:
            raise ValueError(f"the edge from {cells[0]} has no other end")
        if len(cells) == 3 or (len(cells) > 3 and is_number(cells[2])):
            float(cells[2])
    return nx.parse_pajek(["*vertices 0", "*arcs", *map(_shell, lines)])


def is_adjacency_list(sheet: Sheet) -> bool:
    """Whether NetworkX has signed the file, or its rows are of kinds that no edge list has."""
    signed = any(re.match(r"# GMT \w{3} \w{3} ", line) for _, line in sheet.comments[:5])
    return signed or _is_multiline(sheet.rows) or all(row[0].endswith(":") for row in sheet.rows)


def _is_multiline(rows: list[Row]) -> bool:
    return rows[0][-1].isdecimal() and any(len(r) == 2 and r[1][:1] == "{" for r in rows[:1000])


def read_adjacency_list(sheet: Sheet, settings: Settings) -> Arcs:
    import networkx as nx

    settings.forbid("an adjacency list")
    tail = list(zip(*[map(str, sheet.tail)] * len(sheet.rows[-1]), strict=True))
    rows = [[row[0].removesuffix(":"), *filter(None, row[1:])] for row in sheet.rows + tail]
    check_size(sum(map(len, rows)) - len(rows), MAX_ENTRIES, "edges")
    lines = ("\0".join(row) for row in rows)  # no cell holds a null, or an \r to start a comment
    options = {"comments": "\r", "delimiter": "\0", "create_using": nx.MultiDiGraph}
    with borrowing("adjacency list"):
        if _is_multiline(sheet.rows):  # with a type for the edges, nothing is evaluated
            graph = nx.parse_multiline_adjlist(lines, edgetype=str, **options)
        else:
            graph = nx.parse_adjlist(lines, **options)
    index, edges = {node: i for i, node in enumerate(graph)}, list(graph.edges(data="weight"))
    notes = ["An adjacency list, with arcs from each node to its neighbours.", *sheet.notes]
    values = [dictionary(text or "") for _, _, text in edges]
    weights = edge_weights(values, lambda k: f"edge from {quoted(edges[k][0])}", settings, notes)
    names, ends = in_order(list(graph), np.array([index[n] for e in edges for n in e[:2]], int))
    return Arcs(names, ends[0::2], ends[1::2], weights, notes)
