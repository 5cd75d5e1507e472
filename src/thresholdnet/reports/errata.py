"""The page of corrections, from which the paper's author can copy the new LaTeX."""

from collections.abc import Iterator

from thresholdnet.checks.errata import FORMER_KEYS, errata
from thresholdnet.checks.markup import code, text
from thresholdnet.checks.paper import read_paper
from thresholdnet.reports import links
from thresholdnet.reports.overview import EARLIER, PAPER, Correction, Overview

_INTRODUCTION = (
    "These corrections come from a machine check of the paper. The most important is first, and "
    "each is marked as a change to a statement, a proof or the prose. The details follow the list. "
    "The new LaTeX is model-written, and uses the paper's macros and labels. "
    "[errata.tex](errata.tex) has the same corrections as a short note to send."
)
OFFER = "The paper does not prove what follows, and needs none of it. The author is free to use it."
_CLEARING = (
    "Copy the paper file, `paper.toml`, and put the lines below in place of those with the same "
    "keys. Then `thresholdnet verify --paper COPY` checks the revision, and lists what is left. "
    "It takes `corrections_made` on trust, since it cannot read the paper's prose."
)


def errata_page(overview: Overview) -> str:
    corrections, suggestions = overview.corrections, overview.suggestions
    parts = ["# Errata", f"{PAPER}. [All verdicts](README.md)"]
    parts += [f"> {sentence}" for sentence in overview.caveats()]
    if corrections:
        parts += [_INTRODUCTION, correction_list(overview, errata_file="")]
    else:
        parts.append("No correction is left." if overview.complete else "None was found.")
    for correction in corrections:
        parts += _section(correction)
    if suggestions:
        parts += ["## What we can add", OFFER]
    for _, erratum, checked in suggestions:
        proof = links.to_coq(checked.id, checked.id in overview.formal)
        earlier = f", {EARLIER}" if checked.earlier else ""
        parts += [
            f"### {text(erratum.title)}",
            text(erratum.summary),
            f"**Outline of the proof.** {text(erratum.proof)}",
            f"The {proof} is complete. See also the page {links.to_statement(checked)}{earlier}.",
        ]
    if corrections or suggestions:
        parts += ["## Checking a revision", _CLEARING, code("\n".join(_lines(overview)), "toml")]
    return "\n\n".join(parts) + "\n"


def correction_list(overview: Overview, errata_file: str = "errata.md") -> str:
    """Return the numbered list of corrections that the index and the errata both show."""

    def item(correction: Correction) -> str:
        pages = ", ".join(links.to_statement(checked) for checked, _ in correction.shown)
        earlier = f", {EARLIER}" if correction.earlier else ""
        return (
            f"{correction.number}. {links.listed(correction.erratum)} "
            f"([the change]({errata_file}#{links.correction_anchor(correction)}); {pages}{earlier})"
        )

    return "\n".join(map(item, overview.corrections))


def _section(correction: Correction) -> Iterator[str]:
    erratum = correction.erratum
    yield f"## {correction.number}. {text(erratum.title)}"
    yield f"**Place.** {text(erratum.place)}."
    yield f"**Reason.** {text(erratum.reason)}"
    yield f"**Check.** See {', '.join(links.to_claim(*pair) for pair in correction.shown)}."
    for edit in erratum.edits:
        yield text(edit["where"])
        if "latex" in edit:
            yield code(edit["latex"], "latex")


def _lines(overview: Overview) -> Iterator[str]:
    """Yield the lines of a paper file that has made every change on the page."""
    keys = {c.key for c in overview.corrections} | {key for key, _, _ in overview.suggestions}
    yield "corrections_made = ["
    for key in (*errata(), *FORMER_KEYS):
        if key in keys or key in overview.made:
            yield f'    "{key}",'
    yield "]"
    for key, formula in (item for c in overview.corrections for item in c.erratum.entry.items()):
        entry = read_paper().entries[key]
        yield f'{key} = {{ is = "{formula}", where = "{entry.where}", claim = "{entry.claim}" }}'
