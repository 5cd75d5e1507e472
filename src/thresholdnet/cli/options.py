"""Options that several commands share, and the printing of a result."""

import json
import sys
from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated, Any, Protocol

import typer


class Format(StrEnum):
    text = "text"
    json = "json"


class Result(Protocol):
    def as_json(self) -> dict[str, Any]: ...


LAW_HELP = (
    "The thresholds' law: a family such as gamma(4, 0.8), beta(2, 3) or t(5, scale=2); a mixture "
    "such as 0.5*normal(0,1) + 0.5*normal(5,1); or a CDF in z such as exp(-exp(-z)) or "
    "z^2 on [0, 1]."
)

FormatOption = Annotated[Format, typer.Option("--format", help="Output format.")]
AlphaOption = Annotated[str, typer.Option("--alpha", metavar="A", help="Stimulus sensitivity.")]
LawOption = Annotated[str, typer.Option("--law", metavar="LAW", help=LAW_HELP)]
OptionalLaw = Annotated[str | None, typer.Option("--law", metavar="LAW", help=LAW_HELP)]
AsymmetryOption = Annotated[
    str, typer.Option(metavar="K", help="The blocks take eps (1+K) and eps (1-K) from each other.")
]
ModeOption = Annotated[
    int | None,
    typer.Option(
        "--mode", metavar="N", help="Which mode of the law, from the left. Default: the highest."
    ),
]
StartsOption = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="The most starts that the search for a network's states may use."
    ),
]


def show(result: Result, output: str) -> None:
    """Print a result to standard output, as JSON or as its own text."""
    print(json.dumps(result.as_json(), indent=2) if output == "json" else result)


def tell(notes: Iterable[str]) -> None:
    """Print what the user should know beside a result, to standard error."""
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
