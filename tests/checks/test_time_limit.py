"""verify on a system that has neither alarms nor process groups, which is imitated here."""

import json
import os

WITHOUT = "import os, signal\ndel signal.SIGALRM, signal.setitimer, os.killpg\n"
CHECKS = """
import time
import pytest
from thresholdnet import claim

@claim("first/x", "proved", scope="", says="")
def test_first():
    assert 1 + 1 == 2

@claim("slow/x", "proved", scope="", says="")
@pytest.mark.timeout(0.2)
def test_slow():
    time.sleep(60)
    assert 1 + 1 == 2
"""


def test_without_alarms_a_slow_check_is_still_stopped(tmp_path, cli):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(WITHOUT)
    (tmp_path / "mine.py").write_text(CHECKS)
    path = os.pathsep.join([str(tmp_path / "site"), os.environ.get("PYTHONPATH", "")])
    done = cli("verify", "mine.py", env=os.environ | {"PYTHONPATH": path})
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert done.stderr.count("no SIGALRM") == 1
    statements = json.loads((tmp_path / "reports-own/results.json").read_text())["statements"]
    assert {s["id"]: s["verdict"] for s in statements} == {"first": "holds", "slow": "unchecked"}
