"""HTML for a result in a notebook. All text is escaped."""

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

from thresholdnet.results.figures import SIZE


def paragraphs(lines: Iterable[str]) -> str:
    return "".join(f"<p>{escape(line)}</p>" for line in lines)


def table(rows: Iterable[Iterable[str]], headed: bool = True) -> str:
    """Return an HTML table, or "" for no rows. If `headed`, the first row has the headings."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return "".join(f'<{tag} style="text-align: left">{escape(x)}</{tag}>' for x in cells)

    lines = [line("th" if headed and not k else "td", row) for k, row in enumerate(rows)]
    return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table>" if lines else ""


def page(
    plot: Callable[[Any], object], lines: Sequence[str], rows: Iterable[Iterable[str]] = ()
) -> str:
    """Return HTML with some sentences, a figure and a table."""
    from matplotlib.figure import Figure

    figure, drawn = Figure(SIZE, layout="constrained"), io.BytesIO()
    plot(figure.subplots())
    figure.savefig(drawn, format="png", dpi=100)
    data = base64.b64encode(drawn.getvalue()).decode()
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">{paragraphs(lines)}'
        f'<img alt="{escape(lines[0])}" src="data:image/png;base64,{data}">{table(rows)}</div>'
    )
