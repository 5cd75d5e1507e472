"""The pytest plugin: the `claim` mark, the fixtures of a check, and the events that verify reads.

pytest loads it in every project on the machine, so it imports nothing heavy until a check runs.
"""

import gc
import inspect
import json
import pickle
from collections.abc import Generator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pytest

from thresholdnet.checks.records import Record, Run

_RUN = pytest.StashKey[Run]()
_RECORD = pytest.StashKey[Record]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--thresholdnet-run", help="Used by thresholdnet verify: its settings file.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: the claim that a thresholdnet check supports")
    path = config.getoption("--thresholdnet-run")
    config.stash[_RUN] = Run(**json.loads(Path(path).read_text("utf-8"))) if path else Run()
    if path:
        config.pluginmanager.register(_Reporter(config.stash[_RUN]))


def _claim(item: pytest.Item) -> dict[str, Any] | None:
    mark = item.get_closest_marker("claim")
    return dict(mark.kwargs) if mark else None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """The checks of a user's network have nothing to run on in any other run."""
    idle = [item for item in items if _needs_network(item)]
    if idle and config.stash[_RUN].subject != "network":
        config.hook.pytest_deselected(items=idle)
        items[:] = [item for item in items if not _needs_network(item)]


def _needs_network(item: pytest.Item) -> bool:
    return _claim(item) is not None and "own_network" in getattr(item, "fixturenames", ())


class _Reporter:
    def __init__(self, run: Run) -> None:
        self.run = run

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if not report.passed:
            lines = [line for line in str(report.longrepr).splitlines() if line.strip()]
            cause = "it was skipped" if report.skipped else lines[-1].removeprefix("E").strip()
            self.run.emit("problem", message=f"cannot load {Path(report.nodeid).name}: {cause}")

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        for item in items:
            if _claim(item) is None:
                self.run.emit("problem", message=f"{item.name} is not marked with a claim")
        items[:] = [item for item in items if self._wanted(item)]
        self.run.emit("planned", checks=[_plan(item) for item in items])
        gc.freeze()  # the collector need not look through the imported libraries again and again

    def _wanted(self, item: Any) -> bool:
        claim = _claim(item)
        if claim is None or not self.run.wants(claim["id"]):
            return False
        if claim["id"].split("/")[0] in self.run.inapplicable:
            return False
        if _needs_network(item) != (self.run.subject == "network"):
            return False
        return self.run.subject != "law" or "laws" in item.fixturenames

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        record = item.stash.get(_RECORD, None) or Record()
        if not report.passed or hasattr(report, "wasxfail"):
            verdict, message = _diagnose(report, call.excinfo.value if call.excinfo else None)
            record = replace(record, verdict=verdict, message=message[:2000], findings=[])
        if call.when == "call" or not report.passed:
            self.run.emit("done", check=_key(item), record=asdict(record))
        return report


def _key(item: pytest.Item) -> str:
    return f"{item.path}::{item.nodeid.partition('::')[2]}"


def _plan(item: Any) -> dict[str, Any]:
    line = inspect.unwrap(getattr(item.function, "property", item.function)).__code__.co_firstlineno
    about = inspect.getdoc(item.module) or ""
    return {
        "check": _key(item),
        "claim": _claim(item),
        "file": str(item.path),
        "line": line,
        "about": about,
    }


def _diagnose(report: pytest.TestReport, error: BaseException | None) -> tuple[str, str]:
    """A false assertion fails a claim. Anything else that stops a check leaves it unchecked."""
    if report.skipped or error is None:
        return "unchecked", "the check was skipped, or was expected to fail"
    if isinstance(error, pytest.fail.Exception) and "Timeout" in str(error):
        return "unchecked", "the check ran out of time"
    if isinstance(error, AssertionError | pytest.fail.Exception):
        return "fails", str(error) or "an assertion is false"
    return "unchecked", f"{type(error).__name__}: {error}"


@pytest.fixture
def paper(request: pytest.FixtureRequest) -> Any:
    """The paper's choices of parameters: `paper.benchmark`, and `paper.input(key)`."""
    from thresholdnet.checks.paper import read_paper

    path = request.config.stash[_RUN].paper
    return read_paper(Path(path) if path else None)


@pytest.fixture
def laws(request: pytest.FixtureRequest, paper: Any) -> list[Any]:
    """The laws to check: the one of `verify --law`, or else the paper's three."""
    from thresholdnet.laws import read_law

    run = request.config.stash[_RUN]
    if run.law:
        return [replace(read_law(run.law), preferred_mode=run.mode)]
    return list(paper.laws)


@pytest.fixture(scope="session")
def own_network(request: pytest.FixtureRequest) -> Any:
    """The network of `verify --network`, as `thresholdnet.network` returns it with a law."""
    return pickle.loads(request.config.stash[_RUN].network_file.read_bytes())


@pytest.fixture
def evidence(request: pytest.FixtureRequest, paper: Any) -> Generator[Any, None, None]:
    """Records what the check shows. Global precision is put back afterwards."""
    from flint import ctx
    from mpmath import mp

    from thresholdnet.checks.evidence import Evidence

    run, claim = request.config.stash[_RUN], _claim(request.node)
    if claim is None:
        raise pytest.UsageError("a check that records evidence must be marked with a claim")
    figures = Path(run.folder) if run.folder else request.getfixturevalue("tmp_path")
    recorder = Evidence(claim["id"], paper, run, figures)
    request.node.stash[_RECORD] = recorder.record
    with mp.workdps(15), ctx.workprec(53):
        yield recorder
