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
    quantity: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="eps, contrast, u, A, S, x1, x2, R1 or R2. Repeat it for several.",
        ),
    ] = None,
    flatness: Annotated[
        int | None,
        typer.Option(
            metavar="P", help="The density's first nonzero derivative at its mode has order 2P."
        ),
    ] = None,
    blocks: Annotated[
        int | None, typer.Option(metavar="M", help="All-to-all blocks, not two.")
    ] = None,
    high: Annotated[
        int | None, typer.Option(metavar="K", help="How many of them are high.")
    ] = None,
    output: Annotated[
        SeriesFormat, typer.Option("--format", help="Output format.")
    ] = SeriesFormat.text,
) -> None:
    """Expand the heterogeneous cusp in delta = beta - beta_c. Free names in a law stay symbols."""
    result = thresholdnet.expand(
        order,
        law=law,
        asymmetry=asymmetry,
        mode=mode,
        quantity=quantity,
        flatness=flatness,
        blocks=blocks,
        high=high,
    )
    tell(result.notes)
    if output == SeriesFormat.latex:
        print(result.latex())
    else:
        show(result, output)
