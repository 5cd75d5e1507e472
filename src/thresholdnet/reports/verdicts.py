"""Gather the events of a run into verdicts on claims and statements."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from thresholdnet.checks.claims import CITED, FAILING, LEVELS, gravest
from thresholdnet.checks.errata import errata, shown_by
from thresholdnet.checks.paper import Paper, Statement
from thresholdnet.checks.records import MARK, Record, Run

FORMAT = 1
_UNFINISHED = "the check did not finish: the run stopped, or a check hung or ended its process"


@dataclass(frozen=True)
class Claim:
    id: str
    level: str
    scope: str
    says: str
    drops: str | None = None
    records: tuple[Record, ...] = field(default=(), repr=False)
    source: tuple[Path, int] | None = field(default=None, repr=False)
    errata: tuple[str, ...] = field(default=(), repr=False)  # the corrections that it shows

    @property
    def verdict(self) -> str:
        return "holds" if self.level == "cited" else gravest(r.verdict for r in self.records)

    def as_json(self) -> dict[str, Any]:
        out = {key: getattr(self, key) for key in ("id", "level", "verdict", "scope", "says")}
        cases = sum((Counter(r.cases) for r in self.records), Counter())
        return out | ({"cases": dict(cases)} if cases else {})


@dataclass(frozen=True)
class Checked:
    """A statement with its claims. It has none if the run did not ask for it."""

    statement: Statement
    claims: tuple[Claim, ...] = field(default=(), repr=False)
    asked: bool = True
    earlier: bool = False  # whether the claims are those of an earlier run

    @property
    def id(self) -> str:
        return self.statement.id

    @property
    def verdict(self) -> str:
        return gravest(c.verdict for c in self.claims if c.level != "cited")

    @property
    def report(self) -> str | None:
        return f"{self.id}.md" if self.claims else None

    @property
    def cut_short(self) -> bool:
        """Whether some of its checks did not finish, while all the others passed."""
        bad = [r for c in self.claims for r in c.records if r.verdict in FAILING]
        return bool(bad) and all(r.message == _UNFINISHED for r in bad)

    @property
    def errata(self) -> list[str]:
        """The keys of the corrections that its claims show, the most important first."""
        return [key for key in errata() if any(key in c.errata for c in self.claims)]

    @property
    def own_corrections(self) -> list[str]:
        """The corrections that its checks word themselves, as a researcher's own checks do."""
        return [text for c in self.claims for r in c.records for text in r.corrections]

    @property
    def corrections(self) -> list[str]:
        listed = (errata()[key] for key in self.errata)
        return [*(f"{e.title}. {e.summary}" for e in listed), *self.own_corrections]

    @property
    def remarks(self) -> list[str]:
        return [text for c in self.claims for r in c.records for text in r.findings]

    @property
    def findings(self) -> list[str]:
        return self.corrections + self.remarks


@dataclass(frozen=True, repr=False)
class Verification:
    statements: tuple[Checked, ...]
    run: Run
    problems: tuple[str, ...] = ()  # what kept the run from being whole
    folder: Path = Path()

    @property
    def verdicts(self) -> dict[str, str]:
        """The verdict on each statement that was asked for."""
        return {s.id: s.verdict for s in self.statements if s.asked}

    @property
    def ok(self) -> bool:
        verdicts = self.verdicts.values()
        return bool(verdicts) and not self.problems and not any(v in FAILING for v in verdicts)

    @property
    def failures(self) -> list[str]:
        """A line for each check that failed or could not be done."""
        return [
            f"{c.id} {r.verdict}: {_first_line(r.message)[:300]}"
            for s in self.statements
            for c in s.claims
            for r in c.records
            if r.verdict in FAILING
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "generator": MARK,
            "subject": self.run.subject,
            "seed": self.run.seed,
            "deep": self.run.deep,
            "problems": list(self.problems),
            **({"inapplicable": self.run.inapplicable} if self.run.subject == "network" else {}),
            "statements": [
                {
                    "id": s.id,
                    "verdict": s.verdict,
                    "report": s.report,
                    "findings": s.findings,
                    "claims": [claim.as_json() for claim in s.claims],
                }
                for s in self.statements
            ],
        }

    def __repr__(self) -> str:
        rows = [(s.id, s.verdict, s.statement.title) for s in self.statements if s.asked]
        rows += [(id, "does not apply", why) for id, why in self.run.inapplicable.items()]
        width = max((len(id) for id, _, _ in rows), default=0)
        return "\n".join(f"{id:<{width}}  {verdict:<14}  {words}" for id, verdict, words in rows)


