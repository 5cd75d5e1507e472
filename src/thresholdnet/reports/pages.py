"""The report page of one statement. It opens with a summary, and then has the evidence."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from thresholdnet.checks.claims import FAILING, LEVELS
from thresholdnet.checks.markup import bullets, code, folded, quote, table, text
from thresholdnet.checks.paper import Statement, extensions
from thresholdnet.checks.records import Run
from thresholdnet.reports import links
from thresholdnet.reports.overview import Overview, in_words
from thresholdnet.reports.verdicts import Checked, Claim
from thresholdnet.wording import counted

MEANINGS = {
    "holds": "Every claim below passed, at the level and within the scope that it states.",
    "corrected": "The conclusion stands, once a printed detail or a missing hypothesis is "
    "mended. The correction is checked.",
    "unreproducible": "Nothing fails, but some printed digits rest on inputs that the paper omits. "
    "For those, a reconstruction of ours is checked instead.",
    "fails": "A claim below is false.",
    "unchecked": "A check was skipped, crashed, ran out of time or decided nothing.",
}
_COLUMNS = ["Claim", "Level", "Scope", "Verdict", "Code"]
_STOP = "The summary ends here. The rest of the page is the evidence, claim by claim."
_SHORT = 300  # characters of evidence that are shown without a fold


def page(checked: Checked, overview: Overview, link: Callable[[Path], str]) -> str:
    """Return the statement's page. `link` gives the address of a check's source file."""
    statement, run = checked.statement, overview.run
    claims = [c for c in checked.claims if c.level != "cited"]
    claims.sort(key=lambda c: (c.drops is not None, LEVELS.index(c.level)))
    records = [r for c in claims for r in c.records]
    sections = {
        f"Verdict: {checked.verdict}": list(_summary(checked, claims, overview)),
        "What went wrong": [part for c in claims for part in _failure(c, run)],
        "Statement": _statement(statement, run),
        "Hypotheses": bullets(
            *map(text, statement.hypotheses),
            *(f"**Missing from the paper:** {text(h)}" for h in statement.omitted),
        ),
        "What is left unchecked": [*bullets(*_unchecked(checked, overview)), _STOP],
        "Claims": [table(_COLUMNS, (_row(c, link) for c in claims))],
        "Theorems that the claims cite": bullets(
            *(f"**{text(c.scope)}.** {text(c.says)}" for c in checked.claims if c.level == "cited")
        ),
        "Derivation and evidence": [part for c in claims if not c.drops for part in _steps(c)],
        "Printed against computed": _printed([row for r in records for row in r.printed.values()]),
        "Figures": [
            f"![{text(file.removesuffix('.png'))}](figures/{file})\n\n{text(caption)}"
            for r in records
            for file, caption in r.figures
        ],
        "What breaks without each hypothesis": [p for c in claims if c.drops for p in _steps(c)],
        "Rerun": [code(run.command(checked.id), "sh")],
    }
    name = "" if statement.name == statement.id else f"{statement.name}: "
    parts = [f"# {text(name + statement.title)}"]
    for title, body in sections.items():
        if body:
            parts += [f"## {title}", *body]
    return "\n\n".join(parts) + "\n"


def _summary(checked: Checked, claims: list[Claim], overview: Overview) -> Iterator[str]:
    """Yield what the verdict means, what must change, and what the verdict rests on."""
    yield f"{MEANINGS[checked.verdict]} [All verdicts](README.md)"
    for correction in overview.corrections:
        if correction.key in checked.errata:
            erratum = correction.erratum
            aside = "" if erratum.closes or erratum.entry else " This does not affect the verdict."
            yield f"> [Correction](errata.md): {links.listed(erratum)}{aside}"
    yield from (f"> **Correction.** {text(finding)}" for finding in checked.own_corrections)
    yield from (f"> **Remark.** {text(finding)}" for finding in checked.remarks)
    if overview.run.subject == "paper" and checked.statement.coq:
        proof = links.to_coq(checked.id, checked.id in overview.formal)
        yield (
            f"**Proved in Coq.** {text(checked.statement.coq)} The {proof} has the exact "
            "statement. It is checked by `make formal`, not by this run."
        )
    passed = [c for c in claims if c.verdict not in FAILING]
    if levels := Counter(c.level for c in passed if not c.drops):
        kinds = in_words([f"{count} {level}" for level, count in levels.items()])
        sentence = (
            f"**Checked in Python.** It rests on {counted(levels.total(), 'claim')}: {kinds}."
        )
        if dropped := sum(bool(c.drops) for c in passed):
            sentence += f" What breaks without a hypothesis is shown by {dropped} more."
        yield sentence


def _printed(rows: list[tuple[str, str, str, str]]) -> list[str]:
    """Return the table of printed against computed values. A long one is folded if all agree."""
    shown = [table(["Where", "Printed", "Computed", "Agree"], rows)] if rows else []
    if len(rows) > 12 and all(row[-1] != "NO" for row in rows):
        return folded(f"{len(rows)} comparisons", shown)
    return shown


def _name(claim: Claim) -> str:
    return text(claim.id.split("/", 1)[1])


def _statement(statement: Statement, run: Run) -> list[str]:
    parts = "\n".join(f"{k}. {text(part)}" for k, part in enumerate(statement.parts, 1))
    letters = "The model and its other letters are defined in the [index](README.md#the-model)."
    return [x for x in (text(statement.text), parts, "" if run.subject == "own" else letters) if x]


def _row(claim: Claim, link: Callable[[Path], str]) -> list[str]:
    source = f"[check]({link(claim.source[0])}#L{claim.source[1]})" if claim.source else ""
    verdict = f"**{claim.verdict}**" if claim.verdict != "holds" else claim.verdict
    without = text(f", without {claim.drops}") if claim.drops else ""
    name = f"[{_name(claim)}](#{links.claim_anchor(claim)}){without}"
    return [name, claim.level, text(claim.scope), verdict, source]


def _steps(claim: Claim) -> list[str]:
    steps = [step for record in claim.records for step in record.steps]
    if sum(map(len, steps)) > _SHORT:
        steps = folded("Show the evidence", steps)
    without = f"**Without {text(claim.drops)}.** " if claim.drops else ""
    return [f"### {_name(claim)} ({claim.level})", without + text(claim.says), *steps]


def _failure(claim: Claim, run: Run) -> Iterator[str]:
    for record in claim.records:
        if record.verdict in FAILING:
            yield f"**{_name(claim)}: {record.verdict}.**"
            yield code(record.message or "")
            if record.counterexample:
                case = "counterexample" if record.verdict == "fails" else "such case"
                yield f"The smallest {case} that Hypothesis found, and how to replay it:"
                yield code(record.counterexample, "python")
                yield code(run.command(claim.id.split("/")[0]), "sh")


def _rests_on_assert(claim: Claim) -> bool:
    passed = claim.verdict not in FAILING
    return claim.level == "proved" and passed and not all(r.exact for r in claim.records)


def _unchecked(checked: Checked, overview: Overview) -> Iterator[str]:
    run = overview.run
    if run.subject == "law":
        yield text(
            f"This page has only the checks that depend on the law, run on {quote(run.law)}."
        )
    elif run.subject == "network":
        yield "Every other network and setting."
    elif checked.statement.unchecked or checked.statement.coq:
        for line in checked.statement.unchecked:
            yield links.with_pages(line, overview)
    else:
        yield "Whatever lies outside the scopes below."
    if run.assumption:
        yield text(f"That {run.assumption}. This is assumed, since it could not be proved.")
    if run.paper and checked.id not in extensions():
        yield "The wording above. Checks read only the values and formulas of the paper file."
    if argued := [_name(c) for c in checked.claims if c.level == "argued"]:
        yield f"The prose that joins the decided steps of: {', '.join(argued)}."
    if plain := [_name(c) for c in checked.claims if _rests_on_assert(c)]:
        yield (
            f"That the Python of these claims is right: {', '.join(plain)}. They rest on `assert` "
            "alone, so no second method has tried them."
        )
    if checked.statement.depends:
        used = links.with_pages(in_words(checked.statement.depends), overview)
        yield f"Whatever is left unchecked in the statements that this one uses: {used}."
    yield "That SymPy, z3, mpmath, Arb and NumPy compute correctly."
