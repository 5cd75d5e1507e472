"""The report page of one statement."""

from collections.abc import Callable, Iterator
from pathlib import Path

from thresholdnet.checks.claims import FAILING, LEVELS
from thresholdnet.checks.markup import code, quote, table, text
from thresholdnet.checks.paper import extensions
from thresholdnet.checks.records import Run
from thresholdnet.reports.verdicts import Checked, Claim

FORMAL = (  # the statements that have a proof in formal/, whole or in part
    *("prop-2.1", "thm-2.2", "lem-2.3", "thm-2.4", "cor-3.1", "thm-3.2", "thm-4.1", "prop-4.2"),
    *("cor-4.3", "prop-4.4", "prop-4.5", "ext-sharp-lift", "ext-uniform-multistability"),
    *("ext-error-bound", "ext-envelope", "ext-synchronisation"),
)
MEANINGS = {
    "holds": "Every claim below passed, at the level and within the scope that it states.",
    "corrected": "The conclusion stands, once a printed detail or a missing hypothesis is "
    "mended. The correction is checked.",
    "unreproducible": "Nothing fails, but some printed digits rest on inputs that the paper omits. "
    "For those, a reconstruction of ours is checked instead.",
    "fails": "A claim below is false.",
    "unchecked": "A check was skipped, crashed, ran out of time or decided nothing.",
}


def page(checked: Checked, run: Run, link: Callable[[Path], str], formal: bool = False) -> str:
    """`link` gives the address of a check's source file. `formal` says whether the statement has a
    page in the folder formal/."""
    statement = checked.statement
    claims = [c for c in checked.claims if c.level != "cited"]
    claims.sort(key=lambda c: (c.drops is not None, LEVELS.index(c.level)))
    records = [r for c in claims for r in c.records]
    printed = [row for r in records for row in r.printed.values()]
    header = ["Where", "Printed", "Computed", "Agree"]
    sections = {
        "Statement": [text(statement.text)],
        "Hypotheses": _bullets(
            *map(text, statement.hypotheses),
            *(f"**Missing from the paper:** {text(h)}" for h in statement.omitted),
        ),
        f"Verdict: {checked.verdict}": [
            f"{MEANINGS[checked.verdict]} [All verdicts](README.md)",
            *(f"> **Correction.** {text(finding)}" for finding in checked.corrections),
            *(f"> **Remark.** {text(finding)}" for finding in checked.remarks),
        ],
        "What went wrong": [part for c in claims for part in _failure(c, run)],
        "What is left unchecked": _bullets(*_unchecked(checked, run, formal)),
        "Claims": [table(["Claim", "Level", "Scope", "Verdict"], (_row(c, link) for c in claims))],
        "Derivation and evidence": [part for c in claims if not c.drops for part in _steps(c)],
        "Printed against computed": [table(header, printed)] * bool(printed),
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
        parts += [f"## {title}", *body] * bool(body)
    return "\n\n".join(parts) + "\n"


def _bullets(*lines: str) -> list[str]:
    return ["\n".join(f"- {line}" for line in lines)] * bool(lines)


def _name(claim: Claim) -> str:
    return text(claim.id.split("/", 1)[1])


def _row(claim: Claim, link: Callable[[Path], str]) -> list[str]:
    name = _name(claim)
    if claim.source:
        name = f"[{name}]({link(claim.source[0])}#L{claim.source[1]})"
    verdict = f"**{claim.verdict}**" if claim.verdict != "holds" else claim.verdict
    without = f"Without {claim.drops}. " if claim.drops else ""
    return [f"{name}: {text(without + claim.says)}", claim.level, text(claim.scope), verdict]


def _steps(claim: Claim) -> list[str]:
    steps = [step for record in claim.records for step in record.steps]
    title = text(f"Without {claim.drops}") if claim.drops else f"{_name(claim)} ({claim.level})"
    return [f"### {title}", text(claim.says), *steps] if steps or claim.drops else []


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


def _unchecked(checked: Checked, run: Run, formal: bool) -> Iterator[str]:
    if run.subject == "law":
        yield text(
            f"This page has only the checks that depend on the law, run on {quote(run.law)}."
        )
    elif run.subject == "network":
        yield "Every other network and setting."
    else:
        yield from map(
            text, checked.statement.unchecked or ["Whatever lies outside the scopes below."]
        )
    if run.paper and checked.id not in extensions():
        yield "The wording above. Checks read only the values and formulas of the paper file."
    if formal or (run.subject == "paper" and checked.id in FORMAL):
        path = f"formal/{checked.id}.md"
        proof = f"[Coq proof]({path})" if formal else f"Coq proof (`reports/{path}` in a checkout)"
        yield f"The {proof} for every N, which says what it covers. Only `make formal` checks it."
    if argued := [_name(c) for c in checked.claims if c.level == "argued"]:
        yield f"The prose that joins the decided steps of: {', '.join(argued)}."
    for claim in checked.claims:
        if claim.level == "cited":
            yield f"Cited, **{text(claim.scope)}**: {text(claim.says)}"
    if checked.statement.depends:
        yield f"What is left unchecked of {', '.join(map(text, checked.statement.depends))}."
    yield "That SymPy, z3, mpmath, Arb and NumPy compute correctly."
