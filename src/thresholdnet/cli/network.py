"""The command `network`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import thresholdnet
from thresholdnet.cli.options import Format, FormatOption, OptionalLaw, StartsOption, show
from thresholdnet.cli.reading import PartitionOption, with_reading

BetaOption = Annotated[str | None, typer.Option("--beta", metavar="B", help="Feedback strength.")]
StimulusOption = Annotated[str | None, typer.Option("--u", metavar="U", help="Stimulus.")]
OptionalAlpha = Annotated[
    str | None, typer.Option("--alpha", metavar="A", help="Stimulus sensitivity. Default: 1.")
]
ToleranceOption = Annotated[
    str,
    typer.Option(
        "--tolerance", metavar="T", help="Shares of input within T of each other count as equal."
    ),
]


@with_reading
def network(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="An edge list or a matrix, or a Matrix Market, GraphML, GML, GEXF, Pajek, "
            ".npy, .npz or .mat file.",
        ),
    ],
    partition: PartitionOption = None,
    law: OptionalLaw = None,
    beta: BetaOption = None,
    u: StimulusOption = None,
    alpha: OptionalAlpha = None,
    tolerance: ToleranceOption = "0",
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the states, as PNG, SVG or PDF.")
    ] = None,
    starts: StartsOption = None,
    output: FormatOption = Format.text,
    **reading: Any,
) -> None:
    """Read your own network, and find whether its communities can disagree.

    With --law, --beta and --u, it lists stable states and says which theorems apply. Without them
    it only finds the coarsest equitable partition, in which the nodes of each block take equal
    shares of their input from each block.

    An arc s -> t means that t receives from s, and row i of a matrix holds what node i receives.
    The weights that each node receives are divided by their sum.
    """
    result = thresholdnet.network(
        file,
        partition=partition,
        law=law,
        beta=beta,
        u=u,
        alpha=alpha,
        tolerance=tolerance,
        plot=plot,
        starts=starts,
        **reading,
    )
    show(result, output)
