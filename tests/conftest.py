import subprocess
import sys

import pytest
from flint import ctx
from hypothesis import settings
from mpmath import mp

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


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
