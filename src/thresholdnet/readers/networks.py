"""The way from any source to a `Network`."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.assembly import assemble
from thresholdnet.readers.decoding import read_text
from thresholdnet.readers.directions import oriented
from thresholdnet.readers.edge_lists import is_edge_header, read_edge_list
from thresholdnet.readers.gml import is_gml, read_gml
from thresholdnet.readers.graphml import read_graphml
from thresholdnet.readers.layouts import is_matrix
from thresholdnet.readers.matrices import read_matrix
from thresholdnet.readers.matrix_market import is_matrix_market, read_matrix_market
from thresholdnet.readers.objects import read_object
from thresholdnet.readers.partitions import Partition, attribute_blocks, read_blocks
from thresholdnet.readers.settings import READING, Settings
from thresholdnet.readers.sources import as_path, naming
from thresholdnet.readers.tables import read_table
from thresholdnet.wording import quoted

XML = re.compile(r"\s*<(?:\?xml|!|(?:\w+:)?(?:graphml|gexf|html)\b)", re.IGNORECASE)
FOREIGN = {
    "Pajek": r"(?:\s*%.*\n)*\s*\*(?:vertices|network)\b",
    "JSON": r'\s*(?:\{\s*"|\[\s*[\[{])',
    "Graphviz": r"\s*(?:strict\s+)?(?:di)?graph\b[^\n{]*\s?\{",
    "UCINET": r"\s*dl\b[\s,]*n\s*=",
}


def read_network(
    given: object,
    /,
    *,
    direction: str = "auto",
    layout: str = "auto",
    no_input: str = "refuse",
    weight: str | None = None,
    unweighted: bool = False,
    header: bool | None = None,
    decimal: str = "auto",
    encoding: str | None = None,
    partition_attribute: str | None = None,
) -> Network:
    """The network in a file, a dense or sparse matrix, or a NetworkX graph.

    An arc s -> t means that t receives from s, and a matrix is W as written. Numbers are exact,
    repeated arcs add up, and rows are normalised.

    direction: "directed" or "undirected" overrides the source; "reversed" turns every arc round.
    layout: "edges" or "matrix", for a table that could be either.
    no_input: "self" puts a self-loop on each node with no input, which is otherwise refused.
    weight: the column (by heading or number) or the edge attribute that holds the weights.
    unweighted: give every edge the weight 1.
    header: whether the first row of a table holds headings.
    decimal: "point" or "comma", where 1,234 could be read in two ways.
    encoding: that of a file which has no byte-order mark and is not UTF-8.
    """
    settings = Settings(direction, layout, no_input, decimal, header, weight, unweighted, encoding)
    return _read(given, settings)[0]


def read_partitioned(
    given: object, partition: object = None, /, **reading: Any
) -> tuple[Network, Partition | None]:
    """A network and the user's blocks, if there are any. The keywords are those of `READING`."""
    if unknown := reading.keys() - READING.keys():
        raise InputError(f"there is no option {quoted(min(unknown))}")
    settings = Settings(**reading)
    network, arcs = _read(given, settings)
    if (attribute := settings.partition_attribute) is not None:
        with naming(path := as_path(given if partition is None else partition)):
            if partition is not None:
                arcs = _arcs(partition, path, Settings(unweighted=True, encoding=settings.encoding))
            return network, read_blocks(attribute_blocks(arcs, attribute), network)
    if partition is None:
        return network, None
    return network, read_blocks(partition, network, encoding=settings.encoding)


def _arcs(source: object, path: Path | None, settings: Settings) -> Arcs:
    return read_object(source, settings) if path is None else _read_file(path, settings)


def _read(source: object, settings: Settings) -> tuple[Network, Arcs]:
    direction, unweighted = settings.direction, settings.unweighted
    if isinstance(source, Network) and direction in ("auto", "directed") and not unweighted:
        return source, Arcs(source.names, (), (), None, ())
    with naming(path := as_path(source)):
        arcs = _arcs(source, path, settings)
        if arcs.is_matrix and settings.weight is not None:
            raise InputError("this is a matrix, which has no column or attribute for --weight")
        if unweighted and arcs.weights:
            arcs = replace(arcs, weights=[(min(top, 1), 1) for top, _ in arcs.weights])
            arcs = replace(arcs, notes=[*arcs.notes, "Every positive entry counts as 1, as asked."])
        return assemble(oriented(arcs, direction), settings.no_input), arcs


def _read_file(path: Path, settings: Settings) -> Arcs:
    text, notes = read_text(path, settings.encoding)
    arcs = _parse(text, path, settings)
    return replace(arcs, notes=[*arcs.notes[:1], *notes, *arcs.notes[1:]])


def _parse(text: str, path: Path, settings: Settings) -> Arcs:
    """The content tells the format. The file's name only settles what the content leaves open."""
    if XML.match(text):
        return read_graphml(text, settings)
    if is_matrix_market(text):
        return read_matrix_market(text, settings)
    if is_gml(text):
        return read_gml(text, settings)
    for name, opening in FOREIGN.items():
        if re.match(opening, text[:2000].strip(), re.IGNORECASE):
            raise InputError(f"{name} files are not read; export an edge list, GraphML or GML")
    suffixes = {suffix.lower() for suffix in path.suffixes}
    if ".mtx" in suffixes and settings.layout == "auto":
        raise InputError("line 1: the %%MatrixMarket banner is missing; add it, or pass --layout")
    if suffixes & {".edges", ".edgelist"} and settings.layout == "auto":
        settings = replace(settings, layout="edges")
    table = read_table(text, is_edge_header)
    auto = settings.layout == "auto"
    if is_matrix(table, settings.header) if auto else settings.layout == "matrix":
        return read_matrix(table, settings)
    return read_edge_list(table, settings)
