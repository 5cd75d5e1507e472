"""What every reader produces: arcs as they are listed, before direction and normalisation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Arcs:
    """Node `targets[k]` receives `weights[k]` from node `sources[k]`."""

    names: Sequence[str]
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None  # rows (numerator, denominator); None gives each arc the weight 1
    notes: Sequence[str]
    # The source's own word on which arcs run both ways: all, none, each, or nothing said.
    undirected: bool | Sequence[bool] | None = None
    is_matrix: bool = False
    attributes: Sequence[Mapping[str, object]] = ()  # of each node, where the source has any
    ids: Sequence[str] = ()  # of the nodes, where labels may name them instead
    form: str = "a graph"  # what the source is, as a key of `forms.OBEYS`
