"""The options that say how a network and its partition are read, for every command that has one."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from thresholdnet.reading_options import OPTIONS, READING

READING_GROUP = "Options for reading the network's files"

PartitionOption = Annotated[
    Path | None,
    typer.Option(
        "--partition",
        metavar="FILE",
        help="Your own blocks: a table of node and block, or a column of blocks.",
    ),
]


def with_reading(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading options, which it receives in its last parameter, `**reading`."""
    signature = inspect.signature(command)
    *own, _ = signature.parameters.values()
    added = map(_parameter, OPTIONS)
    vars(command)["__signature__"] = signature.replace(parameters=[*own, *added])
    return command


def _parameter(name: str) -> inspect.Parameter:
    option, default = OPTIONS[name], READING[name]
    kind: Any = str | None if option.placeholder else bool if default is False else bool | None
    if option.choices:
        kind = cast(Any, StrEnum)(name, option.choices)
    flags = [f"--{name}"] if kind is bool else []  # a switch with no --no- form
    flag = typer.Option(
        *flags, metavar=option.placeholder, help=option.help, rich_help_panel=READING_GROUP
    )
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, flag]
    )
