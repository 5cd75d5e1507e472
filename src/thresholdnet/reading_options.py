"""The options that say how a network and its partition are read.

This is their one list. The Python signatures, their docstrings and the flags are all made from it.
"""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

from thresholdnet.errors import InputError
from thresholdnet.wording import quoted


@dataclass(frozen=True)
class Option:
    help: str
    choices: tuple[str, ...] = ()
    placeholder: str | None = None  # for its value, on the command line
    numbered: bool = False  # whether a number may stand for a name


def _choice(choices: str, help: str) -> Any:
    """Declare an option with these choices, of which the first is the default."""
    option = Option(help, tuple(choices.split()))
    return field(default=option.choices[0], metadata={"option": option})


def _text(placeholder: str, help: str, numbered: bool = False) -> Any:
    return field(default=None, metadata={"option": Option(help, (), placeholder, numbered)})


def _switch(default: bool | None, help: str) -> Any:
    return field(default=default, metadata={"option": Option(help)})


@dataclass(frozen=True)
class Settings:
    """The value of each option, checked."""

    no_input: str = _choice(
        "refuse self",
        'A node that receives from nobody is refused, unless "self" gives it a self-loop.',
    )
    direction: str = _choice(
        "auto directed undirected reversed",
        'Whether the edges are directed, whatever the file says. "reversed" turns every arc round.',
    )
    layout: str = _choice(
        "auto edges matrix adjacency",
        "Whether a table is an edge list, a matrix or an adjacency list, if it could be several.",
    )
    source: str | None = _text(
        "COL", "The column of the senders, by its heading or its number from 1.", True
    )
    target: str | None = _text("COL", "The column of the receivers.", True)
    weight: str | None = _text(
        "NAME", "The column, edge attribute or stored array that holds the weights.", True
    )
    unweighted: bool = _switch(False, "Give every edge the weight 1.")
    missing: str = _choice(
        "refuse zero name one",
        'An empty or NA cell is refused. "zero" and "one" read such a weight as that number, and '
        '"name" reads NA in a partition as the name of a block.',
    )
    relation: str | None = _text(
        "NAME", "Read only this relation of a Pajek file, by its name or number.", True
    )
    header: bool | None = _switch(
        None, "Whether the first row of a table holds headings or counts."
    )
    separator: str | None = _text("S", 'What stands between cells, such as ";", "tab" or "space".')
    decimal: str = _choice(
        "auto point comma", "The decimal mark, for when 1,234 could be read in two ways."
    )
    encoding: str | None = _text(
        "NAME", "The file's text encoding, such as cp1251. A byte-order mark overrides it."
    )
    partition_column: str | None = _text(
        "COL", "The column of the partition's table that holds the blocks.", True
    )
    partition_attribute: str | None = _text(
        "NAME", "The node attribute that holds the blocks, in the network or the partition's file."
    )

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if (choices := OPTIONS[name].choices) and value not in choices:
                raise InputError(f"{name} is one of {', '.join(choices)}, not {quoted(str(value))}")
            if value is not None and name not in ("header", "unweighted"):
                vars(self)[name] = str(value)  # a column may be given by its number
        if self.unweighted and self.weight is not None:
            raise InputError("--weight and --unweighted exclude each other")
        if self.partition_column is not None and self.partition_attribute is not None:
            raise InputError("--partition-column and --partition-attribute exclude each other")

    @property
    def names_ends(self) -> bool:
        return self.source is not None or self.target is not None


OPTIONS: dict[str, Option] = {f.name: f.metadata["option"] for f in fields(Settings)}
READING = asdict(Settings())  # the default of each option
