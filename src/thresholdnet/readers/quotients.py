"""A small square matrix, exactly as written."""

from fractions import Fraction

from thresholdnet.errors import InputError
from thresholdnet.readers.decoding import read_text
from thresholdnet.readers.limits import MAX_QUOTIENT, check_size
from thresholdnet.readers.matrices import read_matrix
from thresholdnet.readers.matrix_market import is_matrix_market, read_matrix_market
from thresholdnet.readers.objects import read_object
from thresholdnet.readers.settings import Settings
from thresholdnet.readers.sources import as_path, naming
from thresholdnet.readers.tables import read_table


def read_quotient(
    source: object, *, encoding: str | None = None, decimal: str = "auto"
) -> list[list[Fraction]]:
    """The nonnegative square matrix in a file, an array or a nested list, not normalised."""
    settings = Settings(layout="matrix", decimal=decimal)
    with naming(path := as_path(source)):
        if path is None:
            arcs = read_object(source, settings)
        elif is_matrix_market(text := read_text(path, encoding)[0]):
            arcs = read_matrix_market(text, settings)
        else:
            arcs = read_matrix(read_table(text), settings)
        if not arcs.is_matrix or not arcs.names:
            raise InputError("a quotient is a square matrix with at least one row")
        check_size(len(arcs.names), MAX_QUOTIENT, "rows")
    B = [[Fraction(0)] * len(arcs.names) for _ in arcs.names]
    for k, (i, j) in enumerate(zip(arcs.targets, arcs.sources, strict=True)):
        B[i][j] += Fraction(*arcs.weights[k]) if arcs.weights else 1
    return B
