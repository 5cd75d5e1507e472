"""After `make verify`: fail if the committed reports are not the ones that it wrote.

Figures may differ in their pixels from one machine to another, so only their names are compared.
"""

import json
import re
import subprocess
import sys
from pathlib import Path


def git(*arguments: str) -> list[str]:
    done = subprocess.run(["git", *arguments], capture_output=True, text=True, check=True)
    return done.stdout.splitlines()


def stale(folder: Path) -> list[str]:
    results = json.loads((folder / "results.json").read_text("utf-8"))
    pages = [folder / s["report"] for s in results["statements"] if s["report"]]
    figures = [
        folder / name
        for page in pages
        for name in re.findall(r"\]\((figures/[^)]+)\)", page.read_text("utf-8"))
    ]
    written = {*pages, *figures, folder / "README.md", folder / "results.json"}
    committed = set(map(Path, git("ls-tree", "-r", "--name-only", "HEAD", str(folder))))
    changed = set(map(Path, git("diff", "--name-only", "HEAD", "--", str(folder)))) - set(figures)
    return sorted(map(str, changed | (written ^ committed)))


if __name__ == "__main__":
    if names := stale(Path("reports")):
        sys.exit("Stale reports; run make verify and commit them:\n  " + "\n  ".join(names))
    print("The committed reports are current.")
