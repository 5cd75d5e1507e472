"""The page that sets each assertion in the paper's prose against the checks."""

import re
import tomllib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from thresholdnet.checks.claims import FAILING, gravest
from thresholdnet.checks.errata import errata
from thresholdnet.checks.markup import table, text
from thresholdnet.checks.paper import PACKAGE
from thresholdnet.checks.processes import SUITES, suites
from thresholdnet.reports import links
from thresholdnet.reports.overview import PAPER, Overview

_MEANINGS = {
    "holds": "Every check that it links to has passed.",
    "needs a correction": "The paper should word it differently. The errata say how.",
    "reworded": "It needed a correction, which the paper file says is made.",
    "unreproducible": "It rests on inputs that the paper omits. A case of ours is checked instead.",
    "no check": "The row says why.",
    "unchecked": "One of its checks did not run, or could not decide.",
    "fails": "One of its checks has failed.",
}
_INTRODUCTION = (
    "This page goes through the prose of the paper, and gives each mathematical or numerical "
    "assertion in our own words. The rows are model-written, and their verdicts come from the "
    "checks. A check covers only its own scope, which is often a small network or one law. Its "
    "page gives that scope, and says what Coq proves in general. Every row "
    "takes $F$ to be $C^1$, as Proposition 2.1 does."
)


@dataclass(frozen=True)
class Row:
    """One assertion of concordance.toml, whose opening comment describes the fields."""

    place: str
    says: str
    checks: Sequence[str] = ()
    correction: str = ""
    note: str = ""


@cache
def rows() -> dict[str, list[Row]]:
    """Return the assertions in each part of the paper."""
    parts = tomllib.loads((PACKAGE / "concordance.toml").read_text("utf-8"))
    return {part: [Row(**fields) for fields in found] for part, found in parts.items()}


def dead_links() -> list[str]:
    """Return a problem for each claim that the concordance or the errata name, and no check has."""
    root = suites()[0].parent
    files = (file for suite in SUITES for file in (root / suite).glob("test_*.py"))
    marks = re.compile(r'^@claim\(\s*"([^"]+)"', re.M)
    existing = {id for file in files for id in marks.findall(file.read_text("utf-8"))}
    named = {
        "concordance.toml": [id for part in rows().values() for row in part for id in row.checks],
        "errata.toml": [id for erratum in errata().values() for id in erratum.checks],
    }
    return [
        f"{file} links to the claim {id}, which does not exist"
        for file, ids in named.items()
        for id in sorted(set(ids) - existing)
    ]


def concordance_page(overview: Overview) -> str:
    claims = {c.id: (s, c) for s in overview.statements for c in s.claims}
    needed = {correction.key: correction for correction in overview.corrections}

    def verdict(row: Row) -> str:
        if not row.checks:
            return "no check"
        worst = gravest(claims[id][1].verdict if id in claims else "unchecked" for id in row.checks)
        if worst in FAILING:
            return worst
        if row.correction:
            return "needs a correction" if row.correction in needed else "reworded"
        return "holds" if worst == "corrected" else worst  # since its conclusion stands

    def cells(row: Row) -> list[str]:
        outcome = verdict(row)
        if outcome == "needs a correction":
            correction = needed[row.correction]
            address = f"errata.md#{links.correction_anchor(correction)}"
            outcome = f"**needs [correction {correction.number}]({address})**"
        elif outcome in FAILING:
            outcome = f"**{outcome}**"
        checks = [links.to_claim(*claims[id]) if id in claims else text(id) for id in row.checks]
        note = links.with_pages(row.note, overview)
        evidence = ". ".join(filter(None, [", ".join(checks), note]))
        return [text(row.place), text(row.says), outcome, evidence]

    counts = Counter(verdict(row) for part in rows().values() for row in part)
    summary = ([name, str(counts[name]), says] for name, says in _MEANINGS.items() if counts[name])
    parts = [
        "# The paper's prose against the checks",
        f"{PAPER}. [All verdicts](README.md)",
        *(f"> {sentence}" for sentence in overview.caveats()),
        text(_INTRODUCTION),
        table(["Verdict", "Assertions", "Meaning"], summary),
    ]
    for part, found in rows().items():
        header = ["Place", "Assertion", "Verdict", "Checks"]
        parts += [f"## {text(part)}", table(header, map(cells, found))]
    return "\n\n".join(parts) + "\n"
