"""An import contract: the page of trusted code names exactly what certify/ can reach.

The search follows imports from certify/, and stops at the files that the page lists as proposing.
"""

import re
from collections.abc import Iterable
from pathlib import Path

from grimp import ImportGraph
from importlinter import Contract, ContractCheck, fields, output

PACKAGE = "thresholdnet"
PROPOSING = "## Code that only proposes"


def named(text: str, graph: ImportGraph) -> set[str]:
    """Return the modules of the files and folders that the text links to."""
    paths = re.findall(rf"\]\([./]*src/({PACKAGE}/[\w/]+?)(\.py|/?)\)", text)
    found = set()
    for path, ending in paths:
        found.add(module := path.replace("/", "."))
        if ending != ".py" and module in graph.modules:
            found |= graph.find_descendants(module)
    return found


def faults(page: str, graph: ImportGraph) -> list[str]:
    trusted, proposing = (named(part, graph) for part in page.split(PROPOSING))
    reached, waiting = set[str](), [*graph.find_descendants(f"{PACKAGE}.certify")]
    while waiting:
        if (module := waiting.pop()) not in reached:
            reached.add(module)
            waiting += (
                () if module in proposing else graph.find_modules_directly_imported_by(module)
            )

    def files(modules: Iterable[str]) -> list[str]:
        return sorted(m for m in modules if m not in graph.modules or not graph.find_children(m))

    return [
        *(
            f"{m} can change a certified answer, and is not named"
            for m in files(reached - trusted - proposing)
        ),
        *(
            f"{m} is named, and certify/ does not reach it"
            for m in files((trusted | proposing) - reached)
        ),
        *(f"{m} is named both as trusted and as proposing" for m in files(trusted & proposing)),
    ]


class TrustedCode(Contract):
    page = fields.StringField()

    def check(self, graph: ImportGraph, verbose: bool, **_: object) -> ContractCheck:
        found = faults(Path(str(self.page)).read_text("utf-8"), graph)
        return ContractCheck(kept=not found, metadata={"faults": found})

    def render_broken_contract(self, check: ContractCheck) -> None:
        for fault in check.metadata["faults"]:
            output.print_error(f"{self.page}: {fault}")
