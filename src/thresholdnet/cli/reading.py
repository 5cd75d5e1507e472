"""The options that say how a network and its partition are read, for every command that has one."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

NoInput = StrEnum("NoInput", ["refuse", "self"])
Direction = StrEnum("Direction", ["auto", "directed", "undirected", "reversed"])
Layout = StrEnum("Layout", ["auto", "edges", "matrix", "adjacency"])
Missing = StrEnum("Missing", ["refuse", "zero", "name", "one"])
DecimalMark = StrEnum("DecimalMark", ["auto", "point", "comma"])

PartitionOption = Annotated[
    Path | None,
    typer.Option(
        "--partition", metavar="FILE", help="A table of node and block, or a column of blocks."
    ),
]

# The keyword of the Python function: its type, its default, its placeholder and its help.
OPTIONS: dict[str, tuple[Any, object, str | None, str]] = {
    "no_input": (NoInput, "refuse", None, "Refuse nodes with no input, or give each a self-loop."),
    "direction": (
        Direction,
        "auto",
        None,
        "Override the file's word on direction, or turn every arc round.",
    ),
    "layout": (Layout, "auto", None, "What a table holds, if it could be read in several ways."),
    "source": (str | None, None, "COL", "The column of the senders: its heading, or its number."),
    "target": (str | None, None, "COL", "The column of the receivers."),
    "weight": (str | None, None, "NAME", "The column, edge attribute or array of the weights."),
    "unweighted": (bool, False, None, "Give every edge the weight 1."),
    "missing": (Missing, "refuse", None, "Refuse NA, read it as the weight 0 or 1, or as a block."),
    "relation": (str | None, None, "NAME", "The one relation of a Pajek file that is read."),
    "header": (bool | None, None, None, "Whether a table's first row holds headings or counts."),
    "separator": (str | None, None, "S", "What stands between cells, such as ';', tab or space."),
    "decimal": (DecimalMark, "auto", None, "The decimal mark, if 1,234 could be read in two ways."),
    "encoding": (str | None, None, "NAME", "That of files with no byte-order mark, as cp1251."),
    "partition_column": (str | None, None, "COL", "The column of the partition with the blocks."),
    "partition_attribute": (
        str | None,
        None,
        "NAME",
        "Take the blocks from this node attribute of the network, or of the partition's file.",
    ),
}


def with_reading(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading options, which it receives in its last parameter, `**reading`."""
    signature = inspect.signature(command)
    *own, _ = signature.parameters.values()
    added = [_parameter(name, *option) for name, option in OPTIONS.items()]
    vars(command)["__signature__"] = signature.replace(parameters=[*own, *added])
    return command


def _parameter(
    name: str, kind: Any, default: object, metavar: str | None, help: str
) -> inspect.Parameter:
    flags = [f"--{name}"] if kind is bool else []  # a switch with no --no- form
    option = typer.Option(*flags, metavar=metavar, help=help, rich_help_panel="Reading the network")
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
    )
