"""Users' text and counts, made fit for a sentence on a terminal."""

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
