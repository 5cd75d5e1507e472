"""The command `branches`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, cast

import typer

import thresholdnet
from thresholdnet.cli.options import AlphaOption, LawOption, StartsOption, show, tell
from thresholdnet.cli.reading import PartitionOption, with_reading

Vary = StrEnum("Vary", ["u", "eps", "beta"])
Output = StrEnum("Output", ["text", "json", "csv"])


@with_reading
def branches(
    law: LawOption,
    vary: Annotated[
        Vary, typer.Option(help="What varies: the stimulus, the coupling or the feedback.")
    ],
    from_: Annotated[str, typer.Option("--from", metavar="A", help="One end of its range.")],
    to: Annotated[str, typer.Option(metavar="B", help="The other end.")],
    beta: Annotated[
        str | None, typer.Option(metavar="B", help="Feedback strength, unless it varies.")
    ] = None,
    u: Annotated[
        str | None, typer.Option("--u", metavar="U", help="The stimulus, unless it varies.")
    ] = None,
    eps: Annotated[
        str | None,
        typer.Option(
            metavar="E",
            help="The coupling, unless it varies. It is needed with --blocks, and is otherwise 1.",
        ),
    ] = None,
    blocks: Annotated[
        int | None, typer.Option(metavar="M", help="The number of all-to-all blocks.")
    ] = None,
    quotient: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A matrix whose rows add up to 1.")
    ] = None,
    network: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A network, in any format that the command `network` reads."
        ),
    ] = None,
    partition: PartitionOption = None,
    alpha: AlphaOption = "1",
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the diagram: .png, .svg or .pdf.")
    ] = None,
    block: Annotated[
        str | None, typer.Option(metavar="NAME", help="The block or node that the figure shows.")
    ] = None,
    starts: StartsOption = None,
    output: Annotated[Output, typer.Option("--format", help="Output format.")] = Output.text,
    **reading: Any,
) -> None:
    """Draw a bifurcation diagram: follow the equilibria as u, eps or beta varies.

    Give --blocks, --quotient or --network, or none of them for a single population. If their
    matrix is Q, the equation has the matrix (1 - eps) I + eps Q.
    """
    result = thresholdnet.branches(
        law,
        beta=beta,
        vary=cast(Any, vary.value),
        from_=from_,
        to=to,
        u=u,
        eps=eps,
        blocks=blocks,
        quotient=quotient,
        network=network,
        partition=partition,
        alpha=alpha,
        plot=plot,
        block=block,
        starts=starts,
        **reading,
    )
    tell(result.notes)
    if output == "csv":
        print(result.as_csv(), end="")
    else:
        show(result, output)
