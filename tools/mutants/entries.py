"""Alter each checked entry of paper.toml in turn. The claim that it belongs to must fail."""

import multiprocessing
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from importlib import import_module
from pathlib import Path

import pytest

from thresholdnet.asymptotics.blowup import blowup
from thresholdnet.checks.paper import BUNDLED, Entry, read_paper
from thresholdnet.checks.processes import pytest_arguments, suite_files
from thresholdnet.checks.records import Run
from thresholdnet.reports.verdicts import gather


def alterations(entry: Entry) -> set[str]:
    """Return wrong versions of an entry, and only gross ones if it cannot be reproduced."""
    text = entry.text
    if entry.kind == "formula":
        digits = _each(text, r"(?<![\w.])\d+", lambda n: str(int(n) + 1))  # exponents too
        signs = _each(text, r" [-+] ", lambda sign: " - " if sign == " + " else " + ")
        # An entry of the identity is its own square, so that would be no alteration.
        squared = re.sub(r"\b(?!identity)([A-Za-z]\w*)\b(?!\()", r"(\1^2)", text, count=1)
        return {f"-({text})", f"2*({text})", squared, *digits, *signs}
    x = Decimal(text)
    unit = Decimal(1).scaleb(int(x.as_tuple().exponent))
    wrong = {
        "value": [x + unit, x - unit, -x, 2 * x, 10 * x],
        "indicative": [-x, x.scaleb(6)],
        "order": [x + 2],  # every remainder is one order better than printed
        "input": [x * Decimal("1.001"), x * Decimal("0.999")],
    }
    return set(map(str, wrong[entry.kind]))


def _each(text: str, pattern: str, change: Callable[[str], str]) -> Iterator[str]:
    for match in re.finditer(pattern, text):
        yield text[: match.start()] + change(match[0]) + text[match.end() :]


def revised(key: str, text: str) -> str:
    """Return the text of paper.toml with one entry changed."""
    pattern = rf'^({key} = {{ is = )"[^"]*"'
    source, count = re.subn(pattern, rf'\1"{text}"', BUNDLED.read_text("utf-8"), flags=re.M)
    assert count == 1, key
    return source


def _verdict(job: tuple[str, str]) -> str:
    """Return the verdict on the entry's claim, in a process of its own."""
    key, text = job
    claim = str(read_paper().entries[key].claim)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "paper.toml")
        path.write_text(revised(key, text), "utf-8")
        run = Run(only=[claim], paper=str(path), folder=folder)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        pytest.main(pytest_arguments(suite_files(run), run, 1))
        paper = read_paper(path)
        result = gather(run.events({}), run, paper, paper.statements)
    return next(c.verdict for s in result.statements for c in s.claims if c.id == claim)


def run() -> Iterator[tuple[str, bool]]:
    checked = {key: e for key, e in read_paper().entries.items() if e.claim}
    controls = list({e.claim: (key, e.text) for key, e in checked.items()}.values())
    mutants = [(key, text) for key, e in checked.items() for text in sorted(alterations(e))]
    for module in ("thresholdnet.checks.evidence", "thresholdnet.api.cusp", "z3", "scipy.optimize"):
        import_module(module)  # once, for all the forks
    blowup()
    with multiprocessing.get_context("fork").Pool(maxtasksperchild=1) as pool:
        for (key, _), verdict in zip(controls, pool.imap(_verdict, controls), strict=True):
            if verdict in ("fails", "unchecked"):
                raise SystemExit(f"{checked[key].claim} is {verdict} before any alteration")
        for (key, text), verdict in zip(mutants, pool.imap(_verdict, mutants), strict=True):
            yield f"{key} = {text} ({verdict})", verdict == "fails"