def gather(
    events: Iterable[dict[str, Any]], run: Run, paper: Paper, known: Mapping[str, Statement]
) -> Verification:
    """A check that was planned and did not finish is unchecked. If a file could not be loaded, so
    is every statement, since any of them may have lost a claim with it."""
    planned: dict[str, dict[str, Any]] = {}
    records: dict[str, Record] = {}
    problems: set[str] = set()
    for event in events:
        if event["kind"] == "planned":
            planned |= {check["check"]: check for check in event["checks"]}
        elif event["kind"] == "problem":
            problems.add(event["message"])
        elif event["check"] not in records or records[event["check"]].verdict != "fails":
            records[event["check"]] = Record(**event["record"])

    statements = dict(known) if run.subject == "paper" else {}
    claims: dict[str, Claim] = {}
    for key, check in planned.items():
        record = records.get(key, Record("unchecked", message=_UNFINISHED))
        new = Claim(**check["claim"], source=(Path(check["file"]), check["line"]))
        old = claims.get(new.id, new)
        level = max(
            old.level, new.level, key=LEVELS.index
        )  # the weaker, if several checks share it
        claims[new.id] = replace(old, level=level, records=(*old.records, record))
        id = new.id.split("/")[0]
        statements.setdefault(
            id, _described(id, check["about"], {} if run.subject == "own" else known)
        )
    if run.subject == "paper" and planned:
        claims |= _unread(paper, run, claims)
        claims = {id: with_errata(claim, paper) for id, claim in claims.items()}

    def checked(statement: Statement) -> Checked:
        own = [c for c in claims.values() if c.id.split("/")[0] == statement.id]
        if own and problems:
            own.append(_missing(f"{statement.id}/all-loaded", "Every file of checks was loaded."))
        cited = [
            Claim(f"{statement.id}/{name.lower().replace(' ', '-')}", "cited", name, CITED[name])
            for name in statement.cites
        ]
        asked = not run.only or any(id.split("/")[0] == statement.id for id in run.only)
        return Checked(statement, (*own, *cited) if own else (), asked)

    order = [id for id in known if id in statements] + [id for id in statements if id not in known]
    return Verification(
        tuple(checked(statements[id]) for id in order), run, tuple(sorted(problems))
    )


def with_errata(claim: Claim, paper: Paper) -> Claim:
    """Return the claim with the keys of the corrections that it shows this paper to need."""
    return replace(claim, errata=tuple(shown_by(claim.id, claim.verdict, paper.corrections_made)))


def _first_line(message: str | None) -> str:
    return str(message).strip().partition("\n")[0]


def _described(id: str, docstring: str, known: Mapping[str, Statement]) -> Statement:
    """A statement of a researcher's own takes its title and text from their file's docstring."""
    title, _, text = docstring.partition("\n")
    return known.get(id) or Statement(id, id, title.rstrip(".") or id, text.strip() or title)


def _unread(paper: Paper, run: Run, claims: Mapping[str, Claim]) -> dict[str, Claim]:
    """Yield an unchecked claim for each printed entry that its own claim did not compare."""
    out = {}
    for key, entry in paper.entries.items():
        if entry.kind == "input" or entry.claim is None or not run.wants(entry.claim):
            continue
        claim = claims.get(entry.claim)
        if claim and (claim.verdict in FAILING or any(key in r.printed for r in claim.records)):
            continue
        id = f"{entry.claim}-{key}"
        out[id] = _missing(id, f"A check compares {entry.where}.")
    return out


def _missing(id: str, says: str) -> Claim:
    record = Record("unchecked", message=f"this is not so: {says}")
    return Claim(id, "tested", "this run", says, records=(record,))
