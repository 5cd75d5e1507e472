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
    excess: Annotated[
        str | None, typer.Option(metavar="R", help="Set beta to beta_c (1 + R).")
    ] = None,
    alpha: AlphaOption = "1",
    asymmetry: AsymmetryOption = "0",
    blocks: Annotated[
        int | None, typer.Option(metavar="M", help="Use M all-to-all blocks, in place of two.")
    ] = None,
    high: Annotated[
        int | None, typer.Option(metavar="H", help="How many of the M blocks have the activity x1.")
    ] = None,
    digits: Annotated[int, typer.Option(metavar="N", help="Significant digits, up to 1000.")] = 30,
    certify: Annotated[
        bool,
        typer.Option("--certify", help="Prove that each cusp is generic, and print bounds on it."),
    ] = False,
    mode: ModeOption = None,
    plot: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Draw the cusps within their folds: PNG, SVG or PDF."),
    ] = None,
    output: FormatOption = Format.text,
) -> None:
    """Solve for the cusps at which two coupled blocks lose their unequal states.

    Give --beta, or its relative distance --excess from the onset beta_c of hysteresis.
    """
    result = thresholdnet.cusp(
        law,
        beta=beta,
        excess=excess,
        alpha=alpha,
        asymmetry=asymmetry,
        blocks=blocks,
        high=high,
        digits=digits,
        certify=certify,
        mode=mode,
        plot=plot,
    )
    tell(result.notes)
    show(result, output)
    if certify and (reasons := [c.reason for c in result.cusps if not c.certified]):
        raise thresholdnet.NoResult(f"not certified: {reasons[0]}")
