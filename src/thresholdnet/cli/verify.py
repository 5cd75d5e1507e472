"""The command `verify`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

import thresholdnet
from thresholdnet.cli.network import BetaOption, OptionalAlpha, StimulusOption
from thresholdnet.cli.options import ModeOption, OptionalLaw, tell
from thresholdnet.cli.reading import PartitionOption, with_reading


@with_reading
def verify(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="[PATH]...", help="Checks of your own.")
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="One statement, such as thm-5.1. Repeatable."),
    ] = None,
    law: OptionalLaw = None,
    mode: ModeOption = None,
    network: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Check the theorems on this network.")
    ] = None,
    partition: PartitionOption = None,
    beta: BetaOption = None,
    u: StimulusOption = None,
    alpha: OptionalAlpha = None,
    paper: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A revised copy of paper.toml.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The folder for reports.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of the property tests.")] = 0,
    deep: Annotated[bool, typer.Option("--deep", help="5,000 cases a property, not 200.")] = False,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Number of processes.")] = None,
    **reading: Any,
) -> None:
    """Check the paper, a law or a network, and write a report for each statement."""
    if law is not None and network is None:
        from thresholdnet.laws import choose_mode, read_law

        tell(choose_mode(read_law(law), mode)[1])
    try:
        with _progress() as progress:
            result = thresholdnet.verify(
                *paths or (),
                only=only or (),
                law=law,
                mode=mode,
                network=network,
                partition=partition,
                beta=beta,
                u=u,
                alpha=alpha,
                paper=paper,
                out=out,
                seed=seed,
                deep=deep,
                jobs=jobs,
                progress=progress,
                **reading,
            )
    except KeyboardInterrupt:
        print("thresholdnet: interrupted; what did not finish is unchecked", file=sys.stderr)
        raise typer.Exit(130) from None
    for line in (*result.problems, *result.failures):
        print(line, file=sys.stderr)
    print(result)
    print(f"Reports: {result.folder / 'README.md'}")
    raise typer.Exit(0 if result.ok else 1)


@contextmanager
def _progress() -> Iterator[Callable[[int, int, str], None]]:
    """A bar on a terminal, and a line for every tenth check elsewhere."""
    if not sys.stderr.isatty():

        def line(done: int, total: int, claim: str) -> None:
            if done % 10 == 1 or done == total:
                print(f"[{done}/{total}] {claim}", file=sys.stderr, flush=True)

        yield line
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

    columns = (BarColumn(), MofNCompleteColumn(), TextColumn("{task.description}"))
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("collecting checks", total=None)
        yield lambda done, total, claim: bar.update(
            task, completed=done, total=total, description=claim
        )
