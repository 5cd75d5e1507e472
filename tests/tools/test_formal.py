"""The guards and pages of `make formal`, as far as they can be tried without Coq."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from thresholdnet.checks.claims import LEVELS, VERDICTS
from thresholdnet.checks.paper import read_paper
from tools import fresh
from tools.formal import __main__ as command
from tools.formal import catalogue, kernel, mutants, pages, sources
from tools.formal.sources import Rejected

ROOT = Path(__file__).parents[2]
FILES = sources.read(ROOT / "formal")
PUBLISHED = ROOT / "reports/formal"


@pytest.mark.parametrize("name", mutants.planted())
def test_the_guards_that_need_no_coq_reject_each_fault(name):
    mutant = mutants.planted()[name]
    mutant["rejected"] = {
        g: why for g, why in mutant["rejected"].items() if g in mutants.TEXT_GUARDS
    }
    assert list(mutants.escapes(FILES, mutant, mutants.TEXT_GUARDS)) == []


def test_a_fault_that_is_accepted_or_misjudged_is_reported():
    harmless = {"edits": [["Model/Network.v", "(* H y *)", "(* A lift.\n *)"]]}
    harmless["rejected"] = dict.fromkeys(mutants.TEXT_GUARDS, "")
    assert len(list(mutants.escapes(FILES, harmless, mutants.TEXT_GUARDS))) == 3
    misjudged = mutants.planted()["changed-definition"] | {"rejected": {"pins": "hyperbolic"}}
    assert "another reason" in next(mutants.escapes(FILES, misjudged, mutants.TEXT_GUARDS))


@pytest.mark.parametrize(
    "text",
    [
        '(* " *) Axiom a : False. (* " *)',
        "(* (* *) *) Admitted.",
        "Lemma a : True. Proof. - { Admitted.",
        "#[bypass_check(guard)] Fixpoint a (n : nat) : False := a n.",
        "Time Axiom a : False.",
    ],
)
def test_a_command_cannot_hide_in_a_proof(text):
    with pytest.raises(Rejected, match=r"Proofs/A\.v"):
        sources.check_commands({"Proofs/A.v": text})


def test_only_the_allowed_axioms_are_read_as_allowed():
    good = "Axioms:\nsig_not_dec : forall P : Prop,\n  {~ ~ P} + {~ P}\nclassic\n  : forall P, P\n"
    assert kernel.axioms_in(good) == ["classic", "sig_not_dec"]
    for bad in [
        "",
        "Axioms:",
        good + "A.classic : False",
        good + "classic is assumed to be guarded.",
    ]:
        with pytest.raises(Rejected):
            kernel.axioms_in(bad)


def test_machine_integers_are_allowed_only_where_they_are_declared():
    integers = "Axioms:\nadd_spec : forall x y, P\nint : Set\n"
    assert kernel.axioms_in(integers, integers=True) == ["add_spec", "int"]
    for bad, declared in [(integers, False), (integers + "Uint63.magic : False", True)]:
        with pytest.raises(Rejected, match="more than the standard"):
            kernel.axioms_in(bad, declared)


def test_the_summary_of_the_replay_must_be_clean():
    checks = ["type-in-type", "unsafe (co)fixpoints", "positivity"]
    good = "* Theory: Set is predicative\n* Axioms:\n    Coq.Logic.Classical_Prop.classic\n"
    good += "".join(f"* Relying on {check}: <none>\n" for check in checks)
    kernel.read_replay(good)
    for bad in [
        "",
        good.replace("Coq.Logic", "ThresholdNet.Proofs"),
        good.replace("<none>", "Other.loop", 1),
        good.replace("predicative", "impredicative"),
    ]:
        with pytest.raises(Rejected, match="coqchk"):
            kernel.read_replay(bad)


def test_coq_states_the_digits_of_the_paper_file():
    entries, known = read_paper().entries, sources.definitions(FILES)
    for name, keys in {
        "table_1_scalar_cusp": ["z_c", "x_c", "beta_c", "u_c"],
        "table_1_cusp": ["eps", "u", "x1", "x2", "cubic", "unfolding"],
    }.items():
        assert re.findall(r"\d+\.\d+", known[name].code) == [entries[key].text for key in keys]


def test_a_page_shows_the_definitions_behind_its_definitions_and_no_others():
    used = sources.used_by(FILES, ["lem_2_3"])
    assert used.index("Sum") < used.index("product") < used.index("quotient")
    assert "G" not in used and "solution" not in used


def test_the_results_have_the_form_and_the_ids_of_verify():
    ours, usual = (
        json.loads((f / "results.json").read_text()) for f in (PUBLISHED, PUBLISHED.parent)
    )
    assert ours.keys() == usual.keys() and ours["format"] == usual["format"]
    tables = "".join(p.read_text("utf-8") for p in (ROOT / "src/thresholdnet").rglob("*.toml"))
    for statement in ours["statements"]:
        assert statement.keys() == usual["statements"][0].keys()
        assert f'[statements."{statement["id"]}"]' in tables
        for claim in statement["claims"]:
            assert list(claim) == ["id", "level", "verdict", "scope", "says"]
            assert claim["level"] == LEVELS[0] and claim["verdict"] in VERDICTS


def test_the_links_of_the_pages_lead_somewhere():
    for page in PUBLISHED.glob("*.md"):
        prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)
        for file, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", prose):
            assert (PUBLISHED / file).exists()
            target = (PUBLISHED / file).read_text("utf-8").lower().replace(" ", "-")
            assert not anchor or f"#-{anchor}\n" in target


@pytest.fixture
def out(tmp_path):
    return shutil.copytree(PUBLISHED, tmp_path / "out")


def contents(folder):
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


@pytest.mark.parametrize("ending", [Rejected("no"), KeyboardInterrupt()], ids=repr)
def test_no_claim_stands_while_coq_runs_or_after_it_fails(out, monkeypatch, capsys, ending):
    seen = {}

    def check(*arguments, **keywords):
        seen.update(contents(out))
        raise ending

    monkeypatch.setattr(kernel, "installed", lambda: True)
    monkeypatch.setattr(kernel, "check", check)
    assert command.main(["--out", str(out)]) == 1
    assert seen == contents(out) and seen.keys() == contents(PUBLISHED).keys()
    assert all(pages.UNCHECKED in text for text in seen.values())
    assert json.loads(seen["results.json"])["statements"] == []
    assert "Nothing is claimed" in capsys.readouterr().err


def test_without_coq_one_line_says_what_to_install(out, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert command.main(["--out", str(out)]) == 2
    assert capsys.readouterr().err.splitlines() == [kernel.INSTALL]
    assert contents(out) == contents(PUBLISHED)


def test_anothers_file_stays_and_no_claim_stays_with_it(out):
    (out / "README.md").write_text("mine")
    with pytest.raises(Rejected, match="stays"):
        pages.withdraw(out)
    left = contents(out)
    assert left.pop("README.md") == "mine"
    assert all(pages.UNCHECKED in text for text in left.values())


def test_fresh_finds_pages_that_the_sources_have_outrun(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source, reports = shutil.copytree(ROOT / "formal", Path("formal")), Path("reports")
    pages.publish(reports / "formal", pages.render(FILES, catalogue.statements(FILES)))
    for name in fresh.SUMMARIES:
        (reports / name).touch()
    (reports / "results.json").write_text('{"statements": []}')
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "reports"], [*identity, "commit", "-m", "Reports"]):
        subprocess.run(["git", *step], check=True, capture_output=True)
    assert fresh.stale(reports, source) == []
    file = source / "Statements/Section2.v"
    file.write_text(file.read_text().replace("beta * Lf < 1", "beta * Lf < 0"))
    assert fresh.stale(reports, source) == ["reports/formal/thm-2.2.md"]


def test_the_pages_typeset_each_statement_and_its_subscripts():
    rendered = pages.render(FILES, catalogue.statements(FILES))
    assert r"$`\varepsilon_c = \dfrac{\delta}{3 \beta_c} + o(\delta)`$" in rendered["thm-5.1.md"]
    assert "near z<sub>c</sub>" in rendered["thm-5.1.md"]
    assert "`thm_5_1_cusps_holds`" in rendered["thm-5.1.md"]
    for id in ("thm-2.4", "cor-3.1", "thm-4.1", "prop-4.4"):
        assert "**Verdict: corrected.**" in rendered[f"{id}.md"]
