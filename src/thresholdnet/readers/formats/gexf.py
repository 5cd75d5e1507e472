"""GEXF, of any version. A dynamic graph is read as the union of all its times."""

from dataclasses import replace
from math import inf
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import matching_names
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import Item, attributed_arcs, check_xml, is_undirected
from thresholdnet.reading_options import Settings
from thresholdnet.wording import mention, quoted

TIMES = ("start", "startopen", "timestamp", "end", "endopen")


def read_gexf(text: str, settings: Settings) -> Arcs:
    graph = _graph(text)
    changing: set[str] = set()
    of_nodes, of_edges = (_Attributes(graph, kind, changing) for kind in ("node", "edge"))
    nodes = [
        Item("a node", (node.get("id"),), of_nodes.values(node, "label"))
        for node in graph.iterfind(".//{*}nodes/{*}node")
    ]
    edges = []
    for edge in graph.iterfind(".//{*}edges/{*}edge"):
        ends = edge.get("source"), edge.get("target")
        where = f"edge from {quoted(ends[0] or '')} to {quoted(ends[1] or '')}"
        kind = edge.get("type") or graph.get("defaultedgetype") or "undirected"
        values = of_edges.values(edge, "weight", "label")
        edges.append(Item(where, ends, values, is_undirected(kind, where)))
    for name in matching_names("weight", {name for edge in edges for name in edge.values}):
        for item in edges:
            item.values.setdefault(name, 1)
    arcs = attributed_arcs("GEXF", nodes, edges, settings)
    notes = mention(
        "Attributes that change in time, of which the last value is read", sorted(changing)
    )
    notes += mention(
        "Attributes with a static and a timed value, of which the timed one counts",
        sorted(of_nodes.replaced | of_edges.replaced),
    )
    if graph.get("mode") == "dynamic":
        notes.insert(0, "The graph is dynamic, and every edge counts, whatever its time.")
    return replace(arcs, notes=[*arcs.notes, *notes])


def _graph(text: str) -> Element:
    check_xml(text)
    body = text.lstrip()  # nothing may precede an XML declaration
    try:
        graphs = ElementTree.fromstring(body).findall("{*}graph")
    except ElementTree.ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {line}: the XML is broken: {cause}") from None
    if len(graphs) != 1:
        raise InputError(f"a GEXF file holds one graph, and this has {len(graphs)}")
    return graphs[0]


def _start(entry: Element) -> tuple[float, str]:
    """Return a key that sorts values by the time from which they hold: a number, or an ISO date."""
    time = next((entry.attrib[name] for name in TIMES if name in entry.attrib), "")
    try:
        return float(time), ""
    except ValueError:
        return -inf, time


class _Attributes:
    """The attributes that a graph declares for its nodes or for its edges."""

    def __init__(self, graph: Element, kind: str, changing: set[str]) -> None:
        self._changing = changing
        self.replaced: set[str] = set()  # those with a timed value in place of a static one
        self._declared: dict[str, Element] = {}
        self._dynamic: set[str] = set()
        for group in graph.iterfind(f"{{*}}attributes[@class='{kind}']"):
            found = {x.get("id", ""): x for x in group.iterfind("{*}attribute")}
            self._declared |= found
            if group.get("mode") == "dynamic":
                self._dynamic |= found.keys()
        defaults = ((key, x.findtext("{*}default")) for key, x in self._declared.items())
        self._defaults = dict(self._read(key, text) for key, text in defaults if text is not None)

    def values(self, item: Element, *own: str) -> dict[str, object]:
        """`own` are those that stand in the item's tag."""
        static: dict[str, object] = {}
        timed: dict[str, object] = {}
        for entry in sorted(item.iterfind("{*}attvalues/{*}attvalue"), key=_start):
            key = entry.get("for") or entry.get("id", "")
            name, value = self._read(key, entry.get("value", ""))
            given = timed if key in self._dynamic or entry.attrib.keys() & TIMES else static
            if given.get(name, value) != value:
                self._changing.add(name)
            given[name] = value
        static.pop("networkx_key", None)
        timed.pop("networkx_key", None)
        static |= {key: item.get(key) for key in own if key in item.attrib}
        if "label" in static:  # it names the node
            timed.pop("label", None)
        self.replaced |= static.keys() & timed.keys()
        return self._defaults | static | timed

    def _read(self, key: str, text: str) -> tuple[str, object]:
        declared = self._declared.get(key, Element("attribute"))
        name = declared.get("title", key)
        if key == "weight" or (key in self._dynamic and name.casefold() == "weight"):
            name = "weight"
        if declared.get("type") == "boolean":
            return name, text.strip().lower() in ("true", "1")
        return name, text.strip()
