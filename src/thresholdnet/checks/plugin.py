"""The pytest plugin: the `claim` mark, the fixtures of a check, and its time limit.

pytest loads it in every project on the machine, so it imports nothing heavy until a check runs,
and leaves alone every test that is not a check of ours.
"""

import json
import pickle
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pytest

from thresholdnet.checks import time_limit
from thresholdnet.checks.claims import mark_of
from thresholdnet.checks.records import Run

_RUN = pytest.StashKey[Run]()
_FAILURES = pytest.StashKey[list[Exception]]()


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
    run = request.config.stash[_RUN]
    if run.subject != "network":
        pytest.skip("only verify --network has a network to check")
    return pickle.loads(run.network_file.read_bytes())


@pytest.fixture
def evidence(request: pytest.FixtureRequest, paper: Any) -> Generator[Any, None, None]:
    """Records what the check shows. Global precision is put back afterwards."""
    from flint import ctx
    from mpmath import mp

    from thresholdnet.checks.evidence import Evidence
    from thresholdnet.checks.reporter import RECORD

    run, mark = request.config.stash[_RUN], mark_of(request.node)
    if mark is None:
        raise pytest.UsageError("a check that records evidence must be marked with a claim")
    figures = Path(run.folder) if run.folder else request.getfixturevalue("tmp_path")
    recorder = Evidence(mark.kwargs["id"], paper, run, figures)
    request.node.stash[RECORD], request.node.stash[_FAILURES] = recorder.record, recorder._failures
    with mp.workdps(15), ctx.workprec(53):
        yield recorder
