"""GraphML, through Expat.

NetworkX's reader rounds weights to floats, refuses graphs that mix directed and undirected edges,
and names no line in its errors.
"""

from xml.parsers import expat

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import Item, attributed_arcs, check_xml, is_undirected
from thresholdnet.readers.limits import MAX_DEPTH
from thresholdnet.reading_options import Settings
from thresholdnet.wording import quoted


def read_graphml(text: str, settings: Settings) -> Arcs:
    check_xml(text)
    document = _Document(text)
    for kind, items in (("node", document.nodes), ("edge", document.edges)):
        defaults = document.defaults.get("all", {}) | document.defaults.get(kind, {})
        for item in items if defaults else ():
            item.values = defaults | item.values
    return attributed_arcs("GraphML", document.nodes, document.edges, settings)


class _Document:
    """The nodes, edges and attribute defaults of a GraphML text, gathered in one pass."""

    def __init__(self, text: str) -> None:
        self.nodes: list[Item] = []
        self.edges: list[Item] = []
        self.defaults: dict[str, dict[str, str]] = {}  # by the kind of item they are for
        self._keys: dict[str, str] = {}
        self._open: list[tuple[str, dict[str, str]]] = []
        self._text: list[str] = []
        self._direction: str | None = None
        body = text.lstrip()  # nothing may precede an XML declaration
        self._skipped = text.count("\n", 0, len(text) - len(body))
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(body, True)
        except expat.ExpatError as error:
            line, cause = error.lineno + self._skipped, expat.ErrorString(error.code)
            raise InputError(f"line {line}: the XML is broken: {cause}") from None

    @property
    def _line(self) -> str:
        return f"line {self._parser.CurrentLineNumber + self._skipped}"

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._line}: {cause}")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, get = name.rpartition(":")[2], attributes.get
        parent = self._open[-1][0] if self._open else None
        if parent == "NodeLabel":
            self._open[-1][1].setdefault("text", "".join(self._text))
        self._open.append((tag, attributes))
        self._text.clear()
        if len(self._open) > MAX_DEPTH:
            raise self._error(f"elements are nested more than {MAX_DEPTH} deep")
        if parent is None and tag != "graphml":
            raise self._error(f"this XML is {quoted(tag)}, not GraphML; export it as GraphML")
        if (parent, tag) == ("graphml", "key"):
            self._keys[get("id", "")] = get("attr.name", get("id", "")).strip()
        elif tag == "graph" and parent in ("graphml", "node", "edge"):
            if self._direction is not None:
                raise self._error("a second or nested graph begins, and a file may hold only one")
            self._direction = get("edgedefault", "undirected")
        elif (parent, tag) == ("graph", "node"):
            self.nodes.append(Item(self._line, (get("id"),)))
        elif (parent, tag) == ("graph", "edge"):
            undirected = is_undirected(get("directed", self._direction or ""), where := self._line)
            self.edges.append(Item(where, (get("source"), get("target")), {}, undirected))
        elif (parent, tag) == ("graph", "hyperedge"):
            raise self._error("a hyperedge has no place in a matrix W")

    def _end(self, _: str) -> None:
        tag, attributes = self._open.pop()
        above = [name for name, _ in self._open[-2:]]
        if tag == "data" and above in (["graph", "node"], ["graph", "edge"]):
            items, key = self.nodes if above[1] == "node" else self.edges, attributes.get("key", "")
            items[-1].values[self._keys.get(key, key)] = "".join(self._text)
        elif tag == "NodeLabel" and self.nodes:  # yEd's, whose text precedes any child
            label = attributes.get("text", "".join(self._text))
            self.nodes[-1].values.setdefault("yEd label", label)
        elif tag == "default" and above == ["graphml", "key"]:
            declared = self._open[-1][1]
            defaults = self.defaults.setdefault(declared.get("for", "all"), {})
            defaults[self._keys[declared.get("id", "")]] = "".join(self._text)
