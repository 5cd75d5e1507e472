"""GML, the Graph Modelling Language.

NetworkX's reader rounds weights to floats, and refuses repeated edges and names outside ASCII.
"""

import html
import re
from collections.abc import Iterator

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.attributed import Item, attributed_arcs, is_undirected
from thresholdnet.readers.limits import MAX_DEPTH, MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.reading_options import Settings
from thresholdnet.wording import quoted

OPENING = re.compile(r"(?:^|\s)graph\s*\[", re.IGNORECASE)
TOKEN = re.compile(r'"[^"]*"|[#%].*|[\[\]"\n]|[^\s\[\]"]+')
KEYS = ("id", "source", "target", "directed", "label")  # in any case, unlike a user's own
ENTITY = re.compile(r"&(?:#\d{1,7}|#x[\da-fA-F]{1,6}|\w{1,32});")


def is_gml(text: str) -> bool:
    return OPENING.search(re.sub(r"(?m)^[#%].*", "", text[:20_000])) is not None


def read_gml(text: str, settings: Settings) -> Arcs:
    check_size(text.count("["), MAX_NODES + MAX_ENTRIES, "lists")
    nodes, edges, graphs = list[Item](), list[Item](), list[Item]()
    for path, line, values in _lists(text):
        where = f"line {line}"
        if path == ("graph", "node"):  # one with no edges needs no id
            nodes.append(Item(where, (_id(values, "id") or f"unnamed {len(nodes) + 1}",), values))
        elif path == ("graph", "edge"):
            edges.append(Item(where, (_id(values, "source"), _id(values, "target")), values))
        elif path == ("graph",):
            graphs.append(Item(where, (), values))
    if len(graphs) > 1:
        raise InputError(f"{graphs[1].where}: a second graph begins, and a file may hold only one")
    usual = graphs[0].values.get("directed", "0") if graphs else "0"
    for edge in edges:
        edge.undirected = is_undirected(edge.values.pop("directed", usual), edge.where)
    return attributed_arcs("GML", nodes, edges, settings)


def _id(values: dict[str, str], key: str) -> str | None:
    """Remove and return an id, without leading zeros. Ids are integers, so 01 is 1."""
    return re.sub(r"^\+?0*(?=\d+$)", "", values.pop(key)) if key in values else None


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for match in TOKEN.finditer(text):
        token = match[0]
        if token == '"':
            raise InputError(f"line {line}: a quote is opened and never closed")
        if token[0] not in "#%\n":
            yield line, token
        line += token.count("\n")


def _lists(text: str) -> Iterator[tuple[tuple[str, ...], int, dict[str, str]]]:
    """Yield the path, line and values of each `key [ ... ]` of the top two levels, as it closes."""
    stack: list[tuple[str, int, dict[str, str]]] = [("", 1, {})]
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]" and len(stack) > 1:
            if len(stack) <= 3:
                yield tuple(name for name, _, _ in stack[1:]), *stack[-1][1:]
            stack.pop()
            continue
        if not key.replace("-", "_").replace(".", "_").isidentifier():
            raise InputError(f"line {line}: expected a GML key, not {quoted(key)}")
        _, value = next(tokens, (line, "]"))
        if value == "]":
            raise InputError(f"line {line}: the value of {quoted(key)} is missing")
        if value == "[":
            stack.append((key.lower(), line, {}))
            if len(stack) > MAX_DEPTH:
                raise InputError(f"line {line}: lists are nested more than {MAX_DEPTH} deep")
        else:
            stack[-1][2][key.lower() if key.lower() in KEYS else key] = _unquoted(value)
    if len(stack) > 1:
        raise InputError(f"line {stack[-1][1]}: the [ after {quoted(stack[-1][0])} is never closed")


def _unquoted(value: str) -> str:
    return ENTITY.sub(lambda m: html.unescape(m[0]), value[1:-1]) if value[0] == '"' else value
