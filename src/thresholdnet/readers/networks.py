"""The ways in: a network with its partition, and a quotient, from a path or an object."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from thresholdnet.errors import InputError
from thresholdnet.model.graph import Network, Partition
from thresholdnet.readers.assembly import assemble
from thresholdnet.readers.directions import oriented
from thresholdnet.readers.files import read_file
from thresholdnet.readers.forms import TEXT_TABLE, refuse, spare_options
from thresholdnet.readers.limits import MAX_QUOTIENT, check_size
from thresholdnet.readers.objects import read_object
from thresholdnet.readers.partitions import read_blocks
from thresholdnet.reading_options import READING, Settings
from thresholdnet.wording import printable, quoted

PLAIN = "; write it in UTF-8, as rows of nonnegative numbers with decimal points, between commas"


def read_network(given: object, /, **reading: Any) -> Network:
    return read_partitioned(given, **reading)[0]


def read_partitioned(
    given: object, partition: object = None, /, **reading: Any
) -> tuple[Network, Partition | None]:
    """A network, and the user's blocks if there are any. The keywords are those of `READING`."""
    if unknown := reading.keys() - READING.keys():
        raise InputError(f"there is no option {quoted(min(unknown))}")
    settings = Settings(**reading)
    if partition is None and settings.partition_column is not None:
        raise InputError("--partition-column needs --partition")
    if partition is None and settings.partition_attribute is None and settings.missing == "name":
        raise InputError("--missing name is for the blocks of a partition, and none is given")
    with _naming(given) as path:
        arcs = read_object(given, settings) if path is None else read_file(path, settings)
        spare = spare_options(arcs.form, settings)
        # The partition's file may obey an option that the network has no use for.
        passed_on = TEXT_TABLE.split() if isinstance(partition, str | os.PathLike) else []
        refuse(arcs.form, (name for name in spare if name not in passed_on), settings)
        as_it_is = settings.direction in ("auto", "directed") and not settings.unweighted
        if isinstance(given, Network) and as_it_is:
            network = given
        else:
            network = assemble(oriented(arcs, settings.direction), settings.no_input)
    if partition is None and settings.partition_attribute is None:
        return network, None
    notes: list[str] = []
    with _naming(given if partition is None else partition) as path:
        source = None if partition is None else path or partition
        blocks = read_blocks(source, arcs, settings, spare, notes)
    return replace(network, reading=(*network.reading, *notes)), blocks


def read_quotient(
    source: object, *, encoding: str | None = None, decimal: str = "auto"
) -> list[list[Fraction]]:
    """Return the nonnegative square matrix in a file, an array or a nested list, not normalised."""
    settings = Settings(layout="matrix", decimal=decimal, encoding=encoding)
    with _naming(source) as path:
        try:
            arcs = read_object(source, settings) if path is None else read_file(path, settings)
        except InputError as error:  # the commands that take a quotient have no reading flags
            raise InputError(re.sub(r"; [^;']*--[a-z].*", PLAIN, str(error))) from None
        if not arcs.is_matrix or not arcs.names:
            raise InputError(f"a quotient is a square matrix with at least one row{PLAIN}")
        check_size(len(arcs.names), MAX_QUOTIENT, "rows")
    B = [[Fraction(0)] * len(arcs.names) for _ in arcs.names]
    for k, (i, j) in enumerate(zip(arcs.targets, arcs.sources, strict=True)):
        B[i][j] += 1 if arcs.weights is None else Fraction(*arcs.weights[k])
    return B


@contextmanager
def _naming(source: object) -> Iterator[Path | None]:
    """Yield the path, if the source is one, and add its name and a remedy to any `InputError`."""
    if not isinstance(source, str | os.PathLike):
        yield None
        return
    if "\0" in (name := os.fsdecode(source)):
        raise InputError("a file name cannot hold a null character")
    try:
        yield (path := Path(os.path.expanduser(name)))
    except InputError as error:
        way = "" if re.search("; |Pass ", str(error)) else "; correct the file, or export it again"
        raise InputError(f"{printable(str(path), 300)}: {error}{way}") from None
