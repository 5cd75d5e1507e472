"""Telling a path from an object, and naming the file in an error."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from thresholdnet.errors import InputError
from thresholdnet.wording import printable


def as_path(source: object) -> Path | None:
    if not isinstance(source, str | os.PathLike):
        return None
    if "\0" in (name := os.fsdecode(source)):
        raise InputError("a file name cannot hold a null character")
    return Path(os.path.expanduser(name))


@contextmanager
def naming(path: Path | None) -> Iterator[None]:
    """Put the file's name before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        if path is None:
            raise
        raise InputError(f"{printable(str(path), 300)}: {error}") from None
