"""The command `verify`."""

import signal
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

NO_ALARMS = (
    "this system has no SIGALRM, so a check that runs past its time limit ends its process, and "
    "that process's later checks stay unchecked"
)


@with_reading
def verify(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[PATH]...",
            help="Files or folders of your own checks, in place of the paper's.",
        ),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ID", help="Check only this statement, such as thm-5.1. Repeat it for several."
        ),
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
        Path | None,
        typer.Option(
            metavar="FILE", help="A revised copy of paper.toml, the file of what the paper prints."
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The folder for reports.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of the property tests.")] = 0,
    deep: Annotated[
        bool, typer.Option("--deep", help="Try 5,000 cases of each property, in place of 200.")
    ] = False,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Number of processes.")] = None,
    **reading: Any,
) -> None:
    """Check the paper, a law or a network, and write a report for each statement."""
    if not hasattr(signal, "SIGALRM"):
        tell([NO_ALARMS])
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
    """Yield a progress callback: a bar on a terminal, and else a line for every tenth check."""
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
