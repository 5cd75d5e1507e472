"""What passes between `verify` and its pytest processes: the settings in, and events out."""

import json
import os
import shlex
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

MARK = "written by thresholdnet verify"  # in every file of a run, so that it may be replaced
CASES, DEEP_CASES = 200, 5000
TIMEOUT, DEEP_TIMEOUT = 300, 3000  # seconds for one check


@dataclass(frozen=True)
class Run:
    """`only` holds ids of statements or of claims. `arguments` repeat the run on a command line."""

    subject: str = "paper"  # or "law", "network", "own"
    only: list[str] = field(default_factory=list)
    paper: str | None = None
    law: str | None = None
    mode: int | None = None
    seed: int = 0
    deep: bool = False
    arguments: list[str] = field(default_factory=list)
    folder: str | None = None  # for events and figures
    inapplicable: dict[str, str] = field(default_factory=dict)  # why, by the statement's id
    defaults: list[str] = field(default_factory=list)  # what a network run chose for the user
    excess_unit: float = 1  # by which the checks of a law multiply the excesses that they name
    assumption: str = ""  # what could not be proved of a typed law

    @property
    def cases(self) -> int:
        return DEEP_CASES if self.deep else CASES

    def wants(self, claim: str) -> bool:
        return not self.only or claim in self.only or claim.split("/")[0] in self.only

    @property
    def network_file(self) -> Path:
        """Where a network run leaves the analysed network for its checks."""
        return Path(str(self.folder), "network.pickle")

    def command(self, statement: str) -> str:
        """The command that repeats this run for one statement."""
        words = ["thresholdnet", "verify", *self.arguments, "--only", statement]
        return shlex.join([*words, "--seed", str(self.seed), *["--deep"] * self.deep])

    def save(self) -> Path:
        path = Path(str(self.folder), "run.json")
        path.write_text(json.dumps(asdict(self)), "utf-8")
        return path

    def emit(self, kind: str, **data: Any) -> None:
        """Append an event to this process's own file."""
        if self.folder:
            with open(Path(self.folder, f"{os.getpid()}.events"), "a", encoding="utf-8") as file:
                file.write(json.dumps({"kind": kind, **data}) + "\n")

    def events(self, read: dict[Path, int]) -> Iterator[dict[str, Any]]:
        """The whole events beyond the offsets in `read`, which are moved on."""
        for path in sorted(Path(str(self.folder)).glob("*.events")):
            with open(path, "rb") as file:
                file.seek(read.get(path, 0))
                lines = [line for line in file if line.endswith(b"\n")]
            read[path] = read.get(path, 0) + sum(map(len, lines))
            yield from map(json.loads, lines)


@dataclass
class Record:
    """The evidence of one check. Steps and printed rows are Markdown, and the rest is prose."""

    verdict: str = "holds"
    steps: list[str] = field(default_factory=list)
    printed: dict[str, tuple[str, str, str, str]] = field(default_factory=dict)
    figures: list[tuple[str, str]] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    corrections: list[str] = field(default_factory=list)
    exact: bool = False  # whether an exact method of `evidence` decided anything
    cases: dict[str, int] = field(default_factory=dict)
    counterexample: str | None = None
    message: str | None = None
