import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest

from thresholdnet import InputError, verify
from thresholdnet.checks.markup import text
from thresholdnet.checks.paper import BUNDLED, extensions, read_paper
from thresholdnet.checks.processes import suite_files
from thresholdnet.checks.records import Run
from thresholdnet.reports.verdicts import gather

ROOT = Path(__file__).parents[2]
CHECKS = '''
"""Mine <b>.

It has $x^2$.
"""
import os, time
import pytest
from hypothesis import strategies as st
from thresholdnet import claim, for_all

def mark(name):
    return claim(f"{name}/c", "numerical", scope="s", says="<script>")

@mark("passes")
def test_passes(evidence):
    evidence.below("It", 1e-20, 1e-12)

@mark("false")
def test_false(evidence):
    evidence.finding("never shown")
    evidence.below("It", 1e-11, 1e-12)

@mark("skipped")
def test_skipped():
    pytest.skip()

@mark("expected")
@pytest.mark.xfail
def test_expected():
    pass

@mark("crashes")
def test_crashes():
    1 / 0

@mark("slow")
@pytest.mark.timeout(0.2)
def test_slow():
    time.sleep(60)

@mark("half")
@pytest.mark.parametrize("n", [1, 2])
def test_half(n):
    assert n == 2

@mark("shrunk")
@for_all(n=st.integers(0, 10**6))
def test_shrunk(n):
    assert n < 137

@mark("narrow")
@for_all(["never"], n=st.integers())
def test_narrow(n):
    assert n == n

@mark("dies")
def test_dies():
    os._exit(0)
'''


def verdicts(folder):
    return {
        s["id"]: s["verdict"]
        for s in json.loads((folder / "results.json").read_text())["statements"]
    }


def test_only_a_check_that_passed_holds(tmp_path, cli):
    (tmp_path / "mine.py").write_text(CHECKS)
    done, out = (
        cli("verify", "mine.py", env=os.environ | {"PYTHONOPTIMIZE": "1"}),
        tmp_path / "reports-own",
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert verdicts(out) == {
        "passes": "holds",
        **dict.fromkeys(["false", "half", "shrunk"], "fails"),
        **dict.fromkeys(["skipped", "expected", "crashes", "slow", "narrow", "dies"], "unchecked"),
    }
    assert re.search(r"stopped at line \d+ before .*division by zero", done.stderr)
    everything = "".join(path.read_text() for path in out.glob("*.md"))
    assert not any(word in everything for word in ("<script>", "<b>", "never shown", str(tmp_path)))
    assert (out / "checks/mine.py.txt").read_text().startswith(CHECKS)

    page = (out / "shrunk.md").read_text()
    replay = next(line for line in page.splitlines() if line.startswith("thresholdnet verify"))
    assert "n = 137" in page and cli(*shlex.split(replay)[1:]).returncode == 1
    assert (out / "shrunk.md").read_text() == page


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def broken(:", "cannot load"),
        ("import pytest\npytest.skip(allow_module_level=True)", "cannot load"),
        ("def test_bare(): pass", "not marked"),
        ("x = 1", "no check"),
        (
            "import thresholdnet\nthresholdnet.claim('../a/b', 'proved', scope='', says='')",
            "claim's id",
        ),
    ],
)
def test_bad_files_of_checks(tmp_path, source, cause):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=cause):
        verify(tmp_path / "mine.py", out=tmp_path / "out")


def test_only_claims_no_more_and_deletes_nothing(tmp_path, proofs_only):
    (tmp_path / "notes.md").write_text("mine")
    assert verify(only=["lem-2.3", "app-a"], out=tmp_path, jobs=2).ok
    assert verify(only="lem-2.3", out=tmp_path, jobs=1).verdicts == {"lem-2.3": "holds"}
    assert {id for id, verdict in verdicts(tmp_path).items() if verdict != "unchecked"} == {
        "lem-2.3"
    }
    index = (tmp_path / "README.md").read_text().splitlines()
    assert ["from an earlier run" in row for row in index if row.startswith("| [")] == [False, True]
    assert (tmp_path / "app-a.md").exists() and (tmp_path / "notes.md").read_text() == "mine"
    with pytest.raises(InputError, match="paper's reports"):
        verify(law="normal(0, 1)", out=tmp_path)


