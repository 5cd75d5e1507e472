"""A result in a notebook: its figure, some sentences and a table. All text is escaped."""

import base64
import io
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from thresholdnet.results.figures import SIZE


def page(
    plot: Callable[[Any], object], lines: Sequence[str], table: Sequence[Sequence[str]] = ()
) -> str:
    """The first row of the table has its headings."""
    from matplotlib.figure import Figure

    figure, drawn = Figure(SIZE, layout="constrained"), io.BytesIO()
    plot(figure.subplots())
    figure.savefig(drawn, format="png", dpi=100)
    data = base64.b64encode(drawn.getvalue()).decode()
    rows = "".join(
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
        for k, row in enumerate(table)
        for tag in ["td" if k else "th"]
    )
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{"<br>".join(map(escape, lines))}</p>'
        f'<img alt="{escape(lines[0])}" src="data:image/png;base64,{data}">'
        f"{f'<table>{rows}</table>' if rows else ''}</div>"
    )
