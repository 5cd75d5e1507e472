"""The files of reports/formal/. They hold no version, date or path."""

import json
from pathlib import Path

from tools.formal import kernel, sources, typeset
from tools.formal.catalogue import Claim, Statement
from tools.formal.sources import Files, Rejected

MARK = "written by make formal"  # in every file, so that it may be replaced
UNCHECKED = "The last run of `make formal` failed or did not finish, so nothing is claimed here."


def _verdict(claims: list[Claim]) -> str:
    return "corrected" if any(claim.correction for claim in claims) else "holds"


def _overall(statement: Statement) -> str:
    """Return the verdict on a statement. A hypothesis that the paper omits is a correction too."""
    return "corrected" if typeset.omitted(statement.id) else _verdict(statement.claims)


def _markdown(*paragraphs: str) -> str:
    return "\n\n".join([*map(typeset.subscripts, paragraphs), f"<!-- {MARK} -->\n"])


def _bullets(items: list[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def _coq(*texts: str) -> str:
    return "```coq\n" + "\n\n".join(texts) + "\n```"


def _link(text: str, file: str) -> str:
    return f"[{text}](../../formal/{file})"


def _claim(files: Files, claim: Claim) -> list[str]:
    sentence = sources.definitions(files)[claim.coq]
    proof = kernel.proof_file(files, claim.coq)
    return [
        f"### {claim.id.partition('/')[2]}",
        claim.says,
        *([f"**Correction.** {claim.correction}"] if claim.correction else []),
        _coq(sentence.shown),
        f"Level: formal. Scope: {claim.scope}. Stated in {_link(sentence.file, sentence.file)}, "
        f"and proved as `{claim.coq}_holds` in {_link(proof, proof)}.",
    ]


def _definitions(files: Files, statement: Statement) -> list[str]:
    known, stated = sources.definitions(files), [claim.coq for claim in statement.checked]
    by_file: dict[str, list[str]] = {}
    for name in sources.used_by(files, stated):
        if name not in stated:
            by_file.setdefault(known[name].file, []).append(known[name].shown)
    return [
        p for file, texts in by_file.items() for p in (f"From {_link(file, file)}:", _coq(*texts))
    ]


def _axioms(claims: list[Claim]) -> list[str]:
    computed = [f"`{claim.id}`" for claim in claims if claim.intervals]
    modules = " and ".join(f"`{name}`" for name in kernel.INTEGER_MODULES)
    integers = (
        f"The claims {' and '.join(computed)}, and no others, also compute with the library "
        f"Interval. So they assume the standard library's 63-bit machine integers, in {modules}, "
        "and the laws that it declares for them. They use no floating-point numbers of the machine."
    )
    return [
        "## Axioms",
        "The proofs use these axioms, which Coq's standard library declares for classical logic "
        "and the real numbers.",
        _bullets([f"`{home}.{name}`: {says}." for name, (home, says) in kernel.AXIOMS.items()]),
        integers if computed else "They use no others.",
    ]


def _page(files: Files, statement: Statement) -> str:
    ours = statement.id.startswith("ext-")
    verdict = _overall(statement)
    if statement.not_formal:
        verdict += ", as far as it is formal"
    return _markdown(
        f"# {statement.name}: {statement.title}",
        f"**Verdict: {verdict}.** Coq's kernel checked each Coq text below. The "
        "words beside it, and the comparison, are a model-written reading that no kernel checks. "
        "[All formal proofs](README.md)",
        "## Statement",
        *typeset.statement(statement.id),
        f"## Differences from {'the statement in words' if ours else 'the paper'}",
        _bullets(
            [*statement.differences, "The [common conventions](README.md#conventions) apply."]
        ),
        *(["## Not formal", _bullets(statement.not_formal)] if statement.not_formal else []),
        "The summary ends here. The rest of the page has the exact statements in Coq.",
        "## Claims",
        *(p for claim in statement.claims for p in _claim(files, claim)),
        "## The hypotheses can be met",
        statement.met,
        *(p for example in statement.examples for p in _claim(files, example)),
        "## Definitions",
        "Every other name is from Coq's real numbers or from Coquelicot.",
        "<details><summary>Show the definitions</summary>",
        *_definitions(files, statement),
        "</details>",
        *_axioms(statement.checked),
    )


def _index(files: Files, statements: list[Statement]) -> str:
    rows = [
        f"| [{s.id}]({s.id}.md) | {s.title} | {_overall(s)} "
        f"| {', '.join(claim.id.partition('/')[2] for claim in s.claims)} "
        f"| {' '.join(s.not_formal) or 'Nothing.'} |"
        for s in statements
    ]
    head = ["| Statement | Title | Verdict | Formal claims | Left out |", "| --- " * 5 + "|"]
    return _markdown(
        "# Formal proofs",
        "Boudourides, *Collective Hysteresis and Multistability in Threshold Networks*. Each claim "
        "here has the level `formal`: Coq's kernel checked the statement shown on its page. "
        "[How that is checked](../../docs/formal.md)",
        "\n".join([*head, *rows]),
        files["Words/conventions.txt"].strip(),
        *_axioms([claim for s in statements for claim in s.checked]),
    )


def _results(statements: list[Statement], problems: list[str]) -> str:
    def claim(c: Claim) -> dict[str, str]:
        verdict = _verdict([c])
        return {"id": c.id, "level": "formal", "verdict": verdict, "scope": c.scope, "says": c.says}

    rows = [
        {
            "id": s.id,
            "verdict": _overall(s),
            "report": f"{s.id}.md",
            "findings": [c.correction for c in s.claims if c.correction]
            + [f"Not formal: {part}" for part in s.not_formal],
            "claims": [claim(c) for c in s.checked],
        }
        for s in statements
    ]
    run = {"format": 1, "generator": MARK, "subject": "paper", "seed": 0, "deep": False}
    return json.dumps({**run, "problems": problems, "statements": rows}, indent=2) + "\n"


def render(files: Files, statements: list[Statement]) -> dict[str, str]:
    """Return the folder's pages by file name, for use once Coq has accepted these files."""
    out = {f"{s.id}.md": _page(files, s) for s in statements}
    return out | {"README.md": _index(files, statements), "results.json": _results(statements, [])}


def _ours(folder: Path) -> list[Path]:
    paths = sorted(path for path in folder.glob("*") if path.is_file())
    return [path for path in paths if MARK.encode() in path.read_bytes()]


def publish(folder: Path, pages: dict[str, str]) -> None:
    """Replace our files by these, each whole or not at all. Another's file is never touched."""
    folder.mkdir(parents=True, exist_ok=True)
    ours = _ours(folder)
    for name, text in pages.items():
        if (folder / name).exists() and folder / name not in ours:
            raise Rejected(f"{folder / name} was not {MARK}, and stays: move it away")
        partial = folder / f".{name}.partial"
        partial.write_text(text, "utf-8")
        partial.replace(folder / name)
    for path in ours:
        if path.name not in pages:
            path.unlink(missing_ok=True)


def withdraw(folder: Path) -> None:
    """Mark every page as not checked. A run does this first, so a failed run leaves no claim."""
    stub = _markdown("# Not checked", UNCHECKED)
    stubs = {"README.md": stub, "results.json": _results([], [UNCHECKED])}
    ours = [path.name for path in _ours(folder) if path.suffix in (".md", ".json")]
    publish(folder, {name: stubs.get(name, stub) for name in [*ours, *stubs]})
