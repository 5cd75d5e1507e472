"""The files of a run, from events that replay the committed verdicts without running a check."""

import json
import re
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imsave

from thresholdnet import verify
from thresholdnet.checks import processes
from thresholdnet.checks.errata import errata
from thresholdnet.checks.paper import extensions, read_paper
from thresholdnet.checks.records import MARK, Run
from thresholdnet.reports import concordance
from thresholdnet.reports.publish import publish
from thresholdnet.reports.verdicts import gather

ROOT = Path(__file__).parents[2]
RESULTS = json.loads((ROOT / "reports/results.json").read_text("utf-8"))
CLAIMS = [c for s in RESULTS["statements"] for c in s["claims"] if c["level"] != "cited"]
EARLIER = "from an earlier run"
TITLES = [erratum.title for erratum in errata().values()]


def replay(folder, only=(), records=None, stopped=False, paper=None, scratch=None):
    """Publish a run. `records` changes the records of some claims, and None leaves one undone."""
    paper, run = paper or read_paper(), Run(only=list(only), folder=scratch)
    planned, done = [], []
    for claim in (c for c in CLAIMS if run.wants(c["id"])):
        mark = {key: claim[key] for key in ("id", "level", "scope", "says")}
        planned.append(
            {"check": mark["id"], "claim": mark, "file": __file__, "line": 1, "about": ""}
        )
        printed = {key: ("",) * 4 for key, e in paper.entries.items() if e.claim == mark["id"]}
        if (change := (records or {}).get(mark["id"], {})) is not None:
            record = {"verdict": claim["verdict"], "printed": printed} | change
            done.append({"kind": "done", "check": mark["id"], "record": record})
    events = [{"kind": "planned", "checks": planned}, *done]
    result = gather(events, run, paper, {**paper.statements, **extensions()})
    publish(replace(result, folder=folder), paper, stopped)
    return {path.name: path.read_text("utf-8") for path in folder.glob("*.*")}


def claimed(files):
    statements = json.loads(files["results.json"])["statements"]
    return {s["id"] for s in statements if s["verdict"] != "unchecked" or s["report"]}


def test_a_partial_run_keeps_the_pages_and_the_errata_of_the_rest(tmp_path):
    remark = {"thm-5.1/roots": {"findings": ["A remark."]}}
    whole = replay(tmp_path, records=remark)
    assert not any(EARLIER in content for content in whole.values())
    for id in ("app-a", "lem-2.3"):  # the second run must not lose what the first one kept
        after = replay(tmp_path, only=[id])
        assert claimed(after) == {id} and after["thm-5.1.md"] == whole["thm-5.1.md"]
        for name in ("errata.md", "errata.tex"):
            assert all(title in after[name] for title in TITLES)
            assert "may be incomplete" not in after[name]
        for name in ("README.md", "errata.md"):
            items = re.findall(r"(?m)^\d\. \*\*.*", after[name])
            assert len(items) == 6 and all(EARLIER in item for item in items)
        assert after["errata.tex"].count(f", {EARLIER})") == 6
        assert f"A remark. ([thm-5.1](thm-5.1.md), {EARLIER})" in after["README.md"]
        assert f"(certified, {EARLIER})" in after["concordance.md"]
    assert replay(tmp_path, records=remark) == whole


def test_an_interrupted_run_keeps_what_it_did_not_finish(tmp_path):
    whole = replay(tmp_path)
    after = replay(tmp_path, records={"thm-5.1/roots": None}, stopped=True)
    assert after["thm-5.1.md"] == whole["thm-5.1.md"] and "thm-5.1" not in claimed(after)
    assert "app-a" in claimed(after) and all(title in after["errata.md"] for title in TITLES)


@pytest.mark.parametrize(
    ("records", "stopped", "verdict"),
    [
        ({"thm-5.1/roots": None, "thm-5.1/scaling": {"verdict": "fails"}}, True, "fails"),
        ({"thm-5.1/roots": None}, False, "unchecked"),
    ],
)
def test_an_earlier_run_never_hides_a_failure(tmp_path, records, stopped, verdict):
    replay(tmp_path)
    after = replay(tmp_path, records=records, stopped=stopped)
    assert f"## Verdict: {verdict}" in after["thm-5.1.md"] and EARLIER not in after["README.md"]
    assert f"| **{verdict}** |" in after["concordance.md"]


def test_a_correction_whose_check_fails_is_not_listed(tmp_path):
    files = replay(tmp_path, records={"thm-3.2/reducible": {"verdict": "fails"}})
    for name in ("README.md", "errata.md", "errata.tex", "thm-3.2.md"):
        assert errata()["modes-can-tie"].title not in files[name]
    assert (
        "may be incomplete" in files["errata.tex"]
        and "fails for Theorem 3.2" in files["errata.tex"]
    )


def test_the_folder_of_an_earlier_release_keeps_its_errata(tmp_path):
    replay(tmp_path)
    (tmp_path / "pages.json").unlink()
    assert all(title in replay(tmp_path, only=["app-a"])["errata.md"] for title in TITLES)


