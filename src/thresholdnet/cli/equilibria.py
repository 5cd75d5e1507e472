"""The command `equilibria`."""

from pathlib import Path
from typing import Annotated

import typer

import thresholdnet
from thresholdnet.cli.options import AlphaOption, Format, FormatOption, LawOption, show, tell


def equilibria(
    law: LawOption,
    beta: Annotated[str, typer.Option(metavar="B", help="Feedback strength.")],
    u: Annotated[str, typer.Option("--u", metavar="U", help="Stimulus.")],
    blocks: Annotated[
        int | None,
        typer.Option(metavar="M", help="The number of all-to-all blocks, up to 8. Default: one."),
    ] = None,
    eps: Annotated[
        str | None,
        typer.Option(
            metavar="E", help="The share of its input that a block takes from the others."
        ),
    ] = None,
    quotient: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A matrix Q whose rows add up to 1, in place of --blocks. With --eps, the "
            "system has the matrix (1-E) I + E Q.",
        ),
    ] = None,
    alpha: AlphaOption = "1",
    budget: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="The most boxes that the search may examine. Default: 500000."
        ),
    ] = None,
    count: Annotated[
        bool,
        typer.Option(
            "--count", help="Count the stable states without listing them, for up to 1000 blocks."
        ),
    ] = False,
    output: FormatOption = Format.text,
) -> None:
    """Find every equilibrium of a few blocks, and prove that there is no other."""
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
