"""When the Makefile builds .venv afresh, and the versions of Python that the project claims."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# It logs each new environment, and is that environment's python and pip too.
FAKE = """#!/bin/sh
case "$*" in
  *base_prefix*) echo {name} ;;
  *version_info*) {python} -c "import sys; sys.version_info = {version}; $2" ;;
  *"-m venv"*) echo {name} >> built; rm -rf .venv; mkdir -p .venv/bin
    cp "$0" .venv/bin/python; cp "$0" .venv/bin/pip ;;
  install*) test ! -e offline ;;
esac
"""


@pytest.fixture
def make(tmp_path):
    """Set up with a mock Python of some version, and return the errors and the builds so far."""
    for name in ("Makefile", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "built").touch()

    def make(minor=None):
        name = f"python3.{minor}"
        (tmp_path / name).write_text(
            FAKE.format(name=name, python=sys.executable, version=(3, minor))
        )
        (tmp_path / name).chmod(0o755)
        chosen = [f"PYTHON=./{name}"] if minor else []
        command, clean = [shutil.which("make"), ".venv/ready", *chosen], {"PATH": "/usr/bin:/bin"}
        done = subprocess.run(command, cwd=tmp_path, env=clean, capture_output=True, text=True)
        return done.stderr if done.returncode else "", (tmp_path / "built").read_text().split()

    return make


def test_another_interpreter_or_a_failure_builds_afresh(make, tmp_path):
    assert make(11) == make(11) == make() == ("", ["python3.11"])
    assert make(15) == make() == ("", ["python3.11", "python3.15"])
    (tmp_path / "offline").touch()
    assert make(12)[0]
    (tmp_path / "offline").unlink()
    assert make(12) == ("", ["python3.11", "python3.15", "python3.12", "python3.12"])


def test_the_makefile_and_the_workflow_have_the_versions_that_the_package_claims(make):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    oldest, *_, newest = map(int, re.findall(r"Python :: 3\.(\d+)", str(project["classifiers"])))
    for minor in (oldest - 1, newest + 1):
        errors, built = make(minor)
        assert f"works with Python 3.{oldest} to 3.{newest}" in errors and not built
    assert not make(oldest)[0] and not make(newest)[0]
    (workflow,) = (ROOT / ".github/workflows").iterdir()
    assert f'["3.{oldest}", "3.{newest}"]' in workflow.read_text()
