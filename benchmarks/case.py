"""What a benchmark states: our task, its baselines, and the aim."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from benchmarks.measure import Call, Command, Measurement

GB = 10**9


@dataclass(frozen=True)
class Baseline:
    """A rival program. `agrees` compares our answer with its own. No `task` means not installed."""

    name: str
    task: Call | Command | None
    agrees: Callable[[Any, Any], bool] = lambda ours, theirs: True

    def differs(self, ours: Measurement, theirs: Measurement) -> bool:
        return ours.finished and theirs.finished and not self.agrees(ours.answer, theirs.answer)


@dataclass(frozen=True)
class Within:
    """An aim for our time, and perhaps for our memory."""

    seconds: float
    gigabytes: float | None = None

    def __str__(self) -> str:
        return f"{self.seconds:g} s" + (f", {self.gigabytes:g} GB" if self.gigabytes else "")

    def met(self, ours: Measurement, theirs: Measurement | None) -> bool | None:
        if not ours.finished or ours.seconds > self.seconds:
            return False
        if self.gigabytes is None:
            return True
        return ours.memory <= self.gigabytes * GB if ours.memory else None


@dataclass(frozen=True)
class Faster:
    """An aim for the baseline's time over ours."""

    times: float

    def __str__(self) -> str:
        return f"ratio {self.times:g}"

    def met(self, ours: Measurement, theirs: Measurement | None) -> bool | None:
        if theirs is None or not ours.finished:
            return None
        if theirs.seconds >= self.times * ours.seconds:
            return True
        return False if theirs.finished else None


@dataclass(frozen=True)
class Case:
    """A benchmark. `valid` tests our answer, so that a quick refusal does not pass for a result."""

    name: str
    ours: Call | Command
    baselines: Sequence[Baseline] = ()
    aim: Within | Faster | None = None
    valid: Callable[[Any], bool] | None = None
