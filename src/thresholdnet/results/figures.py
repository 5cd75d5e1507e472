"""Where a figure goes: on the caller's axes, or into a file. Neither needs a display."""

import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from thresholdnet.errors import InputError
from thresholdnet.wording import quoted

ENDINGS = (".png", ".svg", ".pdf")
SIZE = (6.4, 4.2)


def axes(ax: Any = None) -> Any:
    """Return the caller's axes, or those of a new pyplot figure, which a notebook then shows."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=SIZE, layout="constrained")[1]


def destination(file: str | os.PathLike[str] | None) -> Path | None:
    """Check and return the path of a plot. Call it before the work, to refuse a bad name early."""
    if file is None:
        return None
    path = Path(file)
    if path.suffix.lower() not in ENDINGS:
        raise InputError(f"a plot's file ends in .png, .svg or .pdf, unlike {quoted(path.name)}")
    if path.is_dir() or not path.parent.is_dir():
        cause = "it is a folder" if path.is_dir() else "its folder does not exist"
        raise InputError(f"cannot write the plot {quoted(str(path))}: {cause}")
    return path


def save(plot: Callable[[Any], object], path: Path | None) -> None:
    """Draw with `plot(ax)`, without pyplot. An earlier file stays if the drawing fails."""
    if path is None:
        return
    from matplotlib.figure import Figure

    figure, drawn = Figure(SIZE, layout="constrained"), io.BytesIO()
    plot(figure.subplots())
    figure.savefig(drawn, format=path.suffix[1:].lower(), dpi=150)
    try:
        path.write_bytes(drawn.getvalue())
    except OSError as error:
        raise InputError(f"cannot write the plot {quoted(str(path))}: {error.strerror}") from None
