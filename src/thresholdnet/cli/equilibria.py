"""The command `equilibria`."""

from pathlib import Path
from typing import Annotated

import typer

import thresholdnet
from thresholdnet.cli.options import (
    AlphaOption,
    Format,
    FormatOption,
    LawOption,
    show,
    tell,
)


def equilibria(
    law: LawOption,
    beta: Annotated[str, typer.Option(metavar="B", help="Feedback strength.")],
    u: Annotated[str, typer.Option("--u", metavar="U", help="Stimulus.")],
    blocks: Annotated[int | None, typer.Option(metavar="M", help="Number of blocks.")] = None,
    eps: Annotated[
        str | None, typer.Option(metavar="E", help="The share taken from other blocks.")
    ] = None,
    quotient: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A row-stochastic matrix.")
    ] = None,
    alpha: AlphaOption = "1",
    budget: Annotated[
        int | None, typer.Option(metavar="N", help="The most boxes to look at. Default: 500000.")
    ] = None,
    output: FormatOption = Format.text,
) -> None:
    """Find every equilibrium of a quotient system, with proof."""
    limit = {} if budget is None else {"budget": budget}
    result = thresholdnet.equilibria(
        law, beta=beta, u=u, blocks=blocks, eps=eps, quotient=quotient, alpha=alpha, **limit
    )
    tell(result.notes)
    show(result, output)
    if not result.complete:
        raise thresholdnet.NoResult(
            "the list is not proved complete: an equilibrium is degenerate, or the budget ran out"
        )
