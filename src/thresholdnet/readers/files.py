"""From a file to its arcs. The content tells the format, and the name what that leaves open."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from thresholdnet.errors import InputError
from thresholdnet.readers.arcs import Arcs
from thresholdnet.readers.decoding import read_bytes, to_text
from thresholdnet.readers.formats import adjacency_lists
from thresholdnet.readers.formats.arrays import choose_array, load_arrays
from thresholdnet.readers.formats.gexf import read_gexf
from thresholdnet.readers.formats.gml import is_gml, read_gml
from thresholdnet.readers.formats.graphml import read_graphml
from thresholdnet.readers.formats.matrix_market import read_matrix_market
from thresholdnet.readers.formats.pajek import read_pajek
from thresholdnet.readers.library_errors import library_errors
from thresholdnet.readers.objects import read_object
from thresholdnet.readers.tables.edge_lists import read_edge_list
from thresholdnet.readers.tables.headings import is_edge_header
from thresholdnet.readers.tables.layouts import find_layout
from thresholdnet.readers.tables.matrices import read_matrix
from thresholdnet.readers.tables.sheets import read_sheet
from thresholdnet.readers.tables.table import RAGGED, tabulate
from thresholdnet.readers.tables.totals import without_totals
from thresholdnet.reading_options import Settings
from thresholdnet.wording import mention, quoted

XML = re.compile(r"(?i)\s*<(?:\?xml|!|(?:\w+:)?(?:graphml|gexf|html|graph|svg)\b)")
PAJEK = re.compile(r"(?i)(?:\s*[%#].*\n)*+\s*\*(?:vertices|network|partition|vector)\b")
FOREIGN = {  # how each opens, or the ending of its name
    "JSON": r'\{\s*"|\[\s*[\[{(]',
    "R's printed matrix": r"\[,1\]",
    "MATLAB's printed sparse matrix": r"(?: *\(\d+,\d+\) +[\d.]+\n){2}",
    "gSpan": r"t # \d|(?:v \d+.*\n)+e \d+ \d",
    "Graphviz": r"(?:/\*(?s:.*?)\*/\s*|(?://|#).*\s*)*+(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{",
    "UCINET": r"dl\b[\s,]*(?:n[rcm]?\s*=|n +\d|format\b)",
    "DIMACS": r"(?:c\b.*\s*)*+p +[a-z]+ +\d+ +\d+",
    "LEDA": r"(?:#.*\s*)*+LEDA\.GRAPH",
    "GDF": r"nodedef>",
    "Tulip": r"\(tlp\b",
    "VNA": r"\*(?:node|tie) (?:data|properties)",
    "LGL": r"\.lgl|(?=# \S+\n)(?s:.*)\n(\S+)(?: \S+)?\n(?:.*\n)*# \1\n",
    "TGF": r"\.tgf|(?:\d+ +[^\d\s].*\n)+#\n\d+ \d",
    "SIF": r"\.sif",
    "METIS": r"\.metis",
    "graph6": r"\.[gsd]6|>>(?:(?:di)?graph|sparse)6<<",
    "YAML": r"\.ya?ml|%YAML|!!python",
    "Harwell-Boeing": r".*\n[ \d]+\n[rpi][sur]a +\d+ +\d+",
    "Octave's sparse text": r"(?:#.*\n)*# type: sparse",
}


def read_file(path: Path, settings: Settings) -> Arcs:
    data, notes = read_bytes(path)
    if loaded := load_arrays(data, ending(path)):
        arcs = _read_array(*loaded, settings)
    else:
        text = to_text(data, settings.encoding, notes)
        arcs = read_graph(text, settings) or _read_table(text, ending(path), settings)
    return replace(arcs, notes=[*arcs.notes[:1], *notes, *arcs.notes[1:]])


def ending(path: Path) -> str:
    """Return the file's extension, ignoring those of compression and of plain text."""
    suffixes = (suffix.lower() for suffix in reversed(path.suffixes))
    return next((s for s in suffixes if s not in (".gz", ".bz2", ".xz", ".txt")), "")


def read_graph(text: str, settings: Settings) -> Arcs | None:
    """Read the arcs if the text identifies its own format, and otherwise return None."""
    if XML.match(text):
        is_gexf = re.search(r"<(?:\w+:)?gexf\b", text[:2000])
        return (read_gexf if is_gexf else read_graphml)(text, settings)
    if arcs := read_matrix_market(text, settings):
        return arcs
    if PAJEK.match(text):
        return read_pajek(text, settings)
    return read_gml(text, settings) if is_gml(text) and not _foreign(text, "") else None


def _foreign(text: str, suffix: str) -> str | None:
    for name, opening in FOREIGN.items():
        pattern = re.compile(opening, re.IGNORECASE)
        if pattern.match(text[:2000].lstrip()) or pattern.fullmatch(suffix):
            return name
    # METIS lists the neighbours of n nodes, and so each of m edges twice, below the line "n m".
    size = re.match(r"(?:%.*\n)*+(\d{1,9}) (\d{1,9}) *\n", text)
    if size and size[1] != size[2] and text.rstrip().count("\n", size.end()) == int(size[1]) - 1:
        return "METIS" if len(text[size.end() :].split()) == 2 * int(size[2]) else None
    return None


def _read_table(text: str, suffix: str, settings: Settings) -> Arcs:
    layout = "edges" if settings.names_ends and settings.layout == "auto" else settings.layout
    if layout != "edges" and (name := _foreign(text, suffix)):
        raise InputError(f"{name} files are not read; export an edge list, GraphML or GML")
    if layout == "auto" and suffix == ".mtx":
        raise InputError("line 1: the %%MatrixMarket banner is missing; add it, or pass --layout")
    sheet = read_sheet(text, settings.separator, is_edge_header)
    if layout == "auto" and (suffix == ".adjlist" or adjacency_lists.is_adjacency_list(sheet)):
        layout = "adjacency"
    if layout == "adjacency":
        return adjacency_lists.read_adjacency_list(sheet, settings)
    way = f"{RAGGED}; pass --separator, or --layout adjacency if this is an adjacency list"
    table = tabulate(sheet, is_edge_header, settings.header, way)
    if layout != "edges" and (matrix := without_totals(table)) is not table:
        table, layout = matrix, "matrix" if layout == "auto" else layout
    if layout == "auto":
        layout = "edges" if suffix in (".edges", ".edgelist") else find_layout(table)
    if layout == "adjacency":
        return adjacency_lists.read_adjacency_list(sheet, settings)
    return (read_matrix if layout == "matrix" else read_edge_list)(table, settings)


def _read_array(program: str, arrays: dict[str, Any], settings: Settings) -> Arcs:
    shapes: dict[str, Any] = {name: getattr(array, "shape", ()) for name, array in arrays.items()}
    square = [name for name, size in shapes.items() if len(size) == 2 and size[0] == size[1] > 1]
    asked = None if len(arrays) == 1 and settings.layout == "edges" else settings.weight
    name = choose_array(arrays, square, asked, "weight")
    settings = settings if asked is None else replace(settings, weight=None)
    with library_errors(f"{program} array", "save it again"):
        arcs = read_object(arrays[name], settings, first=int(program == "MATLAB"))
    which = "" if name == "array" else f", the array {quoted(name)}"
    origin = f"From a {program} file{which}."
    unused = mention("Arrays not used", [other for other in arrays if other != name])
    form = "a stored matrix" if arcs.is_matrix else arcs.form
    return replace(arcs, notes=[*arcs.notes, origin, *unused], form=form)
