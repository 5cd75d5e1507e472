"""Run checks in pytest processes that no configuration on the machine can reach."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from thresholdnet.checks.records import DEEP_TIMEOUT, TIMEOUT, Run

SUITES = ("proofs", "numerics", "property_tests")

Progress = Callable[[int, int, str], None]  # checks done, checks in all, and the last claim

_CONFIGURATION = """\
[pytest]
python_files = test_*.py check_*.py *_check.py
python_functions = test_* check_*
"""


def suites() -> list[Path]:
    """Return the three suites' folders: in the installed package, or at the top of the checkout."""
    package = Path(__file__).resolve().parents[1]
    root = package / "suites" if (package / "suites").is_dir() else package.parents[1]
    return [root / name for name in SUITES]


def suite_files(run: Run) -> list[Path]:
    """Return the files that can hold a check of this run. Each spells out the ids of its claims."""
    marks = [f'"{id}/' if "/" not in id else f'"{id}"' for id in run.only] or [""]
    sources = {p: p.read_text("utf-8") for s in suites() for p in sorted(s.glob("test_*.py"))}
    return [
        path
        for path, source in sources.items()
        if any(mark in source for mark in marks) and (run.subject != "law" or "laws" in source)
    ]


def execute(
    paths: Sequence[Path], run: Run, jobs: int, events: list[dict[str, Any]], progress: Progress
) -> None:
    """Run the checks, and append their events to `events` as they come, also if interrupted."""
    log = Path(str(run.folder), "pytest.log")
    with open(log, "wb") as output:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "pytest", *pytest_arguments(paths, run, jobs)],
            env=_environment(run),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    read: dict[Path, int] = {}
    claims: dict[str, str] = {}
    done: set[str] = set()
    try:
        while True:
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
            for event in run.events(read):
                events.append(event)
                if event["kind"] == "planned":
                    claims |= {check["check"]: check["claim"]["id"] for check in event["checks"]}
                elif event["kind"] == "done":
                    done.add(event["check"])
                    progress(len(done), len(claims), claims[event["check"]])
            if process.returncode is not None:
                break
    finally:
        _stop(process)
    if process.returncode not in (0, 1, 5) and not any(e["kind"] == "problem" for e in events):
        last = log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
        events.append({"kind": "problem", "message": f"pytest stopped early: {last}"})


def _stop(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    process.wait()


def pytest_arguments(paths: Sequence[Path], run: Run, jobs: int) -> list[str]:
    configuration = Path(str(run.folder), "pytest.ini")
    configuration.write_text(_CONFIGURATION, "utf-8")
    root = os.path.commonpath([path.parent for path in paths])
    plugins = (
        "thresholdnet.checks.plugin",
        "xdist.plugin",
        "pytest_timeout",
        "no:cacheprovider",
    )
    return [
        *("-q", "--tb=line", "--import-mode=importlib", "--assert=plain"),
        *("-c", str(configuration), "--noconftest", f"--rootdir={root}", f"--confcutdir={root}"),
        *(word for plugin in plugins for word in ("-p", plugin)),
        *(["-n", str(jobs), "--dist=worksteal"] if jobs > 1 else []),
        f"--timeout={DEEP_TIMEOUT if run.deep else TIMEOUT}",
        f"--basetemp={Path(str(run.folder), 'tmp')}",
        f"--thresholdnet-run={run.save()}",
        *map(str, paths),
    ]


def _environment(run: Run) -> dict[str, str]:
    """Return the environment for pytest, without its variables or PYTHONOPTIMIZE (no asserts)."""
    dropped = ("PYTEST_", "HYPOTHESIS_", "PYTHONOPTIMIZE", "PYTHONWARNINGS", "MPLBACKEND")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(dropped)}
    return kept | {
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "HYPOTHESIS_STORAGE_DIRECTORY": str(Path(str(run.folder), "hypothesis")),
        "PYTHONHASHSEED": "0",
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
