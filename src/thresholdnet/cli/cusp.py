"""The command `cusp`."""

from typing import Annotated

import typer

import thresholdnet
from thresholdnet.cli.options import (
    AlphaOption,
    AsymmetryOption,
    Format,
    FormatOption,
    LawOption,
    ModeOption,
    show,
    tell,
)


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
