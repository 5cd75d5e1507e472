"""Measure a Python call or a command, each time in a fresh process."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import Any

from benchmarks import memory

ROOT = Path(__file__).resolve().parents[1]
ROUNDS, BUDGET = 15, 20  # no further round starts after so many rounds, or seconds
SAMPLING = 0.2  # the longest pause between two looks at a command's memory


class Failed(Exception):
    """A measured process ended in an error."""


@dataclass(frozen=True)
class Measurement:
    """The cost and answer of one run. If it is not `finished`, `seconds` is its time limit."""

    seconds: float
    memory: int = 0
    pickled: bytes = b""
    finished: bool = True

    @property
    def answer(self) -> Any:
        return pickle.loads(self.pickled)


@dataclass(frozen=True)
class Call:
    """A picklable call, timed without imports. `limit` is in seconds, and 0 is no limit."""

    work: Callable[[], object]
    limit: int = 0

    def run(self) -> Measurement:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "call")
            file.write_bytes(pickle.dumps((self.work, self.limit)))
            command = [sys.executable, "-m", "benchmarks.worker", str(file)]
            done = subprocess.run(command, cwd=ROOT, capture_output=True)
            if done.returncode == -signal.SIGALRM:
                return Measurement(self.limit, finished=False)
            _require_success(done.returncode, done.stderr)
            return Measurement(*pickle.loads(file.read_bytes()))


@dataclass(frozen=True)
class Command:
    """A program, timed from start to exit, with the memory of its whole process tree.

    The answer is its standard output.
    """

    words: Sequence[str]
    stdin: Path = Path(os.devnull)
    limit: int = 0

    def run(self) -> Measurement:
        ended, pipe = Event(), subprocess.PIPE
        with self.stdin.open() as stdin, ThreadPoolExecutor(1) as pool:
            start = time.perf_counter()
            process = subprocess.Popen(self.words, cwd=ROOT, stdin=stdin, stdout=pipe, stderr=pipe)
            peak = pool.submit(_watch, process.pid, ended)
            try:
                output, errors = process.communicate(timeout=self.limit or None)
                seconds = time.perf_counter() - start
            except subprocess.TimeoutExpired:
                process.kill()
                process.communicate()
                return Measurement(self.limit, finished=False)
            finally:
                ended.set()
        _require_success(process.returncode, errors)
        return Measurement(seconds, peak.result(), pickle.dumps(output))


Round = tuple[Measurement, Measurement | None]


def measure(ours: Call | Command, theirs: Call | Command | None = None) -> Round:
    """Run the two in turn, again and again, and return the round that is the median for us.

    A shared machine changes speed within seconds, so only neighbouring runs are compared. Of two
    middle rounds, the worse one is taken.
    """
    rounds: list[Round] = []
    end = time.perf_counter() + BUDGET
    while len(rounds) < ROUNDS and time.perf_counter() < end:
        rounds.append((ours.run(), theirs.run() if theirs else None))
    rounds.sort(key=lambda pair: pair[0].seconds / (pair[1].seconds if pair[1] else 1))
    return rounds[len(rounds) // 2]


def _watch(pid: int, ended: Event) -> int:
    """Return a process's peak memory. It samples often at first, for the sake of short commands."""
    peak, pause = 0, 0.002
    while not ended.wait(pause):
        peak = max(peak, memory.peak(pid), memory.of_tree(pid))
        pause = min(1.2 * pause, SAMPLING)
    return peak


def _require_success(code: int, errors: bytes) -> None:
    if code:
        last = errors.decode(errors="replace").strip().rpartition("\n")[2]
        raise Failed(f"exit status {code}: {last}")
