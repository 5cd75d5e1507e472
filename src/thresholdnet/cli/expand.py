"""The command `expand`."""

from enum import StrEnum
from typing import Annotated

import typer

import thresholdnet
from thresholdnet.cli.options import (
    AsymmetryOption,
    ModeOption,
    OptionalLaw,
    show,
    tell,
)


class SeriesFormat(StrEnum):
    text = "text"
    json = "json"
    latex = "latex"


def expand(
    order: Annotated[int, typer.Option(metavar="N", help="How many terms of each series.")] = 1,
    law: OptionalLaw = None,
    asymmetry: AsymmetryOption = "0",
    mode: ModeOption = None,
    output: Annotated[
        SeriesFormat, typer.Option("--format", help="Output format.")
    ] = SeriesFormat.text,
) -> None:
    """Expand the heterogeneous cusp in delta = beta - beta_c."""
    result = thresholdnet.expand(order, law=law, asymmetry=asymmetry, mode=mode)
    tell(result.notes)
    if output == SeriesFormat.latex:
        print(result.latex())
    else:
        show(result, output)
