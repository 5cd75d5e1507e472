import gc
import subprocess
import sys

import pytest
from flint import ctx
from hypothesis import settings
from mpmath import mp

from thresholdnet.checks import processes
from thresholdnet.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Collect garbage less often, which saves about a seventh of SymPy's time."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def precision_is_left_alone():
    """No test, and nothing that it calls, may change the global precision."""
    before = mp.prec, ctx.prec, ctx.cap
    yield
    assert (mp.prec, ctx.prec, ctx.cap) == before


@pytest.fixture
def cli(tmp_path):
    """Run the command in an empty folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "thresholdnet", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)

    return run


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """As `cli`, but in this process, which saves a second or two of imports."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["thresholdnet", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return subprocess.CompletedProcess(arguments, ending.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def proofs_only(monkeypatch):
    """verify leaves out the two slow suites, for a test of something else than their checks."""
    monkeypatch.setattr(processes, "SUITES", ("proofs",))
