"""Inside a run of `verify`: plan the checks, judge each as it ends, and emit the events."""

import gc
import inspect
import re
import traceback
from collections.abc import Generator, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pytest

from thresholdnet.checks import assertions, guards
from thresholdnet.checks.claims import DECLARED, Undecided, mark_of
from thresholdnet.checks.records import Record, Run
from thresholdnet.checks.time_limit import OutOfTime
from thresholdnet.errors import InputError, NoResult

RECORD = pytest.StashKey[Record]()

_NUMBER = r"\d[\d.]*(?:e-\d+)?"
_EXCESSES = re.compile(rf"excess {_NUMBER}(?: (?:and|down to) {_NUMBER})?")
_IDLE = "the check reached no assertion: use assert, or evidence.equal, implies or below"
_RETURNED = "the check returns its verdict, which nothing reads: assert it instead"
_NEVER_RUN = (
    "the claim of line {line} marks no check that runs: its function needs a name of its own "
    "that starts with test_, at the top level of the file, and only this claim"
)


def _is_a_librarys(item: Any) -> bool:
    """Return whether a test was imported from a library, as by `from sympy import *`."""
    imported = item.obj.__module__ != item.module.__name__ if hasattr(item, "obj") else False
    return imported and "-packages" in str(item.reportinfo()[0])


class Reporter:
    def __init__(self, run: Run, config: pytest.Config) -> None:
        self.run = run
        self.modules: dict[str, Any] = {}  # the files that were loaded, by their paths
        assertions.install(Path(path).resolve() for path in config.args)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if not report.passed:
            lines = [line for line in str(report.longrepr).splitlines() if line.strip()]
            cause = "it was skipped" if report.skipped else lines[-1].removeprefix("E").strip()
            self.run.emit("problem", message=f"cannot load {Path(report.nodeid).name}: {cause}")

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        if report.passed and isinstance(collector, pytest.Module):
            self.modules[str(collector.path)] = collector.obj
        return report

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        for item in items:
            if mark_of(item) is None and not _is_a_librarys(item):
                self.run.emit("problem", message=f"{item.name} is not marked with a claim")
        lost = list(self._lost({id(mark_of(item)) for item in items}))
        items[:] = [item for item in items if self._wanted(item)]
        self.run.emit("planned", checks=[*(_plan(item, self.run) for item in items), *lost])
        for check in lost:
            record = Record("unchecked", message=_NEVER_RUN.format(line=check["line"]))
            self.run.emit("done", check=check["check"], record=asdict(record))
        gc.freeze()  # the collector need not look through the imported libraries again and again
        gc.set_threshold(50_000)  # SymPy makes very many small objects, and few cycles

    def _lost(self, found: set[int]) -> Iterator[dict[str, Any]]:
        """Yield each declared claim whose function is hidden, misnamed or claimed twice."""
        for key, made in DECLARED.items():
            claim = dict(made.mark.kwargs)
            if key not in found and made.file in self.modules and self.run.wants(claim["id"]):
                yield {
                    "check": f"{made.file}::{made.line}::{claim['id']}",
                    "claim": claim,
                    "file": made.file,
                    "line": made.line,
                    "about": inspect.getdoc(self.modules[made.file]) or "",
                }

    def _wanted(self, item: Any) -> bool:
        mark = mark_of(item)
        if mark is None or not self.run.wants(mark.kwargs["id"]):
            return False
        if mark.kwargs["id"].split("/")[0] in self.run.inapplicable:
            return False
        if ("own_network" in item.fixturenames) != (self.run.subject == "network"):
            return False
        return self.run.subject != "law" or "laws" in item.fixturenames

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self) -> Generator[None, None, None]:
        before = assertions.passed
        yield
        if assertions.passed == before:
            raise Undecided(_IDLE)

    @pytest.hookimpl(tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> bool:
        """Call the check, and look at what it returns."""
        before, names = assertions.passed, pyfuncitem._fixtureinfo.argnames
        result = pyfuncitem.obj(**{name: pyfuncitem.funcargs[name] for name in names})
        if _is_unread(result) and (result is not True or assertions.passed == before):
            raise Undecided(_RETURNED)
        return True

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        record = item.stash.get(RECORD, None) or Record()
        if not report.passed or hasattr(report, "wasxfail"):
            verdict, message = _diagnose(report, call.excinfo.value if call.excinfo else None)
            unfounded: dict[str, Any] = {"findings": [], "corrections": []}
            record = replace(record, verdict=verdict, message=message[:2000], **unfounded)
        if call.when == "call" or not report.passed:
            self.run.emit("done", check=_key(item), record=asdict(record))
        return report


def _is_unread(result: Any) -> bool:
    return guards.is_verdict(result) or any(True for _ in guards.verdicts_in(result))


def _key(item: pytest.Item) -> str:
    return f"{item.path}::{item.nodeid.partition('::')[2]}"


def _scope(item: Any, run: Run) -> str:
    """Return a check's scope, with its excesses scaled as they are for this law."""
    scope: str = mark_of(item).kwargs["scope"]
    if run.excess_unit == 1 or "laws" not in item.fixturenames or not _EXCESSES.search(scope):
        return scope
    if run.subject != "law":
        return f"{scope}; for the gamma law each excess is multiplied by {run.excess_unit:g}"

    def scaled(excesses: re.Match[str]) -> str:
        return re.sub(_NUMBER, lambda x: f"{float(x[0]) * run.excess_unit:g}", excesses[0])

    return _EXCESSES.sub(scaled, scope)


def _plan(item: Any, run: Run) -> dict[str, Any]:
    line = inspect.unwrap(getattr(item.function, "property", item.function)).__code__.co_firstlineno
    return {
        "check": _key(item),
        "claim": {**mark_of(item).kwargs, "scope": _scope(item, run)},
        "file": str(item.path),
        "line": line,
        "about": inspect.getdoc(item.module) or "",
    }


def _diagnose(report: pytest.TestReport, error: BaseException | None) -> tuple[str, str]:
    """Return the verdict and reason. A false assertion fails, and any other stop is unchecked."""
    if report.skipped or error is None:
        return "unchecked", "the check was skipped, or was expected to fail"
    if isinstance(error, Undecided | OutOfTime):
        return "unchecked", str(error)
    if isinstance(error, pytest.fail.Exception) and "Timeout" in str(error):
        return "unchecked", "the check ran out of time"
    if isinstance(error, AssertionError | pytest.fail.Exception) and not _is_internal(error):
        return "fails", str(error) or "an assertion is false"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [f.lineno for f in frames if Path(f.filename).name == Path(report.location[0]).name]
    where = f" at line {lines[-1]}" if lines else ""
    if isinstance(error, InputError | NoResult):
        return "unchecked", f"the library gave no result{where}: {error}"
    kind = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(error).__name__).lower()
    return "unchecked", f"the check stopped{where} before it decided anything ({kind}: {error})"


def _is_internal(error: BaseException) -> bool:
    """Return whether SymPy, mpmath or z3 broke one of its own assertions, which refutes nothing."""
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    return frame.f_globals.get("__name__", "").split(".")[0] in ("sympy", "mpmath", "z3")
