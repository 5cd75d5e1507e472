"""Check the paper, a law, a network or a researcher's own files, and write the reports."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from thresholdnet.api import verify_network
from thresholdnet.api.arguments.reading import with_reading_options
from thresholdnet.api.types import FilePath, LawLike, NetworkLike, Number, PartitionLike
from thresholdnet.checks.paper import Paper, Statement, extensions, read_paper
from thresholdnet.checks.processes import execute, suite_files, suites
from thresholdnet.checks.records import Run
from thresholdnet.errors import InputError
from thresholdnet.formula import integer, shown
from thresholdnet.laws import read_law
from thresholdnet.laws.modes.onset_scale import near_onset
from thresholdnet.precision import serial
from thresholdnet.reports.concordance import dead_links
from thresholdnet.reports.folder import claim_folder
from thresholdnet.reports.publish import PAPER_FILES, publish
from thresholdnet.reports.verdicts import Verification, gather

DEFAULT_JOBS = 4  # at most: each process holds SymPy, SciPy and Matplotlib


@with_reading_options
def verify(
    *paths: FilePath,
    only: str | Iterable[str] = (),
    law: LawLike | None = None,
    mode: int | None = None,
    network: NetworkLike | None = None,
    partition: PartitionLike | None = None,
    beta: Number | None = None,
    u: Number | None = None,
    alpha: Number | None = None,
    paper: FilePath | None = None,
    out: FilePath | None = None,
    seed: int = 0,
    deep: bool = False,
    jobs: int | None = None,
    progress: Callable[[int, int, str], None] | None = None,
    **reading: Any,
) -> Verification:
    """Check the paper, a law, a network or your own claims, and write a report per statement.

    Args:
        paths: Files or folders of your own checks, which run in place of the paper's.
        only: The ids of the statements to check, such as "thm-5.1". By default it is all.
        law: Run the checks that depend on the law with this one, or use it for the network.
        mode: Which local maximum of the density to use, counted from the left. By default it is
            the highest.
        network: Check the theorems on this network. It is read as `thresholdnet.network` reads it.
        partition: Your own blocks of that network.
        beta: The feedback strength for the network. By default it is the paper's benchmark value.
        u: The stimulus for the network. By default it is the middle of the bistable interval.
        alpha: The sensitivity to the stimulus for the network. By default it is 1.
        paper: A revised copy of paper.toml, the file of what the paper prints.
        out: The folder for the reports. By default it is reports, or else reports-own,
            reports-law, reports-network or reports-revised.
        seed: The seed of the property tests.
        deep: Try many more random cases in each property test.
        jobs: The number of processes.
        progress: A function that is told how many checks are done, how many there are, and the id
            of the last claim.
        **reading

    Returns:
        A result with the `verdicts` by statement, a line for each of the `failures`, the `folder`
        of the reports, and `as_json()`. `ok` is true if nothing failed or was left unchecked.

    Raises:
        InputError: If an id is unknown, or a file of your own checks cannot be loaded.

    Example:
        >>> import thresholdnet as tn
        >>> tn.verify(only="app-a", out="my-reports").verdicts
        {'app-a': 'holds'}
    """
    options = verify_network.chosen(partition=partition, beta=beta, u=u, alpha=alpha, **reading)
    subject = _subject(paths, law, mode, network, options)
    revised = None if paper is None else Path(paper)
    with serial():
        source = read_paper(revised)
    known = {**source.statements, **extensions()}
    if subject == "network":
        known = verify_network.statements(known)
    wanted = [only] if isinstance(only, str) else list(only)
    _require_known(wanted, known if not paths else [id for id in wanted if "/" not in id])
    files = [_checks(Path(path)) for path in paths]
    text = None if subject == "network" else _law_text(law, mode)
    arguments = [path.name for path in files]
    for flag, value in (("--law", text), ("--mode", mode), ("--paper", revised and revised.name)):
        arguments += [] if value is None else [flag, str(value)]
    varied = subject == "law" or (subject == "paper" and revised is not None)
    run = Run(
        subject,
        only=wanted,
        paper=str(revised.resolve()) if revised else None,
        law=text,
        mode=mode,
        seed=integer(seed, "the seed", 0, 2**63),
        deep=deep,
        arguments=arguments,
        assumption=_assumption(law),
        excess_unit=_excess_unit(text, mode, source) if varied else 1,
    )
    default = "reports-revised" if revised else "reports"
    folder = Path(out or (default if subject == "paper" else f"reports-{subject}"))
    cores = min(os.cpu_count() or 1, DEFAULT_JOBS) if subject == "paper" and not wanted else 1
    workers = cores if jobs is None else integer(jobs, "the number of jobs", 1, 64)
    if network is not None:
        with serial():
            analysed, run = verify_network.prepare(
                network, options | verify_network.chosen(law=law), source, run
            )
        files = [verify_network.checks()]
    pages = [f"{id}.md" for id in known if not paths and run.wants(id)]
    if subject == "paper":
        pages += PAPER_FILES
    claim_folder(folder, ["README.md", "results.json", "figures/-", *pages], subject)
    with tempfile.TemporaryDirectory(prefix="thresholdnet-") as scratch:
        run = replace(run, folder=scratch)
        if subject == "network":
            verify_network.hand_over(analysed, run, known, folder)
        return _run(
            files or suite_files(run) or suites(), run, source, known, folder, workers, progress
        )


def _subject(
    paths: Sequence[FilePath],
    law: object,
    mode: int | None,
    network: object,
    options: Mapping[str, Any],
) -> str:
    if network is None:
        if options:
            raise InputError(f"{verify_network.flag(next(iter(options)))} needs --network")
        return "own" if paths else "paper" if law is None else "law"
    if paths or mode is not None:
        raise InputError("--network goes with neither checks of your own nor --mode")
    return "network"


def _run(
    paths: Sequence[Path],
    run: Run,
    paper: Paper,
    known: Mapping[str, Statement],
    folder: Path,
    jobs: int,
    progress: Callable[[int, int, str], None] | None,
) -> Verification:
    events: list[dict[str, Any]] = []
    dead = dead_links() if run.subject == "paper" else []

    def verdicts(*problems: str) -> Verification:
        result = gather(events, run, paper, known)
        return replace(result, folder=folder, problems=(*result.problems, *dead, *problems))

    # This is what stays if the process is killed outright.
    publish(verdicts("it has not finished"), paper, stopped=True)
    try:
        execute(paths, run, jobs, events, progress or (lambda *_: None))
    except KeyboardInterrupt:
        publish(verdicts("it was interrupted"), paper, stopped=True)
        raise
    result = verdicts()
    publish(result, paper)
    if run.subject == "own" and result.problems:
        raise InputError(result.problems[0])
    if run.subject != "paper" and not result.problems:
        if absent := [id for id in run.only if id not in result.verdicts | run.inapplicable]:
            raise InputError(f"this run has no check for {shown(absent[0])}")
        if not result.statements:
            raise InputError("no check was found: a check is a function test_* with a claim")
    return result


def _require_known(ids: Iterable[str], known: Iterable[str]) -> None:
    for id in ids:
        if id not in known:
            raise InputError(f"unknown statement {shown(id)}; known: {', '.join(known)}")


def _checks(path: Path) -> Path:
    if not (path.is_dir() or (path.is_file() and path.suffix == ".py")):
        raise InputError(f"{shown(str(path))} is not a Python file or a folder of checks")
    return path.resolve()


@serial()
def _excess_unit(text: str | None, mode: int | None, paper: Paper) -> float:
    law = paper.benchmark if text is None else replace(read_law(text), preferred_mode=mode)
    return float(near_onset(law, 1))


@serial()
def _assumption(law: object) -> str:
    return "" if law is None else read_law(law).assumption


@serial()
def _law_text(law: object, mode: int | None) -> str | None:
    """Return the law as text that the checks can read back, once its hypotheses are checked."""
    if law is None:
        if mode is not None:
            raise InputError("a mode can be chosen only together with a law")
        return None
    read = read_law(law)
    if near_onset(replace(read, preferred_mode=mode), 1) < 1e-12:
        raise InputError(
            f"the asymptotics of {read} set in only below an excess of 1e-12, which is past the "
            "limit of these checks; cusp and expand still take it"
        )
    return read.text
