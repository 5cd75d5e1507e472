"""The report page of one statement."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from thresholdnet.checks.claims import FAILING, LEVELS
from thresholdnet.checks.errata import errata
from thresholdnet.checks.markup import code, quote, table, text
from thresholdnet.checks.paper import Statement, extensions
from thresholdnet.checks.records import Run
from thresholdnet.reports.verdicts import Checked, Claim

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


def page(checked: Checked, run: Run, link: Callable[[Path], str], formal: bool = False) -> str:
    """`link` gives the address of a check's source file. `formal` says whether the statement has a
    page in the folder formal/."""
    statement = checked.statement
    claims = [c for c in checked.claims if c.level != "cited"]
    claims.sort(key=lambda c: (c.drops is not None, LEVELS.index(c.level)))
    records = [r for c in claims for r in c.records]
    printed = [row for r in records for row in r.printed.values()]
    header = ["Where", "Printed", "Computed", "Agree"]
    around = [
        finding
        for r in records
        for key, finding in zip(r.errata, r.corrections, strict=False)
        if errata()[key].kind == "text"
    ]
    corrections = [finding for finding in checked.corrections if finding not in around]
    sections = {
        "Statement": _statement(statement, run),
        "Hypotheses": _bullets(
            *map(text, statement.hypotheses),
            *(f"**Missing from the paper:** {text(h)}" for h in statement.omitted),
        ),
        f"Verdict: {checked.verdict}": [
            f"{MEANINGS[checked.verdict]} [All verdicts](README.md)",
            *(f"> **Correction.** {text(finding)}" for finding in corrections),
            *(f"> **Remark.** {text(finding)}" for finding in checked.remarks),
        ],
        "What went wrong": [part for c in claims for part in _failure(c, run)],
        "Corrections to the text around it": _around(around),
        "Proved in Coq": _coq(statement, formal) if run.subject == "paper" else [],
        "What is left unchecked": _bullets(*_unchecked(checked, run)),
        "Theorems that the claims below cite": _bullets(
            *(f"**{text(c.scope)}.** {text(c.says)}" for c in checked.claims if c.level == "cited")
        ),
        "Claims": [table(_COLUMNS, (_row(c, link) for c in claims))],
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


def _statement(statement: Statement, run: Run) -> list[str]:
    parts = "\n".join(f"{k}. {text(part)}" for k, part in enumerate(statement.parts, 1))
    letters = "The model and its other letters are defined in the [index](README.md#the-model)."
    return [text(statement.text), *[parts] * bool(parts), *[letters] * (run.subject != "own")]


def _around(findings: list[str]) -> list[str]:
    about = "These do not change the statement above. The [errata](errata.md) give new wording."
    return [about, *_bullets(*map(text, findings))] * bool(findings)


def coq_page(id: str, present: bool) -> str:
    path = f"formal/{id}.md"
    return f"[Coq proof]({path})" if present else f"Coq proof (`reports/{path}` in a checkout)"


def _coq(statement: Statement, present: bool) -> list[str]:
    proof = coq_page(statement.id, present)
    where = f"The {proof} has the exact statement. It is checked by `make formal`, not by this run."
    return [f"{text(statement.coq)} {where}"] * bool(statement.coq)


def anchor(claim: Claim) -> str:
    """The address of a claim's section within its page, as GitHub makes it from the heading."""
    return re.sub(r"[^\w-]", "", claim.id.split("/", 1)[1].lower()) + f"-{claim.level}"


def _row(claim: Claim, link: Callable[[Path], str]) -> list[str]:
    source = f"[check]({link(claim.source[0])}#L{claim.source[1]})" if claim.source else ""
    verdict = f"**{claim.verdict}**" if claim.verdict != "holds" else claim.verdict
    without = text(f", without {claim.drops}") if claim.drops else ""
    name = f"[{_name(claim)}](#{anchor(claim)}){without}"
    return [name, claim.level, text(claim.scope), verdict, source]


def _steps(claim: Claim) -> list[str]:
    steps = [step for record in claim.records for step in record.steps]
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


def _unchecked(checked: Checked, run: Run) -> Iterator[str]:
    if run.subject == "law":
        yield text(
            f"This page has only the checks that depend on the law, run on {quote(run.law)}."
        )
    elif run.subject == "network":
        yield "Every other network and setting."
    elif checked.statement.unchecked or checked.statement.coq:
        yield from map(text, checked.statement.unchecked)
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
        yield f"What is left unchecked of {', '.join(map(text, checked.statement.depends))}."
    yield "That SymPy, z3, mpmath, Arb and NumPy compute correctly."
