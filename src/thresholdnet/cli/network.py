"""The `network` command, and the options that say how a network is read."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from thresholdnet.cli.options import Format, FormatOption, OptionalLaw, show


class NoInput(StrEnum):
    refuse = "refuse"
    self = "self"


class Direction(StrEnum):
    auto = "auto"
    directed = "directed"
    undirected = "undirected"
    reversed = "reversed"


class Layout(StrEnum):
    auto = "auto"
    edges = "edges"
    matrix = "matrix"


class DecimalMark(StrEnum):
    auto = "auto"
    point = "point"
    comma = "comma"


READING = "Reading the network"

PartitionOption = Annotated[
    Path | None, typer.Option("--partition", metavar="FILE", help="A table of node and block.")
]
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
NoInputOption = Annotated[
    NoInput,
    typer.Option(
        "--no-input",
        help="Refuse nodes with no input, or give each a self-loop.",
        rich_help_panel=READING,
    ),
]
DirectionOption = Annotated[
    Direction,
    typer.Option(
        "--direction",
        help="Override the file's word on direction, or turn every arc round.",
        rich_help_panel=READING,
    ),
]
LayoutOption = Annotated[
    Layout,
    typer.Option(
        "--layout", help="What a table holds, if it could be either.", rich_help_panel=READING
    ),
]
WeightOption = Annotated[
    str | None,
    typer.Option(
        "--weight",
        metavar="NAME",
        help="The column (heading or number) or edge attribute that holds the weights.",
        rich_help_panel=READING,
    ),
]
UnweightedOption = Annotated[
    bool,
    typer.Option("--unweighted", help="Give every edge the weight 1.", rich_help_panel=READING),
]
HeaderOption = Annotated[
    bool | None,
    typer.Option(
        "--header/--no-header",
        help="Whether a table's first row holds headings.",
        rich_help_panel=READING,
    ),
]
DecimalOption = Annotated[
    DecimalMark,
    typer.Option(
        "--decimal",
        help="The decimal mark, if 1,234 could be read in two ways.",
        rich_help_panel=READING,
    ),
]
EncodingOption = Annotated[
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help="The encoding of files with no byte-order mark, such as cp1251.",
        rich_help_panel=READING,
    ),
]


def network(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="An edge list, a matrix, Matrix Market, GraphML or GML."
        ),
    ],
    partition: PartitionOption = None,
    law: OptionalLaw = None,
    beta: BetaOption = None,
    u: StimulusOption = None,
    alpha: OptionalAlpha = None,
    tolerance: ToleranceOption = "0",
    no_input: NoInputOption = NoInput.refuse,
    direction: DirectionOption = Direction.auto,
    layout: LayoutOption = Layout.auto,
    weight: WeightOption = None,
    unweighted: UnweightedOption = False,
    header: HeaderOption = None,
    decimal: DecimalOption = DecimalMark.auto,
    encoding: EncodingOption = None,
    output: FormatOption = Format.text,
) -> None:
    """Read your own network and find its coarsest equitable partition.

    An arc s -> t means that t receives from s. A matrix is W as written. Rows are normalised.
    With --law, --beta and --u, also say which theorems apply and what they give.
    """
    from thresholdnet.api.network import network as analyse

    result = analyse(
        file,
        partition=partition,
        law=law,
        beta=beta,
        u=u,
        alpha=alpha,
        tolerance=tolerance,
        no_input=no_input,
        direction=direction,
        layout=layout,
        weight=weight,
        unweighted=unweighted,
        header=header,
        decimal=decimal,
        encoding=encoding,
    )
    show(result, output)
