"""The changes that the paper needs, as errata.toml words them for its author."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Erratum:
    """The head of errata.toml describes the fields."""

    kind: str
    title: str
    place: str
    reason: str
    edits: Sequence[Mapping[str, str]]
    entry: Mapping[str, str] = field(default_factory=dict)
    closes: str | None = None
    about: str | None = None


@cache
def errata() -> dict[str, Erratum]:
    """By their keys, in the order of the paper."""
    source = (Path(__file__).parents[1] / "errata.toml").read_text("utf-8")
    return {key: Erratum(**fields) for key, fields in tomllib.loads(source).items()}
