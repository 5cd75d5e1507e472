"""Turn the verdicts of a run into its files."""

import json
from pathlib import Path
from urllib.parse import quote

from thresholdnet.checks.paper import Paper
from thresholdnet.checks.records import MARK
from thresholdnet.reports.errata import errata_page
from thresholdnet.reports.folder import write
from thresholdnet.reports.index import index
from thresholdnet.reports.pages import page
from thresholdnet.reports.verdicts import Verification


def publish(result: Verification, paper: Paper) -> None:
    """The index and results.json come last, so they never point at a page that is not there."""
    files: dict[str, bytes] = {}

    pages = result.folder.glob("formal/*.md") if result.run.subject == "paper" else ()
    formal = {path.stem for path in pages} & {s.id for s in result.statements if s.statement.coq}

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

    for checked in result.statements:
        for name, _ in (f for c in checked.claims for r in c.records for f in r.figures):
            files[f"figures/{name}"] = Path(str(result.run.folder), name).read_bytes()
        if checked.report:
            files[checked.report] = _marked(page(checked, result.run, link, checked.id in formal))
    if result.run.subject == "paper":
        files["errata.md"] = _marked(errata_page(result, paper.corrections_made, formal))
    files["results.json"] = (json.dumps(result.as_json(), indent=2) + "\n").encode()
    files["README.md"] = _marked(index(result, formal))
    write(result.folder, files, result.run.subject)


def _marked(markdown: str) -> bytes:
    return f"{markdown}\n<!-- {MARK} -->\n".encode(errors="replace")