def test_a_page_that_is_gone_is_not_linked(tmp_path):
    replay(tmp_path)
    (tmp_path / "thm-3.2.md").unlink()
    assert "(thm-3.2.md" not in "".join(replay(tmp_path, only=["app-a"]).values())


@pytest.mark.parametrize(
    ("old", "new"), [('"holds"', '"<b>"'), ('"proved"', "[]"), ('"claims"', '"x"'), ("{", "[")]
)
def test_a_damaged_record_of_earlier_runs_counts_as_none(tmp_path, old, new):
    (tmp_path / "pages.json").write_text(replay(tmp_path)["pages.json"].replace(old, new))
    assert EARLIER not in replay(tmp_path, only=["app-a"])["README.md"]


def test_a_correction_that_is_made_leaves_the_lists_even_if_it_is_not_run_again(tmp_path):
    replay(tmp_path)
    paper = replace(read_paper(), corrections_made=("modes-can-tie", "quotient-needs-lipschitz"))
    files = replay(tmp_path, only=["app-a"], paper=paper)
    assert errata()["modes-can-tie"].title not in files["errata.md"]
    assert "(thm-2.4.md" not in files["errata.md"] and "(cor-3.1.md" in files["errata.md"]
    assert '    "quotient-needs-lipschitz",' in files["errata.md"]
    assert "| reworded |" in files["concordance.md"].partition("## The Discussion")[2]


def test_nothing_that_a_user_wrote_reaches_latex_or_stays_html(tmp_path):
    words = r"\input{x} $\input{x}$ <script>"
    theirs = read_paper().statements
    statements = {id: replace(s, name=words, title=words, text=words) for id, s in theirs.items()}
    records = {"thm-5.1/roots": {"verdict": "fails", "message": r"\input{x}"}}
    files = replay(tmp_path, paper=replace(read_paper(), statements=statements), records=records)
    assert r"\input" not in files["errata.tex"] and "<script>" not in "".join(files.values())


def test_the_index_counts_our_results_apart(tmp_path):
    opening = replay(tmp_path)["README.md"].partition("## The paper's statements")[0]
    assert "Of the paper's 16 statements, 10 hold as stated, 5 hold after a correction" in opening
    assert f"our own {len(extensions())} results" in opening and len(opening.split()) < 400


def test_every_size_is_claimed_only_where_coq_has_it():
    formal = json.loads((ROOT / "reports/formal/results.json").read_text("utf-8"))["statements"]
    general = {s["id"] for s in formal for c in s["claims"] if re.match("any [Nm]", c["scope"])}
    theirs = read_paper().statements
    assert {id for id, s in theirs.items() if s.every_size} == general & set(theirs)


def test_long_evidence_is_folded_and_its_heading_is_not(tmp_path):
    steps = ["```math\nx < 1\n```", "Words. " * 60]
    page = replay(tmp_path, only=["app-a"], records={"app-a/fold": {"steps": steps}})["app-a.md"]
    (fold,) = re.findall("(?s)<details>.*?</details>", page)
    assert r"$`\displaystyle x \lt  1`$" in fold and "#" not in fold
    assert page.index("## Verdict") < page.index("The summary ends") < page.index("## Claims")


@pytest.mark.parametrize(("shades", "kept"), [(0, True), (1, True), (60, False)])
def test_a_figure_keeps_its_file_unless_the_picture_changes(tmp_path, shades, kept):
    def draw(change, level):
        pixels, file = np.full((20, 20, 3), 100, np.uint8), BytesIO()
        pixels[3, 3] += change
        imsave(file, pixels, metadata={"Software": MARK}, pil_kwargs={"compress_level": level})
        (tmp_path / "f.png").write_bytes(file.getvalue())
        records = {"app-a/fold": {"figures": [("f.png", "")]}}
        replay(tmp_path / "out", only=["app-a"], records=records, scratch=str(tmp_path))
        return file.getvalue()

    first, second = draw(0, 9), draw(shades, 0)
    assert first != second
    assert (tmp_path / "out/figures/f.png").read_bytes() == (first if kept else second)


def test_each_assertion_has_a_check_or_a_reason():
    rows = [row for part in concordance.rows().values() for row in part]
    assert all(row.checks or row.note for row in rows)
    assert {id for row in rows for id in row.checks} <= {claim["id"] for claim in CLAIMS}
    prose = {key for key, erratum in errata().items() if erratum.kind == "prose"}
    assert {row.correction for row in rows} - {""} == prose


def test_a_link_to_a_claim_that_does_not_exist_fails_the_run(tmp_path, monkeypatch):
    for module in (concordance, processes):
        monkeypatch.setattr(module, "suites", lambda: [ROOT / "proofs"])
    row = concordance.Row("Here", "It says.", ["thm-5.1/roots", "thm-5.1/root"])
    monkeypatch.setattr(concordance, "rows", lambda: {"Part": [row]})
    result = verify(only="app-a", out=tmp_path)
    assert result.verdicts == {"app-a": "holds"} and not result.ok
    assert result.problems == (
        "concordance.toml links to the claim thm-5.1/root, which does not exist",
    )
