from pathlib import Path

import pytest

from thresholdnet import InputError, verify
from thresholdnet.checks.paper import BUNDLED, read_paper

SOURCE = BUNDLED.read_text("utf-8")


def test_each_value_is_written_once_and_in_no_code():
    root = Path(__file__).parents[2]
    folders = ("src", "proofs", "numerics", "property_tests")
    code = "".join(p.read_text("utf-8") for f in folders for p in (root / f).rglob("*.py"))
    for entry in read_paper().entries.values():
        if entry.kind in ("value", "indicative"):
            assert SOURCE.count(entry.text) == 1 and entry.text not in code


def test_format_1_still_opens():
    paper = read_paper(Path(__file__).with_name("paper-format-1.toml"))
    assert paper.entries["cubic"].text == "32.762588" and len(paper.statements) == 16
    assert list(paper.statements) == list(read_paper().statements)
    assert paper.statements["thm-2.4"].omitted and paper.statements["thm-2.2"].hypotheses


@pytest.mark.parametrize("name", ["paper-format-1.toml", "paper-release-0.2.toml"])
def test_a_stored_file_still_verifies(tmp_path, name):
    """For two statements. `make released` verifies each file whole."""
    stored = Path(__file__).with_name(name)
    result = verify(paper=stored, only=["cor-3.1", "app-a"], out=tmp_path)
    assert result.verdicts == {"cor-3.1": "corrected", "app-a": "holds"}
    main = read_paper(stored).statements["thm-5.1"]
    assert main.coq and not main.parts and "proof assistant" not in " ".join(main.unchecked)


@pytest.mark.parametrize("stored", sorted(Path(__file__).parent.glob("paper-*.toml")))
def test_a_stored_file_has_our_entries_and_our_gaps(stored):
    theirs, ours = read_paper(stored), read_paper()
    assert {key: (e.kind, e.exact) for key, e in theirs.entries.items()} == {
        key: (e.kind, e.exact) for key, e in ours.entries.items()
    }
    assert gaps(theirs) == gaps(ours) == {"thm-2.4", "cor-3.1", "thm-4.1", "prop-4.4"}


def gaps(paper):
    return {id for id, statement in paper.statements.items() if statement.omitted}


@pytest.mark.parametrize(
    ("key", "closed"),
    [
        ("quotient-needs-lipschitz", {"thm-2.4"}),
        ("embedding-needs-lipschitz", {"cor-3.1"}),
        ("smooth-law", {"thm-2.4", "cor-3.1", "thm-4.1", "prop-4.4"}),
        ("inward-needs-density", set()),
        ("reduced-system", set()),
        ("genericity", set()),
        ("branches-outlast-cusps", set()),
        ("modes-can-tie", set()),
        ("three-derivatives", set()),
    ],
)
def test_each_released_key_of_a_correction_still_works(tmp_path, key, closed):
    stored = Path(__file__).with_name("paper-9ee076b.toml").read_text("utf-8")
    (tmp_path / "p.toml").write_text(stored.replace("made = []", f'made = ["{key}"]'), "utf-8")
    assert gaps(read_paper()) - gaps(read_paper(tmp_path / "p.toml")) == closed


def test_a_revision_that_states_the_hypothesis_needs_no_correction(tmp_path):
    (tmp_path / "p.toml").write_text(SOURCE.replace("]\nomitted = [\n", ""), "utf-8")
    result = verify(paper=tmp_path / "p.toml", only="cor-3.1", out=tmp_path, jobs=1)
    assert result.verdicts == {"cor-3.1": "holds"}
    assert "- $`F`$ is locally Lipschitz" in (tmp_path / "cor-3.1.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("cp1252", "\r")]
)
def test_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "p.toml").write_text(SOURCE, encoding, newline=newline)
    assert read_paper(tmp_path / "p.toml") == read_paper()


def test_a_bare_number_keeps_its_trailing_zero(tmp_path):
    (tmp_path / "p.toml").write_text(SOURCE.replace('"0.036750"', "0.036750"), "utf-8")
    assert read_paper(tmp_path / "p.toml") == read_paper()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", "format = 1"),
        ("corrections_made = []", 'corrections_made = ["typo"]', "known: branches"),
        ("corrections_made = []", 'corrections_made = "genericity"', "must be a list"),
        ('name = "Lemma 2.3"', 'name = ""\ncorrections_made = []', "at the top"),
        ("format = 1", "format = ", "not valid TOML"),
        ('"32.762588"', '"32,76"', "decimal number"),
        ('"32.762588"', "nan", "decimal number"),
        ('"32.762588"', "[1]", "must be"),
        ("\ncubic = ", "\ncubik = ", "'cubic' is missing"),
        ('"delta/(3*beta_c)"', "\"__import__('os').getcwd()\"", "never run"),
        ('"delta/(3*beta_c)"', '"delta/gamma"', "unknown name"),
        ('"delta/(3*beta_c)"', '"9**9**9**9"', "limit"),
        ('"app-b/values"', '"app-b/nothing"', "must stay"),
        ('"Whitney"', '"Nobody"', "unknown"),
        ('depends = ["prop-2.1"]', "depends = 3", "lists of text"),
        ('shape = { is = "4"', 'shape = { is = "1"', "no interior mode"),
        ('block_1 = { is = "4"', 'block_1 = { is = "4e9"', "from 2 to 12"),
    ],
)
def test_malformed_files_name_the_cause(tmp_path, old, new, cause):
    assert old in SOURCE
    (tmp_path / "p.toml").write_text(SOURCE.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=cause):
        read_paper(tmp_path / "p.toml")


def test_results_are_not_available_as_inputs():
    with pytest.raises(KeyError):
        read_paper().input("eps")
