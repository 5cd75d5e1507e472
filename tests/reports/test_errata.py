import re
import shutil
import subprocess
from pathlib import Path

import pytest

from thresholdnet import verify
from thresholdnet.checks import processes
from thresholdnet.checks.errata import errata
from thresholdnet.checks.paper import BUNDLED
from thresholdnet.reports.errata_note import tex
from tools import readme

REPORTS = Path(__file__).parents[2] / "reports"
PAGE = (REPORTS / "errata.md").read_text("utf-8")
SOURCE = BUNDLED.read_text("utf-8")


def revised(tmp_path, lines):
    """The paper file, with these lines in place of those with the same keys."""
    source = SOURCE
    for line in re.split(r"\n(?=\w)", lines.strip()):
        source, count = re.subn(rf"(?m)^{line.split()[0]} = .*$", line, source)
        assert count == 1
    (tmp_path / "p.toml").write_text(source, "utf-8")
    return tmp_path / "p.toml"


def test_the_readme_the_index_and_the_errata_have_one_list():
    corrections = [e for e in errata().values() if e.kind != "suggestion"]
    assert {e.kind for e in corrections} == {"statement", "proof", "prose"}
    expected = [(str(k), e.title, e.kind) for k, e in enumerate(corrections, 1)]
    for file in (readme.README, REPORTS / "README.md", REPORTS / "errata.md"):
        assert re.findall(r"(?m)^(\d)\. \*\*(.*?)\*\* \((\w+)\)", file.read_text()) == expected
    note = (REPORTS / "errata.tex").read_text("utf-8")
    assert re.findall(r"\\textbf\{(\d)\. (.*?)\} \((\w+)\)", note) == expected
    assert readme.with_corrections(readme.README.read_text()) == readme.README.read_text()
    for erratum in corrections:
        assert erratum.place and erratum.reason and erratum.checks and erratum.edits
        assert all(edit.get("latex", "") in PAGE for edit in erratum.edits)


def test_our_own_results_are_no_replacements():
    suggestions = [e for e in errata().values() if e.kind == "suggestion"]
    assert suggestions and all(e.proof and e.about and not e.edits for e in suggestions)


def test_the_note_refers_to_nothing_outside_itself():
    note = (REPORTS / "errata.tex").read_text("utf-8")
    assert note.isascii() and not re.search(r"\\(eqref|ref|label|cite|input|include)", note)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_note_compiles_alone_to_two_pages(tmp_path):
    shutil.copy(REPORTS / "errata.tex", tmp_path)
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "errata.tex"]
    done = subprocess.run(command, cwd=tmp_path, input="", capture_output=True, text=True)
    assert done.returncode == 0 and "(2 pages" in done.stdout.replace("\n", "")
    assert not re.search("Warning|Overfull", done.stdout)


def test_prose_is_escaped_for_latex():
    assert tex('"a_b" is 5% & $x_1$ #1') == r"``a\_b'' is 5\% \& $x_1$ \#1"


def test_an_author_who_follows_the_page_has_no_correction_left(tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "SUITES", ("proofs", "numerics"))  # these show every correction
    paper = revised(tmp_path, re.search(r"```toml\n(.*?)```", PAGE, re.S)[1])
    ids = sorted(set(re.findall(r"\]\(([\w.-]+)\.md#", PAGE)))
    result = verify(paper=paper, only=ids, out=tmp_path / "out", jobs=1)
    assert len(ids) == 7 and set(result.verdicts.values()) == {"holds"}
    assert not any(s.corrections for s in result.statements)
    pages = "".join(path.read_text("utf-8") for path in (tmp_path / "out").glob("*.md"))
    assert not re.search(r"\[Correction|Missing from the paper|we can add", pages)
    assert "may be incomplete" in (tmp_path / "out/errata.md").read_text("utf-8")


def test_saying_that_a_formula_is_mended_does_not_mend_it(tmp_path, proofs_only):
    paper = revised(tmp_path, 'corrections_made = ["genericity", "reduced-system"]')
    result = verify(paper=paper, only="thm-5.1", out=tmp_path / "out")
    page = (tmp_path / "out/errata.md").read_text("utf-8")
    assert result.verdicts == {"thm-5.1": "corrected"}
    assert errata()["genericity"].title in page and errata()["reduced-system"].title not in page
    assert '    "reduced-system",' in page
