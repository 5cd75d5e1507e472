"""What the comments above an edge list say about it, in the manner of KONECT and SNAP."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from thresholdnet.readers.limits import MAX_NODES, check_size

KONECT = re.compile(r"%\s*(sym|asym|bip)\b", re.IGNORECASE)
KONECT_SIZE = re.compile(r"%\s*(\d{1,30})\s+(\d{1,30})\s+\d+")
SNAP = re.compile(r"[#%\s]*(un)?directed(?:\s+(?:graph|network)\b|[\s,;.]*$)", re.IGNORECASE)
SNAP_SIZE = re.compile(r"#\s*Nodes:\s*(\d{1,30})\s+Edges:\s*(\d{1,30})", re.IGNORECASE)


@dataclass(frozen=True)
class Declaration:
    undirected: bool | None = None
    konect: bool = False
    bipartite: bool = False  # each side numbers its nodes from 1
    nodes: int | None = None
    edges: int | None = None

    def all_nodes(self, listed: list[str]) -> list[str]:
        """KONECT numbers nodes from 1, so its size line tells of those that have no edge."""
        if not self.konect or self.nodes is None or len(listed) >= self.nodes:
            return listed
        check_size(self.nodes, MAX_NODES, "nodes", "the size line")
        names = [str(i + 1) for i in range(self.nodes)]
        return names if set(listed) <= set(names) else listed

    def remarks(self, nodes: int, edges: int) -> list[str]:
        notes = ["The file is bipartite, so nodes are named 'left 1', 'right 1' and so on."]
        counts = (("nodes", self.nodes, nodes), ("edges", self.edges, edges))
        return notes * self.bipartite + [
            f"The header counts {said:,} {what}, but the file lists {found:,}."
            for what, said, found in counts
            if said not in (None, found)
        ]


def declaration(comments: Sequence[str]) -> Declaration:
    if konect := _first(KONECT, comments):
        kind, size = konect[1].lower(), _first(KONECT_SIZE, comments)
        nodes = int(size[2]) if size and kind != "bip" else None
        return Declaration(
            kind != "asym", True, kind == "bip", nodes, int(size[1]) if size else None
        )
    snap, size = _first(SNAP, comments), _first(SNAP_SIZE, comments)
    nodes, edges = (int(size[1]), int(size[2])) if size else (None, None)
    return Declaration(bool(snap[1]) if snap else None, nodes=nodes, edges=edges)


def _first(pattern: re.Pattern[str], lines: Sequence[str]) -> re.Match[str] | None:
    return next(filter(None, map(pattern.match, lines)), None)
