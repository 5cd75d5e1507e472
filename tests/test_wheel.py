"""The built wheel, away from the checkout. Its dependencies come from this environment."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_wheel_gives_the_same_verdicts_under_a_hostile_configuration(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    site, work = tmp_path / "site", tmp_path / "work"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"thresholdnet"}

    work.mkdir()
    (work / "pytest.ini").write_text("[pytest]\naddopts = -k nothing --no-such-option\n")
    (work / "conftest.py").write_text("raise SystemExit(3)\n")
    environment = os.environ | {"PYTHONPATH": str(site), "PYTEST_ADDOPTS": "--collect-only"}
    command = [sys.executable, "-m", "thresholdnet", "verify", "--only", "thm-2.4", "--out", "out"]
    done = subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

    ours, committed = (
        json.loads((folder / "results.json").read_text())
        for folder in (work / "out", ROOT / "reports")
    )
    assert [s for s in ours["statements"] if s["report"]] == [
        s for s in committed["statements"] if s["id"] == "thm-2.4"
    ]
