"""Links from one report to another, and the one wording of a correction in a list."""

import re

from thresholdnet.checks.errata import Erratum
from thresholdnet.checks.markup import text
from thresholdnet.reports.overview import EARLIER, Correction, Overview
from thresholdnet.reports.verdicts import Checked, Claim

_ID = re.compile(r"[a-z]+(?:-[a-z0-9]+)+(?:\.\d+)?")


def anchor(heading: str) -> str:
    """Return the address of a heading within its page, as GitHub makes it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def claim_anchor(claim: Claim) -> str:
    return anchor(f"{claim.id.split('/', 1)[1]} ({claim.level})")


def to_statement(checked: Checked) -> str:
    """Return a link to the statement's page, or only its id if it has no page."""
    return f"[{text(checked.id)}]({checked.report})" if checked.report else text(checked.id)


def with_pages(prose: str, overview: Overview) -> str:
    """Return the prose as Markdown, with a link on each id of a statement that has a page."""
    pages = {s.id: to_statement(s) for s in overview.statements}
    return _ID.sub(lambda id: pages.get(id[0], id[0]), text(prose))


def to_claim(checked: Checked, claim: Claim) -> str:
    """Return a link to the claim's section, followed by its level."""
    about = f"{claim.level}, {EARLIER}" if checked.earlier else claim.level
    return f"[{text(claim.id)}]({checked.report}#{claim_anchor(claim)}) ({about})"


def to_coq(id: str, present: bool) -> str:
    """Return a link to the statement's Coq proof, or else say where a checkout has it."""
    path = f"formal/{id}.md"
    return f"[Coq proof]({path})" if present else f"Coq proof (`reports/{path}` in a checkout)"


def correction_anchor(correction: Correction) -> str:
    """Return the address of the correction's section within the errata."""
    return anchor(f"{correction.number}. {correction.erratum.title}")


def listed(erratum: Erratum) -> str:
    """Return a correction as each list of corrections words it."""
    return f"**{text(erratum.title)}** ({erratum.kind}). {text(erratum.summary)}"
