"""The changes that the paper needs, as errata.toml words them for its author."""

import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

# Keys that stored paper files may list as made, and the one statement that each of them mends.
FORMER_KEYS = {"quotient-needs-lipschitz": "thm-2.4", "embedding-needs-lipschitz": "cor-3.1"}


@dataclass(frozen=True)
class Erratum:
    """One entry of errata.toml, whose opening comment describes the fields."""

    kind: str
    title: str
    summary: str
    place: str = ""
    reason: str = ""
    checks: Sequence[str] = ()
    edits: Sequence[Mapping[str, str]] = ()
    numbers: Mapping[str, int] = field(default_factory=dict)
    entry: Mapping[str, str] = field(default_factory=dict)
    closes: Sequence[str] = ()
    about: str = ""
    proof: str = ""


@cache
def errata() -> dict[str, Erratum]:
    """Return the corrections and the suggestions by their keys, the most important first."""
    source = (Path(__file__).parents[1] / "errata.toml").read_text("utf-8")
    return {key: Erratum(**fields) for key, fields in tomllib.loads(source).items()}


def mended(made: Collection[str]) -> set[str]:
    """Return the ids of the statements whose omitted hypotheses these corrections supply."""
    former = {id for key, id in FORMER_KEYS.items() if key in made}
    return former | {id for key, e in errata().items() if key in made for id in e.closes}


def shown_by(claim: str, verdict: str, made: Collection[str]) -> list[str]:
    """Return the keys of the corrections that a claim with this verdict shows to be needed.

    The list of those `made` is taken on trust, except for a formula, which its check compares.
    """

    def needed(key: str, erratum: Erratum) -> bool:
        if erratum.entry:
            return verdict == "corrected"
        if erratum.closes:
            return verdict == "corrected" and claim.split("/")[0] not in mended(made)
        return verdict == "holds" and key not in made

    return [key for key, e in errata().items() if claim in e.checks and needed(key, e)]
