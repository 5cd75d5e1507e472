"""The report page of one statement."""

from collections.abc import Callable, Iterator
from pathlib import Path

from thresholdnet.checks.claims import FAILING, LEVELS
from thresholdnet.checks.markup import code, quote, table, text
from thresholdnet.checks.records import Run
from thresholdnet.reports.verdicts import Checked, Claim

MEANINGS = {
    "holds": "Every claim below passed, at the level and within the scope that it states.",
    "corrected": "The conclusion stands. A printed detail needs a correction, which is checked.",
    "unreproducible": "Nothing fails, but some printed digits rest on inputs that the paper omits. "
    "For those, a reconstruction of ours is checked instead.",
    "fails": "A claim below is false.",
    "unchecked": "A check was skipped, crashed, ran out of time or could not decide.",
}


def page(checked: Checked, run: Run, link: Callable[[Path], str]) -> str:
    """`link` gives the address of a check's source file."""
    statement = checked.statement
    claims = [c for c in checked.claims if c.level != "cited"]
    claims.sort(key=lambda c: (c.drops is not None, LEVELS.index(c.level)))
    records = [r for c in claims for r in c.records]
    printed = [row for r in records for row in r.printed.values()]
    header = ["Where", "Printed", "Computed", "Agree"]
    sections = {
        "What went wrong": [part for c in claims for part in _failure(c, run)],
        "Statement": [text(statement.text), *_scope(run)],
        "Claims": [table(["Claim", "Level", "Scope", "Verdict"], (_row(c, link) for c in claims))],
        "Derivation and evidence": [part for c in claims if not c.drops for part in _steps(c)],
        "Printed against computed": [table(header, printed)] * bool(printed),
        "Figures": [
            f"![{text(file.removesuffix('.png'))}](figures/{file})\n\n{text(caption)}"
            for r in records
            for file, caption in r.figures
        ],
        "What breaks without each hypothesis": [p for c in claims if c.drops for p in _steps(c)],
        "What is assumed": _assumed(checked),
        "Rerun": [code(run.command(checked.id), "sh")],
    }
    name = "" if statement.name == statement.id else f"{statement.name}: "
    parts = [
        f"# {text(name + statement.title)}",
        f"**Verdict: {checked.verdict}.** {MEANINGS[checked.verdict]} [All verdicts](README.md)",
        *(f"> **Finding.** {text(finding)}" for finding in checked.findings),
    ]
    for title, body in sections.items():
        parts += [f"## {title}", *body] * bool(body)
    return "\n\n".join(parts) + "\n"


def _scope(run: Run) -> list[str]:
    note = f"This page has only the checks that depend on the law, run on {quote(run.law)}."
    return [text(note)] * (run.subject == "law")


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
                yield "The smallest counterexample that Hypothesis found, and how to replay it:"
                yield code(record.counterexample, "python")
                yield code(run.command(claim.id.split("/")[0]), "sh")


def _assumed(checked: Checked) -> list[str]:
    lines = [
        f"- Cited, **{text(c.scope)}**: {text(c.says)}"
        for c in checked.claims
        if c.level == "cited"
    ]
    if checked.statement.depends:
        lines.append(f"- Earlier statements: {', '.join(map(text, checked.statement.depends))}.")
    lines.append("- That SymPy, z3, mpmath, Arb and NumPy compute correctly.")
    return ["\n".join(lines)]
