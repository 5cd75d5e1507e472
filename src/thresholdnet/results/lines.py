"""Sentences, tables and matrices, laid out for the text of `network`."""

import textwrap
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from thresholdnet.wording import counted, printable

SHOWN_BLOCKS = 12
SHOWN_QUOTIENT = 8  # the most blocks for which the text has a quotient


def wrapped(sentence: str, indent: str = "  ") -> str:
    return textwrap.fill(
        sentence, 100, initial_indent=indent, subsequent_indent="    ", break_on_hyphens=False
    )


def more_blocks(count: int) -> list[str]:
    more = count - SHOWN_BLOCKS
    line = f"  ... and {counted(more, 'more block')}; --format json has them all."
    return [line] if more > 0 else []


def matrix_lines(B: sparse.csr_array, names: Sequence[str]) -> list[str]:
    shown = [printable(name, 16) for name in names]
    rows = [
        (name, *(f"{x:.6g}" for x in row)) for name, row in zip(shown, B.toarray(), strict=True)
    ]
    return table_lines([("", *shown), *rows])


def table_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["    " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def decimal(value: float) -> str:
    """Format a float with twelve digits, which hides the rounding errors of sums."""
    return np.format_float_positional(value, 12, fractional=False, trim="-")
