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
    blocks: Annotated[
        int | None,
        typer.Option(metavar="M", help="All-to-all blocks, up to 8. Default: the scalar equation."),
    ] = None,
    eps: Annotated[
        str | None, typer.Option(metavar="E", help="The share taken from other blocks.")
    ] = None,
    quotient: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A row-stochastic matrix Q. With --eps, (1-E) I + E Q."),
    ] = None,
    alpha: AlphaOption = "1",
    budget: Annotated[
        int | None, typer.Option(metavar="N", help="The most boxes to look at. Default: 500000.")
    ] = None,
    count: Annotated[
        bool,
        typer.Option(
            "--count", help="Count the stable states without listing them, for up to 1000 blocks."
        ),
    ] = False,
    output: FormatOption = Format.text,
) -> None:
    """Find every equilibrium of a quotient system, with proof."""
    limit = {} if budget is None else {"budget": budget}
    result = thresholdnet.equilibria(
        law,
        beta=beta,
        u=u,
        blocks=blocks,
        eps=eps,
        quotient=quotient,
        alpha=alpha,
        count=count,
        **limit,
    )
    tell(result.notes)
    show(result, output)
    if not result.complete:
        raise thresholdnet.NoResult(f"the {'count' if count else 'list'} is not proved complete")
