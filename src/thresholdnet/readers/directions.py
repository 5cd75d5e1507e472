"""Which way the listed edges run: the user's word first, then the source's."""

from collections import Counter
from fractions import Fraction

import numpy as np

from thresholdnet.readers.arcs import Arcs

ARC = "an arc s -> t means that t receives from s"


def oriented(arcs: Arcs, direction: str) -> Arcs:
    """Return the same network as one-way arcs from sender to receiver."""
    sources, targets = (np.asarray(ends, dtype=np.int64) for ends in (arcs.sources, arcs.targets))
    if direction == "reversed":
        sources, targets = targets, sources
    asked = {"directed": False, "undirected": True}.get(direction)
    word = arcs.undirected if asked is None else asked
    both_ways = np.broadcast_to(np.asarray(word, dtype=bool), sources.shape)
    notes = [*arcs.notes, _sentence(arcs, direction, both_ways)]
    mirrored = np.flatnonzero(both_ways & (sources != targets))
    if len(mirrored) and both_ways.all() and _is_symmetric(sources, targets, arcs):
        notes.append("Every edge is already listed both ways, and counts once each way.")
        mirrored = mirrored[:0]
    weights = None if arcs.weights is None else np.vstack([arcs.weights, arcs.weights[mirrored]])
    sources, targets = np.append(sources, targets[mirrored]), np.append(targets, sources[mirrored])
    return Arcs(arcs.names, sources, targets, weights, notes, False, arcs.is_matrix)


def _is_symmetric(s: np.ndarray, t: np.ndarray, arcs: Arcs) -> bool:
    forward, backward = s * len(arcs.names) + t, t * len(arcs.names) + s
    if not np.array_equal(np.sort(forward), np.sort(backward)):
        return False
    ratios = [] if arcs.weights is None else list(map(tuple, arcs.weights.tolist()))
    values = {ratio: Fraction(*ratio).as_integer_ratio() for ratio in set(ratios)}
    weights = [values[ratio] for ratio in ratios]
    one, other = (Counter(zip(c.tolist(), weights, strict=False)) for c in (forward, backward))
    return one == other


def _sentence(arcs: Arcs, direction: str, both_ways: np.ndarray) -> str:
    if arcs.is_matrix:
        return {
            "reversed": "Transposed, as asked: row i, column j is what j receives from i.",
            "undirected": "Undirected, as asked: each entry counts both ways.",
        }.get(direction, "Taken as W: row i, column j is what i receives from j.")
    why = "as asked" if direction in ("directed", "undirected") else "as the source says"
    if both_ways.all():
        return f"Undirected, {why}: each end of an edge receives from the other."
    meaning = (
        "reversed, as asked, so in s -> t it is s that receives" if direction == "reversed" else ARC
    )
    if both_ways.any():
        return (
            f"Mixed, {why}: {both_ways.sum():,} of the edges are undirected; otherwise {meaning}."
        )
    if arcs.undirected is None and direction == "auto":
        return f"Taken as directed, since the file does not say (see --direction): {meaning}."
    return f"Directed: {meaning}." if direction == "reversed" else f"Directed, {why}: {meaning}."
