"""What earlier runs of the paper left in the folder, so that a partial run loses nothing.

results.json holds only the last run. The file pages.json holds the claims on every page of the
folder, whichever run wrote that page, in the same form.
"""

import json
from dataclasses import replace
from typing import Any

from thresholdnet.checks.claims import LEVELS, VERDICTS
from thresholdnet.checks.paper import Paper
from thresholdnet.checks.records import MARK, Record
from thresholdnet.reports.verdicts import FORMAT, Checked, Claim, Verification, with_errata

LEDGER = "pages.json"


def with_earlier(result: Verification, paper: Paper, stopped: bool) -> list[Checked]:
    """Return each statement as its page will stand after this run.

    A statement keeps its earlier claims if it was not run, or if the run was `stopped` before its
    checks had finished and none of them had gone wrong.
    """
    stored = _stored(result, paper)

    def standing(now: Checked) -> Checked:
        missed = not now.claims or (stopped and now.cut_short)
        if missed and stored.get(now.id) and (result.folder / f"{now.id}.md").is_file():
            return replace(now, claims=stored[now.id], earlier=True)
        return now

    return [standing(checked) for checked in result.statements]


def ledger(statements: list[Checked]) -> str:
    """Return the text of pages.json for these statements."""

    def entry(claim: Claim) -> dict[str, Any]:
        more = {"drops": claim.drops, "remarks": [x for r in claim.records for x in r.findings]}
        given = {key: value for key, value in more.items() if value}
        return {"id": claim.id, "level": claim.level, "verdict": claim.verdict, **given}

    rows = [{"id": s.id, "claims": [*map(entry, s.claims)]} for s in statements if s.claims]
    head = {"format": FORMAT, "generator": MARK, "subject": "paper"}
    return json.dumps({**head, "statements": rows}, indent=1) + "\n"


def _stored(result: Verification, paper: Paper) -> dict[str, tuple[Claim, ...]]:
    """Return the stored claims of each statement, or none if the file is damaged."""
    path = result.folder / LEDGER
    if not path.exists():  # as in a folder that an earlier release wrote
        path = result.folder / "results.json"
    try:
        document = json.loads(path.read_bytes())
        return {
            s["id"]: tuple(with_errata(_claim(s["id"], c), paper) for c in s["claims"])
            for s in document["statements"]
            if document["subject"] == "paper"
        }
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return {}


def _claim(statement: str, stored: dict[str, Any]) -> Claim:
    id, level, verdict = str(stored["id"]), stored["level"], stored["verdict"]
    if not id.startswith(f"{statement}/") or level not in LEVELS or verdict not in VERDICTS:
        raise ValueError(id)
    record = Record(verdict, findings=[*map(str, stored.get("remarks", []))])
    return Claim(id, level, "", "", stored.get("drops"), (record,))
