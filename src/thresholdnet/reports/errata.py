"""The page of corrections, written to be sent to the paper's author."""

from collections.abc import Collection, Iterator

from thresholdnet.checks.claims import FAILING
from thresholdnet.checks.errata import Erratum, errata
from thresholdnet.checks.markup import code, text
from thresholdnet.checks.paper import read_paper
from thresholdnet.reports.index import PAPER
from thresholdnet.reports.pages import anchor, coq_page
from thresholdnet.reports.verdicts import Verification

_INTRODUCTION = (
    "These corrections come from a machine check of the paper, and each links to the check that "
    "shows it. The replacement LaTeX is model-written, and uses the paper's macros and labels."
)
_CLEARING = (
    "Copy the paper file, `paper.toml`, and put the lines below in place of those with the same "
    "keys. Then `thresholdnet verify --paper COPY` checks the revision, and lists what is left. "
    "It takes `corrections_made` on trust, since it cannot read the paper's prose."
)


def errata_page(result: Verification, made: Collection[str], formal: Collection[str]) -> str:
    """`made` holds the keys that the paper file says are mended, and `formal` the ids that have a
    page in the folder formal/."""
    checks = {
        key: f"[{text(claim.id)}]({s.report}#{anchor(claim)})"
        for s in result.statements
        for claim in s.claims
        for record in claim.records
        for key in record.errata
    }
    passed = {s.id for s in result.statements if s.verdict not in FAILING}
    left = {key: erratum for key, erratum in errata().items() if key in checks}
    whole = result.ok and not result.run.only
    parts = ["# Errata", f"{PAPER}. [All verdicts](README.md)"]
    if not whole:
        parts.append(
            "> **This list may be incomplete.** Some checks failed, did not finish, or were not "
            "asked for. The index of verdicts says which."
        )
    parts.append(
        _INTRODUCTION if left else "No correction is left." if whole else "None was found."
    )
    for number, (key, erratum) in enumerate(left.items(), 1):
        parts += _section(f"{number}. {erratum.title}", erratum, checks[key])
    for key, erratum in errata().items():
        if erratum.about in passed and key not in made:
            proof = coq_page(str(erratum.about), erratum.about in formal)
            parts += _section(f"A suggestion: {erratum.title}", erratum, f"the {proof}")
            left[key] = erratum
    if left:
        lines = "\n".join(_lines(left, made))
        parts += ["## Checking a revision", _CLEARING, code(lines, "toml")]
    return "\n\n".join(parts) + "\n"


def _section(title: str, erratum: Erratum, check: str) -> list[str]:
    facts = [f"**Place.** {text(erratum.place)}.", f"**Reason.** {text(erratum.reason)}"]
    edits = (
        p for edit in erratum.edits for p in (text(edit["where"]), code(edit["latex"], "latex"))
    )
    return [f"## {text(title)}", *facts, f"**Check.** See {check}.", *edits]


def _lines(left: dict[str, Erratum], made: Collection[str]) -> Iterator[str]:
    yield "corrections_made = ["
    yield from (f'    "{key}",' for key in errata() if key in left or key in made)
    yield "]"
    for key, formula in (item for erratum in left.values() for item in erratum.entry.items()):
        entry = read_paper().entries[key]
        yield f'{key} = {{ is = "{formula}", where = "{entry.where}", claim = "{entry.claim}" }}'
