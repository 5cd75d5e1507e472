"""After `make verify` and `make formal`: fail if the committed reports are not what they wrote.

Other fonts can move the pixels of a figure, so only the names of the figures are compared.
The formal pages are also compared with formal/, so stale ones are found even without Coq.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

from thresholdnet.reports.publish import PAPER_FILES
from tools.formal import catalogue, pages, sources

SUMMARIES = ("README.md", "results.json", *PAPER_FILES)


def git(*arguments: str) -> list[str]:
    done = subprocess.run(["git", *arguments], capture_output=True, text=True, check=True)
    return done.stdout.splitlines()


def formal_pages(source: Path, folder: Path) -> dict[Path, str]:
    files = sources.read(source)
    rendered = pages.render(files, catalogue.statements(files))
    return {folder / name: text for name, text in rendered.items()}


def stale(folder: Path, source: Path) -> list[str]:
    results = json.loads((folder / "results.json").read_text("utf-8"))
    reports = [folder / s["report"] for s in results["statements"] if s["report"]]
    figures = [
        folder / name
        for page in reports
        for name in re.findall(r"\]\((figures/[^)]+)\)", page.read_text("utf-8"))
    ]
    formal = formal_pages(source, folder / "formal")
    outdated = {p for p, text in formal.items() if not p.exists() or p.read_text("utf-8") != text}
    written = {*reports, *figures, *formal, *(folder / name for name in SUMMARIES)}
    committed = set(map(Path, git("ls-tree", "-r", "--name-only", "HEAD", str(folder))))
    changed = set(map(Path, git("diff", "--name-only", "HEAD", "--", str(folder)))) - set(figures)
    return sorted(map(str, changed | outdated | (written ^ committed)))


if __name__ == "__main__":
    try:
        names = stale(Path("reports"), Path("formal"))
    except sources.Rejected as error:
        sys.exit(str(error))
    if names:
        advice = "Stale reports; run make verify and make formal, and commit them:"
        sys.exit("\n  ".join([advice, *names]))
    print("The committed reports are current.")
