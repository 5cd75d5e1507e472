"""The command `expand`."""

from enum import StrEnum
from typing import Annotated

import typer

import thresholdnet
from thresholdnet.cli.options import AsymmetryOption, ModeOption, OptionalLaw, show, tell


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
            help="eps, contrast, u, A, S, x1, x2, R1 or R2. Repeat it for several. "
            "Default: the first three.",
        ),
    ] = None,
    flatness: Annotated[
        int | None,
        typer.Option(
            metavar="P", help="The density's first nonzero derivative at its mode has order 2P."
        ),
    ] = None,
    blocks: Annotated[
        int | None, typer.Option(metavar="M", help="Use M all-to-all blocks, in place of two.")
    ] = None,
    high: Annotated[
        int | None, typer.Option(metavar="H", help="How many of the M blocks have the activity x1.")
    ] = None,
    variable: Annotated[
        str,
        typer.Option(metavar="delta|w", help="Expand in delta = beta - beta_c, or w = delta/beta."),
    ] = "delta",
    up_to: Annotated[
        str | None,
        typer.Option(
            metavar="EXCESS",
            help="Prove a bound on each error, for delta/beta_c up to this. It needs --law.",
        ),
    ] = None,
    output: Annotated[
        SeriesFormat, typer.Option("--format", help="Output format.")
    ] = SeriesFormat.text,
) -> None:
    """Expand the cusp of two coupled blocks in powers of beta - beta_c.

    Without --law, the coefficients are formulas in the derivatives of the density at its mode.
    Free names in a law, as in gamma(k, theta), stay symbols.
    """
    result = thresholdnet.expand(
        order,
        law=law,
        asymmetry=asymmetry,
        mode=mode,
        quantity=quantity,
        flatness=flatness,
        blocks=blocks,
        high=high,
        variable=variable,
        up_to=up_to,
    )
    tell(result.notes)
    if output == SeriesFormat.latex:
        print(result.latex())
    else:
        show(result, output)
