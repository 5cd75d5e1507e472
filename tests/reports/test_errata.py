import re
from pathlib import Path

from thresholdnet import verify
from thresholdnet.checks.errata import errata
from thresholdnet.checks.paper import BUNDLED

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


def test_the_page_has_every_correction_of_the_index():
    index = (REPORTS / "README.md").read_text("utf-8").partition("## The paper's")[0]
    corrections = [e for e in errata().values() if e.kind != "suggestion"]
    assert index.count("\n1. ") == len(re.findall(r"^## \d", PAGE, re.M)) == len(corrections)
    for erratum in errata().values():
        assert len(re.findall(r"\.(?: [A-Z]|$)", erratum.reason)) == 2
        assert re.search(r"\(\d+\)", erratum.place)
        assert erratum.edits and all(edit["latex"] in PAGE for edit in erratum.edits)


def test_an_author_who_follows_the_page_has_no_correction_left(tmp_path):
    paper = revised(tmp_path, re.search(r"```toml\n(.*?)```", PAGE, re.S)[1])
    ids = sorted(set(re.findall(r"\]\(([\w.-]+)\.md#", PAGE)))
    result = verify(paper=paper, only=ids, out=tmp_path / "out")
    assert len(ids) == 5 and set(result.verdicts.values()) == {"holds"}
    assert not any(s.corrections for s in result.statements)
    pages = "".join(path.read_text("utf-8") for path in (tmp_path / "out").glob("*.md"))
    assert not re.search("Correction|Missing from the paper|suggestion", pages)
    assert "may be incomplete" in (tmp_path / "out/errata.md").read_text("utf-8")


def test_saying_that_a_formula_is_mended_does_not_mend_it(tmp_path, proofs_only):
    paper = revised(tmp_path, 'corrections_made = ["genericity", "reduced-system"]')
    result = verify(paper=paper, only="thm-5.1", out=tmp_path / "out")
    page = (tmp_path / "out/errata.md").read_text("utf-8")
    assert result.verdicts == {"thm-5.1": "corrected"}
    assert errata()["genericity"].title in page and errata()["reduced-system"].title not in page
    assert '    "reduced-system",' in page