@pytest.mark.parametrize(
    "name", ["README.md", "results.json", "errata.md", "errata.tex", "thm-5.1.md", "figures"]
)
def test_another_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="another folder"):
        verify(out=tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_revised_paper_with_a_wrong_digit_fails(tmp_path):
    revised = BUNDLED.read_text("utf-8").replace("32.762588", "32.762589")
    (tmp_path / "p.toml").write_text(revised, "utf-8")
    result = verify(only="app-b", paper=tmp_path / "p.toml", out=tmp_path)
    assert result.verdicts == {"app-b": "fails"}


@pytest.mark.parametrize(
    "law",
    [
        "normal(1e9, 1e-9)",
        "0.5*normal(0, 1) + 0.5*normal(2.001, 1)",
        "0.4*gumbel(0, 1) + 0.6*normal(5, 1)",
        "weibull(1.1, 1)",
    ],
)
def test_another_law(tmp_path, command, law):
    done = command("verify", "--law", law, "--jobs", 1)
    assert done.returncode == 0, done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["reports-law"]
    assert verdicts(tmp_path / "reports-law")["thm-5.1"] == "holds"


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_run_claims_nothing_more(tmp_path, how):
    source = (
        CHECKS.split("@mark")[0]
        + "@mark('a')\ndef test_a():\n"
        + "    assert not os.path.exists('wait') or time.sleep(open('started', 'w') and 5)"
    )
    (tmp_path / "mine.py").write_text(source)
    command, out = (
        [sys.executable, "-m", "thresholdnet", "verify", "mine.py"],
        tmp_path / "reports-own",
    )
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    (tmp_path / "wait").touch()
    process = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (tmp_path / "started").exists():
        assert process.poll() is None
        time.sleep(0.05)
    process.send_signal(how)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode == (-9 if how == signal.SIGKILL else 130)
    assert "holds" not in verdicts(out).values() and "not whole" in (out / "README.md").read_text()


def test_a_lost_check_leaves_its_statement_unchecked():
    paper = read_paper()
    claim = {"id": "cor-3.1/other", "level": "proved", "scope": "", "says": ""}
    events = [
        {
            "kind": "planned",
            "checks": [{"check": "c", "claim": claim, "file": "f", "line": 1, "about": ""}],
        },
        {"kind": "done", "check": "c", "record": {}},
    ]
    assert gather(events, Run(only=["cor-3.1"]), paper, paper.statements).verdicts == {
        "cor-3.1": "unchecked"
    }


def test_each_statement_has_exact_evidence_and_another_kind():
    for statement in json.loads((ROOT / "reports/results.json").read_text())["statements"]:
        levels = {claim["level"] for claim in statement["claims"]} - {"cited"}
        assert levels & {"proved", "argued"} and levels - {"proved", "argued"}
        assert all(c["cases"]["all"] >= 200 for c in statement["claims"] if c["level"] == "tested")


def test_only_loads_every_file_that_has_a_claim_of_its_statement():
    for statement in json.loads((ROOT / "reports/results.json").read_text())["statements"]:
        sources = "".join(p.read_text("utf-8") for p in suite_files(Run(only=[statement["id"]])))
        assert all(f'"{c["id"]}"' in sources for c in statement["claims"] if c["level"] != "cited")


def test_the_pages_know_which_statements_have_a_formal_proof():
    formal = json.loads((ROOT / "reports/formal/results.json").read_text())["statements"]
    known = {**read_paper().statements, **extensions()}
    assert {statement["id"] for statement in formal} == {id for id, s in known.items() if s.coq}


def test_a_scope_names_the_excesses_that_were_run(tmp_path):
    result = verify(law="gamma(1.5, 1)", only="thm-5.1", out=tmp_path)
    (claim,) = (c for c in result.statements[0].claims if c.id.endswith("/certified-cusps"))
    run = re.findall(r"\| gamma\(1.5, 1\) \| (\S+) \|", "\n".join(claim.records[0].steps))
    assert result.ok and run[1] != "0.001" and claim.scope.endswith(f"excess {run[0]} and {run[1]}")


def test_a_page_prints_each_sentence_once():
    for statement in json.loads((ROOT / "reports/results.json").read_text())["statements"]:
        page = (ROOT / "reports" / statement["report"]).read_text("utf-8")
        sentences = Counter(text(claim["says"]) for claim in statement["claims"])
        assert all(page.count(sentence) == count for sentence, count in sentences.items())
        unchecked = page.partition("## What is left unchecked")[2].partition("\n## ")[0]
        assert unchecked and "Coq" not in unchecked
