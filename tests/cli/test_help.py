"""What --help shows."""

import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from thresholdnet.cli import app
from thresholdnet.reading_options import OPTIONS

COMMANDS = {command.callback.__name__: command.callback for command in app.registered_commands}


def run(*arguments, width=80):
    done = CliRunner().invoke(app, arguments, catch_exceptions=False, terminal_width=width)
    assert done.exit_code == 0, done.output
    return done.stdout


@pytest.mark.parametrize("width", [50, 80])
def test_no_summary_is_cut_short(width):
    listing = "".join(run("--help", width=width).split())
    assert all("".join(f.__doc__.split("\n")[0].split()) in listing for f in COMMANDS.values())


@pytest.mark.parametrize("command", ["network", "branches", "verify"])
def test_the_reading_options_stand_apart(command):
    own, reading = run(command, "--help").split("Options for reading the network's files:")
    for flag in (f"\n  --{name.replace('_', '-')} " for name in OPTIONS):
        assert flag in reading and flag not in own
    assert "\n  --law " in own


@pytest.mark.parametrize("command", COMMANDS)
def test_the_example_runs(command, tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[2] / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    program, *arguments = shlex.split(run(command, "--help").split("Example:")[1])
    assert (program, arguments[0]) == ("thresholdnet", command) and run(*arguments)
