"""The verdicts on checks with a researcher's slips. They are text, out of the linter's way."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from thresholdnet import verify

CASES = Path(__file__).with_name("cases")
HELPERS = "def positive(n):\n    assert n > 0\n\ndef assert_nothing():\n    pass\n"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checks")
    (folder / "my_helpers.py").write_text(HELPERS)
    files = [shutil.copy(case, folder / f"{case.stem}-2.4.py") for case in CASES.glob("*.txt")]
    return verify(*files, out=folder / "out", jobs=1)


def starting(run, *prefixes):
    return {id: verdict for id, verdict in run.verdicts.items() if id.startswith(prefixes)}


def test_no_false_check_holds_and_no_true_one_fails(run):
    false, true = starting(run, "f0", "f1", "f2"), starting(run, "t0", "t1")
    assert len(false) == 24 and set(false.values()) == {"fails", "unchecked"}
    assert len(true) == 13
    assert {id: v for id, v in true.items() if v != "holds"} == {"t06-python-eq": "unchecked"}


def test_no_symbolic_slip_holds_and_no_awkward_truth_fails(run):
    slips, truths = starting(run, "slip-"), starting(run, "truth-")
    assert len(slips) == 14 and set(slips.values()) == {"fails", "unchecked"}
    assert len(truths) == 10
    assert {id: v for id, v in truths.items() if v != "holds"} == {"truth-integral": "unchecked"}


def test_a_page_says_what_a_verdict_rests_on(run):
    def page(id):
        return (run.folder / f"{id}.md").read_text("utf-8")

    assert "in 10 different cases, which are all that there are" in page("truth-small-range")
    assert "r > 0" in page("holds-quietly").replace("\\gt", ">")
    assert "alone, so no second method" in page("proved-by-assert")
    assert "alone, so no second method" not in page("truth-logit")


def test_only_a_reached_assertion_counts(run):
    verdicts = starting(run, "holds-", "fails-", "unchecked-")
    assert len(verdicts) == (CASES / "assertions.txt").read_text().count("@C(")
    assert verdicts == {id: id.split("-")[0] for id in verdicts}


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        ("f01-python-ne", "sympy.Ne"),
        ("f02-no-assertion", "use assert"),
        ("f03-return-false", "assert it instead"),
        ("f04-property-returns-false", "assert it"),
        ("f06-same-function-name", "a name of its own"),
        ("f12-divide-by-zero", "add a hypothesis"),
        ("unchecked-hanging-property", "limit of 0.3 s"),
        ("fails-helper", "assert -1 > 0"),
        ("fails-comparison", "assert 3 < 2"),
        ("slip-forgot-to-call", "call it"),
        ("slip-wrong-sign", "two methods disagree"),
    ],
)
def test_the_message_says_how_to_mend_it(run, statement, advice):
    assert any(line.startswith(statement) and advice in line for line in run.failures)


PROJECT = {
    "their_plugin": """
import pytest
@pytest.fixture
def evidence(): return "theirs"
""",
    "test_theirs": """
import pytest
def test_paper(paper): pass
def test_own_network(own_network): pass
@pytest.mark.claim(id="a/b")
def test_laws(laws): pass
def test_evidence(evidence): assert evidence == "theirs"
class TestOwn:
    @pytest.fixture
    def own_network(self): return 1
    @pytest.mark.claim(id="a/b")
    def test_it(self, own_network): assert own_network == 1
""",
    "test_mine": """
import pytest
import thresholdnet as tn
@pytest.fixture
def paper(): return "A4"
@tn.claim("a/b", "tested", scope="three laws", says="There are three.")
def test_check(evidence, laws, paper):
    evidence.note(paper)
    assert len(laws) == 3
def test_unmarked(laws): assert len(laws) == 3
""",
}


def test_another_projects_tests_are_left_alone(tmp_path):
    for name, text in PROJECT.items():
        (tmp_path / f"{name}.py").write_text(text)
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "their_plugin"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "4 passed, 3 errors in" in output
    for name in ("paper", "own_network", "laws"):
        assert f"fixture '{name}' not found" in output


def test_the_checks_of_a_researcher_get_their_right_verdicts(run):
    true, false = starting(run, "calculus-true-"), starting(run, "calculus-false-")
    assert len(true) == 5 and set(true.values()) == {"holds"}
    assert len(false) == 5 and set(false.values()) == {"fails", "unchecked"}
