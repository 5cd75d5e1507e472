"""The pytest plugin: the `claim` mark, the fixtures of a check, and its time limit.

pytest loads it in every project on the machine, so it imports nothing heavy until a check runs,
and leaves alone every test that is not a check of ours.
"""

import json
import pickle
from collections.abc import Generator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import pytest

from thresholdnet.checks import time_limit
from thresholdnet.checks.claims import mark_of
from thresholdnet.checks.records import Run

_RUN = pytest.StashKey[Run]()
_FAILURES = pytest.StashKey[list[Exception]]()
_NETWORK = pytest.StashKey[Any]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--thresholdnet-run", help="Used by thresholdnet verify: its settings file.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: the claim that a thresholdnet check supports")
    path = config.getoption("--thresholdnet-run")
    config.stash[_RUN] = Run(**json.loads(Path(path).read_text("utf-8"))) if path else Run()
    if path:
        from thresholdnet.checks.reporter import Reporter

        config.pluginmanager.register(Reporter(config.stash[_RUN], config))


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


def _theirs(request: pytest.FixtureRequest) -> Any:
    """Give a test that is no check the fixture that ours hides, or else an error."""
    with suppress(pytest.FixtureLookupError):
        return request.getfixturevalue(str(request.fixturename))
    pytest.fail(
        f"fixture {request.fixturename!r} not found: thresholdnet gives its fixture of that name "
        "only to a check, which is marked with thresholdnet.claim",
        pytrace=False,
    )


def _imports_the_package(module: ModuleType) -> bool:
    """Tell whether one of our modules or functions is among the globals of a test's file."""
    found = (x for x in vars(module).values() if type(x) in (ModuleType, FunctionType))
    homes = (x.__name__ if type(x) is ModuleType else x.__module__ for x in found)
    return any(str(home).partition(".")[0] == "thresholdnet" for home in homes)


def _paper(run: Run) -> Any:
    from thresholdnet.checks.paper import read_paper

    return read_paper(Path(run.paper) if run.paper else None)


@pytest.fixture
def paper(request: pytest.FixtureRequest) -> Any:
    """The paper's choices of parameters: `paper.benchmark`, and `paper.input(key)`."""
    if mark_of(request.node) is None:
        return _theirs(request)
    return _paper(request.config.stash[_RUN])


@pytest.fixture
def laws(request: pytest.FixtureRequest) -> Any:
    """The laws to check: the one of `verify --law`, or else the paper's three."""
    if mark_of(request.node) is None and not _imports_the_package(request.module):
        return _theirs(request)
    from thresholdnet.laws import read_law

    run = request.config.stash[_RUN]
    if run.law:
        return [replace(read_law(run.law), preferred_mode=run.mode)]
    return list(_paper(run).laws)


@pytest.fixture
def own_network(request: pytest.FixtureRequest) -> Any:
    """The network of `verify --network`, as `thresholdnet.network` returns it with a law."""
    if mark_of(request.node) is None:
        return _theirs(request)
    run, stash = request.config.stash[_RUN], request.config.stash
    if run.subject != "network":
        pytest.skip("only verify --network has a network to check")
    if _NETWORK not in stash:
        stash[_NETWORK] = pickle.loads(run.network_file.read_bytes())
    return stash[_NETWORK]


@pytest.fixture
def evidence(request: pytest.FixtureRequest) -> Generator[Any, None, None]:
    """Records what the check shows. Global precision is put back afterwards."""
    if (mark := mark_of(request.node)) is None:
        yield _theirs(request)
        return
    from flint import ctx
    from mpmath import mp

    from thresholdnet.checks.evidence import Evidence
    from thresholdnet.checks.reporter import RECORD

    run = request.config.stash[_RUN]
    figures = Path(run.folder) if run.folder else request.getfixturevalue("tmp_path")
    recorder = Evidence(mark.kwargs["id"], _paper(run), run, figures)
    request.node.stash[RECORD], request.node.stash[_FAILURES] = recorder.record, recorder._failures
    with mp.workdps(15), ctx.workprec(53):
        yield recorder
