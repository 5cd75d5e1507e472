"""Turn the failure of another library's reader into an error that names the cause."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from thresholdnet.errors import InputError
from thresholdnet.wording import printable


@contextmanager
def library_errors(
    form: str, way: str = "export it again, as GraphML or an edge list"
) -> Iterator[None]:
    """Turn any error of another library's reader into an InputError."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        cause = printable(str(error), 120).rstrip(".") or "it is cut short"
        raise InputError(f"this {form} cannot be read ({cause}); {way}") from None
