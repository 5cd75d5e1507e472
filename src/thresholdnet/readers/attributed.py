"""Nodes and edges that carry attributes, as GraphML and GML hold them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.numerals import read_weights
from thresholdnet.readers.objects import name_of
from thresholdnet.readers.settings import Settings
from thresholdnet.wording import listed, quoted


@dataclass(slots=True)
class Item:
    """A node, with its id as its one end, or an edge. Attribute names are in lower case."""

    line: int
    ends: tuple[str | None, ...]
    values: dict[str, str] = field(default_factory=dict)
    undirected: bool = False


def attributed_arcs(
    form: str, nodes: Sequence[Item], edges: Sequence[Item], settings: Settings
) -> Arcs:
    index = _index(nodes)
    names, naming = _names(nodes, list(index))
    sources, targets = ([_end(edge, j, index) for edge in edges] for j in (0, 1))
    notes, weights = [f"A {form} graph whose nodes are named by their {naming}."], None
    present = sorted({name for edge in edges for name in edge.values})
    if attribute := _weight_attribute(present, settings):
        cells = [edge.values.get(attribute, "").strip() for edge in edges]
        weights, more = read_weights(cells, lambda k: f"line {edges[k].line}", settings.decimal)
        notes += [f"Weights come from the attribute {quoted(attribute)}.", *more]
    if unused := [name for name in present if name != attribute]:
        notes.append(f"Edge attributes not used: {listed(unused)}.")
    kinds, attributes = [edge.undirected for edge in edges], [node.values for node in nodes]
    return Arcs(names, sources, targets, weights, notes, kinds, attributes=attributes)


def _index(nodes: Sequence[Item]) -> dict[str, int]:
    index: dict[str, int] = {}
    for node in nodes:
        if not (identifier := node.ends[0]):
            raise InputError(f"line {node.line}: the node has no id")
        if identifier in index:
            raise InputError(f"line {node.line}: a second node has the id {quoted(identifier)}")
        index[identifier] = len(index)
    return index


def _names(nodes: Sequence[Item], identifiers: list[str]) -> tuple[list[str], str]:
    """Labels name the nodes if every node has its own."""
    for attribute in ("label", "name"):
        labels = [name_of(node.values.get(attribute, "").strip()) for node in nodes]
        if all(labels) and len(set(labels)) == len(labels):
            return labels, f"{attribute}s"
    return identifiers, "ids"


def _end(edge: Item, j: int, index: dict[str, int]) -> int:
    if (identifier := edge.ends[j]) is None:
        raise InputError(f"line {edge.line}: the edge has no {('source', 'target')[j]}")
    if identifier not in index:
        raise InputError(f"line {edge.line}: no node has the id {quoted(identifier)}")
    return index[identifier]


def _weight_attribute(present: list[str], settings: Settings) -> str | None:
    if settings.weight is None:
        known = [name for name in ("weight", "value") if name in present]
        return known[0] if known and not settings.unweighted else None
    if settings.weight.lower() not in present:
        raise InputError(f"no edge has the attribute {quoted(settings.weight)}")
    return settings.weight.lower()
