"""Nodes and edges that carry attributes, as in GraphML, GML, GEXF, Pajek and NetworkX."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from thresholdnet.errors import InputError
from thresholdnet.readers.ambiguity import matching_names, one_of
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.limits import MAX_ENTRIES, MAX_NODES, check_size
from thresholdnet.readers.numerals import Where, coded, name_of, read_weights, written
from thresholdnet.reading_options import Settings
from thresholdnet.wording import listed, mention, quoted

UNDIRECTED = dict.fromkeys(("undirected", "mutual", "false", "no", "0"), True)
UNDIRECTED |= dict.fromkeys(("directed", "true", "yes", "1"), False)
TEXT = r"""'[^']*'|"[^"]*\""""
ENTRY = re.compile(rf"({TEXT}): *(?:np\.\w+\()?({TEXT}|\{{[^{{}}]*\}}|[^,)}}]*)")


@dataclass(slots=True)
class Item:
    """A node, with its id as its one end, or an edge."""

    where: str
    ends: tuple[str | None, ...]
    values: dict[str, Any] = field(default_factory=dict)
    undirected: bool = False


def check_xml(text: str) -> None:
    """Refuse XML that is too large, or has entities or defaults that could grow without bound."""
    if found := re.search("<!ENTITY|<!ATTLIST", text):
        line = text.count("\n", 0, found.start()) + 1
        cause = "XML entity and attribute declarations are not accepted"
        raise InputError(f"line {line}: {cause}; delete them")
    check_size(text.count("<node"), MAX_NODES, "nodes")
    check_size(text.count("<edge"), MAX_ENTRIES, "edges")


def is_undirected(word: str, where: str) -> bool:
    if (undirected := UNDIRECTED.get(word.strip().lower())) is None:
        raise InputError(f"{where}: {quoted(word)} is neither directed nor undirected")
    return undirected


def attributed_arcs(
    form: str, nodes: Sequence[Item], edges: Sequence[Item], settings: Settings
) -> Arcs:
    index: dict[str, int] = {}
    for k, node in enumerate(nodes):
        if not (identifier := node.ends[0]):
            raise InputError(f"{node.where}: the node has no id")
        if index.setdefault(identifier, k) != k:
            raise InputError(f"{node.where}: a second node has the id {quoted(identifier)}")
    names, naming = _names(nodes, ids := list(index))
    sources, targets = (np.array([_end(edge, j, index) for edge in edges], int) for j in (0, 1))
    notes = [f"A {form} graph whose nodes are named by their {naming}."]
    values, kinds = [edge.values for edge in edges], [edge.undirected for edge in edges]
    weights = edge_weights(values, lambda k: edges[k].where, settings, notes, stored=True)
    return Arcs(
        names, sources, targets, weights, notes, kinds, False, [n.values for n in nodes], ids
    )


def _names(nodes: Sequence[Item], identifiers: list[str]) -> tuple[list[str], str]:
    """Return the nodes' names and their source: labels if all differ, or else the ids."""
    present = dict.fromkeys(name for node in nodes for name in node.values)
    for attribute in (
        *matching_names("label", present),
        *matching_names("name", present),
        "yEd label",
    ):
        labels = [name_of(node.values.get(attribute) or "").strip() for node in nodes]
        if all(labels) and len(set(labels)) == len(labels):
            return labels, f"{attribute}s"
    return identifiers, "ids"


def _end(edge: Item, j: int, index: dict[str, int]) -> int:
    if (identifier := edge.ends[j]) is None:
        raise InputError(f"{edge.where}: the edge has no {('source', 'target')[j]}")
    if identifier not in index:
        raise InputError(f"{edge.where}: no node has the id {quoted(identifier)}")
    return index[identifier]


def dictionary(cell: str) -> dict[str, str]:
    """Parse the `{'weight': 2}` that NetworkX writes after an edge. The values stay text."""
    return {name[1:-1]: value.strip("'\" ") for name, value in ENTRY.findall(cell)}


def edge_weights(
    edges: Sequence[Mapping[Any, Any]],
    where: Where,
    settings: Settings,
    notes: list[str],
    stored: bool = False,
) -> np.ndarray | None:
    """Read the weights from an edge attribute, by default `weight`. In a `stored` file, it may be
    in any case, or be `value`."""
    present = {str(name): name for name in set().union(*edges)}
    if settings.weight is not None:
        if not (found := matching_names(settings.weight, sorted(present))):
            choices = f"--weight with one of {listed(sorted(present))}, or " if present else ""
            raise InputError(
                f"no edge has the attribute {quoted(settings.weight)}; pass {choices}--unweighted"
            )
    elif settings.unweighted:
        found = []
    else:
        found = matching_names("WEIGHT" if stored else "weight", sorted(present))
        if stored and not found:
            found = matching_names("value", sorted(present))
    weights, name = None, one_of(f"{where(0)}: the weight", found, "weight") if found else None
    if name is not None:
        notes.append(f"Weights come from the attribute {quoted(name)}.")
        cells = coded(written(edge.get(present[name], "")) for edge in edges)
        settings = settings if stored else replace(settings, decimal="point")
        weights = read_weights(*cells, where, settings, notes)
    notes += mention("Edge attributes not used", sorted(present.keys() - {name}))
    return weights


def attribute_blocks(arcs: Arcs, attribute: str | None, notes: list[str]) -> dict[str, object]:
    """Return the value of a node attribute at each node."""
    present = {str(name): name for values in arcs.attributes for name in values}
    if not present:
        raise InputError("the nodes have no attributes; give the blocks in a table, as --partition")
    if attribute is None or not (found := matching_names(attribute, present)):
        cause = "this is a graph" if attribute is None else f"no node has a {quoted(attribute)}"
        raise InputError(f"{cause}; pass --partition-attribute with one of {listed(list(present))}")
    name = present[one_of("the attribute", found, "partition-attribute")]
    notes.append(f"Blocks come from the attribute {quoted(str(name))}.")
    blocks = (values.get(name) for values in arcs.attributes)
    return dict(zip(arcs.names, blocks, strict=True))
