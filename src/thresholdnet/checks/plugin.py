"""The pytest plugin: the `claim` mark, the fixtures of a check, and its time limit.

pytest loads it in every project on the machine, so it imports nothing heavy until a check runs,
and leaves alone every test that is not a check of ours.
"""

import json
import pickle
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import pytest

from thresholdnet.checks import time_limit
from thresholdnet.checks.claims import DECLARED, mark_of
from thresholdnet.checks.records import Run

_RUN = pytest.StashKey[Run]()
_FAILURES = pytest.StashKey[list[Exception]]()
_NETWORK = pytest.StashKey[Any]()
_FIXTURES = "thresholdnet-fixtures"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--thresholdnet-run", help="Used by thresholdnet verify: its settings file.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: the claim that a thresholdnet check supports")
    path = config.getoption("--thresholdnet-run")
    config.stash[_RUN] = Run(**json.loads(Path(path).read_text("utf-8"))) if path else Run()
    if path:
        from thresholdnet.checks.reporter import Reporter

        config.pluginmanager.register(Reporter(config.stash[_RUN], config))


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(collector: pytest.Collector, obj: object) -> None:
    """Offer the fixtures once a file makes a claim or imports the package."""
    plugins = collector.config.pluginmanager
    if not plugins.has_plugin(_FIXTURES) and (DECLARED or _uses_the_package(obj)):
        plugins.register(_Fixtures(), _FIXTURES)


@pytest.hookimpl(optionalhook=True, tryfirst=True)
def pytest_timeout_set_timer(item: Any, settings: Any) -> bool | None:
    """Take over the time limit of our own checks."""
    if mark_of(item) is None or settings.method != "signal":
        return None
    own_process = item.config.stash[_RUN].folder is not None
    item.cancel_timeout = time_limit.start(settings.timeout, own_process=own_process)
    return True if item.cancel_timeout else None


@pytest.hookimpl(wrapper=True, trylast=True)
def pytest_runtest_call() -> Generator[None, None, None]:
    time_limit.running.set()
    try:
        yield
    finally:
        time_limit.running.clear()


pytest_runtest_setup = pytest_runtest_teardown = pytest_runtest_call


@pytest.hookimpl(wrapper=True, specname="pytest_runtest_call")
def pytest_runtest_call_evidence(item: Any) -> Generator[None, None, None]:
    """A method of `evidence` that failed fails the check, even if the check caught the error."""
    yield
    if failures := item.stash.get(_FAILURES, None):
        raise max(failures, key=lambda error: isinstance(error, AssertionError))


def _uses_the_package(value: object) -> bool:
    """Whether a global of a test's file is one of our modules or functions."""
    if type(value) not in (ModuleType, FunctionType):
        return False
    home = vars(value).get("__name__") if type(value) is ModuleType else value.__module__
    return str(home).partition(".")[0] == "thresholdnet"


def _run_of(request: pytest.FixtureRequest, also: bool = False) -> Run:
    """Return the settings of the run, or refuse a test that is no check, unless `also` is set."""
    if mark_of(request.node) is None and not also:
        pytest.fail(
            f"fixture {request.fixturename!r} not found: thresholdnet gives it only to a check, "
            "which is marked with thresholdnet.claim",
            pytrace=False,
        )
    return request.config.stash[_RUN]


def _paper(run: Run) -> Any:
    from thresholdnet.checks.paper import read_paper

    return read_paper(Path(run.paper) if run.paper else None)


class _Fixtures:
    """A plugin of its own, so that a project with no checks never sees these names."""

    @pytest.fixture
    def paper(self, request: pytest.FixtureRequest) -> Any:
        """The paper's choices of parameters: `paper.benchmark`, and `paper.input(key)`."""
        return _paper(_run_of(request))

    @pytest.fixture
    def laws(self, request: pytest.FixtureRequest) -> list[Any]:
        """The laws to check: the one of `verify --law`, or else the paper's three."""
        from thresholdnet.laws import read_law

        run = _run_of(request, also=any(map(_uses_the_package, vars(request.module).values())))
        if run.law:
            return [replace(read_law(run.law), preferred_mode=run.mode)]
        return list(_paper(run).laws)

    @pytest.fixture
    def own_network(self, request: pytest.FixtureRequest) -> Any:
        """The network of `verify --network`, as `thresholdnet.network` returns it with a law."""
        run, stash = _run_of(request), request.config.stash
        if run.subject != "network":
            pytest.skip("only verify --network has a network to check")
        if _NETWORK not in stash:
            stash[_NETWORK] = pickle.loads(run.network_file.read_bytes())
        return stash[_NETWORK]

    @pytest.fixture
    def evidence(self, request: pytest.FixtureRequest) -> Generator[Any, None, None]:
        """Records what the check shows. Global precision is put back afterwards."""
        from flint import ctx
        from mpmath import mp

        from thresholdnet.checks.evidence import Evidence
        from thresholdnet.checks.reporter import RECORD

        run, stash = _run_of(request), request.node.stash
        figures = Path(run.folder) if run.folder else request.getfixturevalue("tmp_path")
        recorder = Evidence(mark_of(request.node).kwargs["id"], _paper(run), run, figures)
        stash[RECORD], stash[_FAILURES] = recorder.record, recorder._failures
        with mp.workdps(15), ctx.workprec(53):
            yield recorder
