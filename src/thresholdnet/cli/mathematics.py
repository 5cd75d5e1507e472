"""The commands `expand`, `cusp` and `equilibria`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import thresholdnet
from thresholdnet.cli.options import (
    AlphaOption,
    Format,
    FormatOption,
    LawOption,
    ModeOption,
    OptionalLaw,
    show,
    tell,
)


class SeriesFormat(StrEnum):
    text = "text"
    json = "json"
    latex = "latex"


AsymmetryOption = Annotated[
    str, typer.Option(metavar="K", help="The blocks take eps (1+K) and eps (1-K) from each other.")
]


def expand(
    order: Annotated[int, typer.Option(metavar="N", help="How many terms of each series.")] = 1,
    law: OptionalLaw = None,
    asymmetry: AsymmetryOption = "0",
    mode: ModeOption = None,
    output: Annotated[
        SeriesFormat, typer.Option("--format", help="Output format.")
    ] = SeriesFormat.text,
) -> None:
    """Expand the heterogeneous cusp in delta = beta - beta_c."""
    result = thresholdnet.expand(order, law=law, asymmetry=asymmetry, mode=mode)
    tell(result.notes)
    if output == SeriesFormat.latex:
        print(result.latex())
    else:
        show(result, output)


def cusp(
    law: LawOption,
    beta: Annotated[str | None, typer.Option(metavar="B", help="Feedback strength.")] = None,
    excess: Annotated[str | None, typer.Option(metavar="R", help="beta = beta_c (1 + R).")] = None,
    alpha: AlphaOption = "1",
    asymmetry: AsymmetryOption = "0",
    digits: Annotated[int, typer.Option(metavar="N", help="Significant digits, up to 1000.")] = 30,
    certify: Annotated[
        bool, typer.Option("--certify", help="Prove it by ball arithmetic.")
    ] = False,
    mode: ModeOption = None,
    output: FormatOption = Format.text,
) -> None:
    """Solve for the two heterogeneous cusps of two blocks."""
    result = thresholdnet.cusp(
        law,
        beta=beta,
        excess=excess,
        alpha=alpha,
        asymmetry=asymmetry,
        digits=digits,
        certify=certify,
        mode=mode,
    )
    tell(result.notes)
    show(result, output)
    if certify and (reasons := [c.reason for c in result.cusps if not c.certified]):
        raise thresholdnet.NoResult(f"not certified: {reasons[0]}")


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
