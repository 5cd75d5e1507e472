"""The command `thresholdnet verify`, whole and by suite, with its start-up and its reports."""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.case import Case, Within
from benchmarks.measure import Command
from thresholdnet.checks.processes import SUITES


def cases(folder: Path) -> Iterator[Case]:
    for suite in SUITES:
        yield Case(f"`verify {suite} --jobs 2`", _command(folder / suite, suite))
    yield Case("`verify --jobs 2`", _command(folder / "whole"), aim=Within(75, gigabytes=1))


def _command(out: Path, *paths: str) -> Command:
    arguments = ["verify", *paths, "--jobs", "2", "--out", str(out)]
    return Command([sys.executable, "-m", "thresholdnet", *arguments])
