"""The types that the public functions take. Importing them loads no heavy library."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol


class SymPyExpression(Protocol):
    @property
    def free_symbols(self) -> Any: ...


class FrozenDistribution(Protocol):
    """A distribution of scipy.stats with its parameters given."""

    dist: Any
    kwds: Any


class Array(Protocol):
    """A NumPy array, a SciPy sparse matrix or a pandas data frame."""

    @property
    def shape(self) -> Any: ...


class NetworkXGraph(Protocol):
    @property
    def edges(self) -> Any: ...


Number = int | float | str | Fraction | Decimal
LawLike = str | SymPyExpression | FrozenDistribution
FilePath = str | os.PathLike[str]
MatrixLike = FilePath | Array | Sequence[Sequence[Number]]
NetworkLike = MatrixLike | NetworkXGraph
PartitionLike = FilePath | Array | Mapping[Any, Any] | Sequence[Any] | Iterable[Collection[Any]]
Progress = bool | Callable[[str], None]

MEANINGS = {
    "Number": "An int, a float, a `Fraction`, a `Decimal`, a SymPy rational, or text such as "
    '`"4/5"`. It is read exactly as it is written, so `0.8` is four fifths.',
    "LawLike": 'A threshold law: text such as `"gamma(4, 0.8)"`, a SymPy formula for the CDF, or '
    "a frozen `scipy.stats` distribution.",
    "FilePath": "A path, as text or as a `pathlib.Path`.",
    "MatrixLike": "A square matrix: a file, a nested list, a NumPy array, a SciPy sparse matrix or "
    "a pandas data frame.",
    "NetworkLike": "A `MatrixLike`, a file or a data frame of edges, or a NetworkX graph.",
    "PartitionLike": "The block of each node: a file, a mapping from nodes to blocks, one label "
    "for each node, or a list of sets of nodes.",
    "Progress": "`True` to report long work on standard error, `False` for silence, or a function "
    "that is called with the name of each step.",
}
