import tomllib
from pathlib import Path

import thresholdnet as tn


def test_the_version_is_the_projects():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    assert tn.__version__ == project["project"]["version"]
