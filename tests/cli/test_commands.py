import json
import subprocess
import sys

import pytest

from thresholdnet.certify.krawczyk import Refused
from thresholdnet.cusps import solution

GAMMA = ("--law", "gamma(4, 0.8)")


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "thresholdnet", "--help"],
        capture_output=True,
        text=True,
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "equilibria" in done.stdout and "typer" in imported
    assert not imported & {"sympy", "numpy", "scipy", "mpmath", "flint", "pytest", "matplotlib"}


def test_json_contract(cli):
    cusp = json.loads(cli("cusp", *GAMMA, "--beta", 4, "--certify", "--format", "json").stdout)
    assert set(cusp["scalar"]) == {"z_c", "x_c", "beta_c", "u_c"} and float(cusp["beta"]) == 4
    first = cusp["cusps"][0]
    assert first["certified"] is True and float(first["x1"]) > float(first["x2"])
    assert all(first[key] in first["enclosure"][key] for key in ("eps", "u", "x1", "x2"))

    series = json.loads(cli("expand", "--order", 2, "--format", "json").stdout)
    assert (series["eps"][0]["coefficient"], series["contrast"][1]["power"]) == (
        "1/(3*beta_c)",
        "3/2",
    )

    found = cli(
        "equilibria", *GAMMA, "--beta", 4, "--u", 1, "--blocks", 1, "--eps", 0, "--format", "json"
    )
    states = json.loads(found.stdout)
    assert states["complete"] is True and states["undecided"] == []
    assert [e["stable"] for e in states["equilibria"]] == [True, False, True]


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["cusp", *GAMMA, "--beta", "3"], 2, "beta_c = 3.570762"),
        (["expand", "--law", "9**9**9**9"], 2, "limit"),
        (["verify", "--only", "thm-9.9"], 2, "unknown statement"),
        (["verify", "--paper", "absent.toml"], 2, "cannot read"),
        (["verify", "--out", "/dev/null/reports"], 2, "cannot write"),
        (["verify", "--law", "gamma(1 + 1e-25, 1)"], 2, "past the limit"),
        (["verify", "--law", "gamma(1, 1)"], 2, "no interior mode"),
        (["verify", "absent.py"], 2, "not a Python file"),
        (["cusp", "--law", "gamma(2, 1)", "--excess", "5"], 1, "ends near"),
        (
            [
                "equilibria",
                "--law",
                "logistic(0,1)",
                "--beta",
                4,
                "--u",
                -2,
                "--blocks",
                1,
                "--eps",
                0,
            ],
            1,
            "not proved complete",
        ),
    ],
)
def test_exit_codes(command, tmp_path, arguments, code, cause):
    done = command(*arguments)
    (error,) = (line for line in done.stderr.splitlines() if not line.startswith("note: "))
    assert done.returncode == code and cause in error
    assert not list(tmp_path.iterdir())


def test_a_refused_certificate_is_said_so(monkeypatch, command):
    def refuse(*_):
        raise Refused("for this reason")

    monkeypatch.setattr(solution, "require_generic", refuse)
    done = command("cusp", *GAMMA, "--beta", "4", "--certify", "--format", "json")
    assert done.returncode == 1 and "for this reason" in done.stderr
    assert [c["certified"] for c in json.loads(done.stdout)["cusps"]] == [False, False]


def test_a_closed_pipe_is_quiet():
    command = [sys.executable, "-m", "thresholdnet", "expand", "--order", "9"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.close()
    assert process.stderr.read() == b""
    process.wait()
