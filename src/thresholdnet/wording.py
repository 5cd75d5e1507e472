"""Users' text and counts, made fit for a sentence on a terminal."""

from collections import Counter
from collections.abc import Sequence


def printable(text: str, limit: int = 60) -> str:
    """`text` with its control characters escaped, and cut to `limit` characters."""
    if len(text) > limit:
        text = text[: limit - 3] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    return f"'{printable(text)}'"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(names: Sequence[str], limit: int = 8) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(map(quoted, names[:limit]))
    return shown if len(names) <= limit else f"{shown} and {len(names) - limit:,} more"


def look_alikes(names: Sequence[str], what: str) -> list[str]:
    """A sentence on the names that differ only in case, if there are any."""
    if len(set(map(str.casefold, names))) == len(names):
        return []
    counts = Counter(map(str.casefold, names))
    twins = sorted((name for name in names if counts[name.casefold()] > 1), key=str.casefold)
    return [f"These differ only in case, and are taken as different {what}: {listed(twins)}."]
