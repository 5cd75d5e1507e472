"""Turn the verdicts of a run into its files."""

import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from thresholdnet.checks.paper import Paper
from thresholdnet.checks.records import MARK
from thresholdnet.reports.concordance import concordance_page
from thresholdnet.reports.earlier import LEDGER, ledger, with_earlier
from thresholdnet.reports.errata import errata_page
from thresholdnet.reports.errata_note import errata_note
from thresholdnet.reports.figures import same_picture
from thresholdnet.reports.folder import write
from thresholdnet.reports.index import index
from thresholdnet.reports.overview import Overview
from thresholdnet.reports.pages import page
from thresholdnet.reports.verdicts import Verification

PAPER_FILES = (LEDGER, "errata.md", "errata.tex", "concordance.md")  # for a run of the paper only


def publish(result: Verification, paper: Paper, stopped: bool = False) -> None:
    """Write the files of a run. `stopped` says that it ended before all its checks had."""
    files: dict[str, bytes] = {}
    of_paper = result.run.subject == "paper"
    statements = with_earlier(result, paper, stopped) if of_paper else list(result.statements)
    present = {path.stem for path in result.folder.glob("formal/*.md")}
    formal = {s.id for s in statements if of_paper and s.statement.coq and s.id in present}
    overview = Overview(statements, result.run, result.problems, paper.corrections_made, formal)

    def link(source: Path) -> str:
        """A check's source where it lies beside the reports, and otherwise a copy among them."""
        short = f"{source.parent.name}/{source.name}"
        if (result.folder.resolve().parent / short) == source:
            return quote(f"../{short}")
        name = (
            f"checks/{source.name}.txt"
            if result.run.subject == "own"
            else f"checks/{short.replace('/', '-')}.txt"
        )
        files[name] = source.read_bytes() + f"\n# A copy, {MARK}.\n".encode()
        return quote(name)

    for checked in statements:
        for name, _ in (f for c in checked.claims for r in c.records for f in r.figures):
            drawn = Path(str(result.run.folder), name).read_bytes()
            if not same_picture(result.folder / "figures" / name, drawn):
                files[f"figures/{name}"] = drawn
        if checked.report and not checked.earlier:
            files[checked.report] = _marked(page(checked, overview, link))
    if of_paper:
        files[LEDGER] = ledger(statements).encode()
        files["errata.md"] = _marked(errata_page(overview))
        files["errata.tex"] = f"{errata_note(overview)}% {MARK}\n".encode()
        files["concordance.md"] = _marked(concordance_page(overview))
    # These come last, so that they never point at a page that is not there.
    own = tuple(replace(s, claims=()) if s.earlier else s for s in statements)
    results = replace(result, statements=own).as_json()
    files["results.json"] = (json.dumps(results, indent=2) + "\n").encode()
    files["README.md"] = _marked(index(overview))
    write(result.folder, files, result.run.subject)


def _marked(markdown: str) -> bytes:
    return f"{markdown}\n<!-- {MARK} -->\n".encode(errors="replace")
