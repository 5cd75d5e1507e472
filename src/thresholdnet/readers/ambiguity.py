"""The one rule for whatever a file leaves open: weigh its readings, and take one or ask."""

import shlex
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from thresholdnet.errors import InputError
from thresholdnet.wording import printable, quoted

T = TypeVar("T")

# The evidence for a reading: none; too little to stop for; as much as for the usual reading of such
# a file; and the file's own word.
NONE, HINT, OPEN, SHOWN = range(4)


class Reading(NamedTuple, Generic[T]):
    value: T
    evidence: int
    says: str
    flag: str  # what chooses it


def weigh(subject: str, readings: Sequence[Reading[T]], notes: list[str]) -> T:
    """Choose the reading with the most evidence, or ask if two tie. A hinted rival gets a note."""
    most = max(reading.evidence for reading in readings)
    best = [reading for reading in readings if reading.evidence == most][:6]
    if len(best) > 1:
        says, flags = " or ".join(r.says for r in best), " or ".join(r.flag for r in best)
        raise InputError(f"{subject} is ambiguous, since it may be {says}; pass {flags}")
    notes += [
        f"{subject[0].upper()}{subject[1:]} is read as {best[0].says}; for {r.says}, pass {r.flag}."
        for r in readings
        if r.evidence == HINT < most
    ]
    return best[0].value


def flag(name: str, value: str) -> str:
    """Return an option and its value, quoted for the shell."""
    return f"--{name} {shlex.quote(printable(value))}"


def matching_names(asked: str, names: Iterable[str]) -> list[str]:
    """Return the names that the user may mean: the one spelt so, or else those in another case."""
    alike = [name for name in names if name.casefold() == asked.casefold()]
    return [asked] if asked in alike else alike


def one_of(subject: str, names: Sequence[str], option: str) -> str:
    """Return the only one of `names`. If there are several, ask the user to choose by `option`."""
    return weigh(subject, [Reading(n, OPEN, quoted(n), flag(option, n)) for n in names], [])
