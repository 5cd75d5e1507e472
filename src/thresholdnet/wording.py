"""Users' text and counts, made fit for a sentence on a terminal."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence


def printable(text: str, limit: int = 60) -> str:
    """Return `text` with its control characters escaped, and cut to `limit` characters."""
    if len(text) > limit:
        text = text[: limit - 3] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    return f"'{printable(text)}'"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(names: Sequence[str], limit: int = 8) -> str:
    """Return the first few names, and how many more there are."""
    shown = ", ".join(map(quoted, names[:limit]))
    return shown if len(names) <= limit else f"{shown} and {len(names) - limit:,} more"


def mention(says: str, names: Sequence[str]) -> list[str]:
    """Return a sentence that lists the names, in a list that is empty if there are none."""
    return [f"{says}: {listed(names)}."] if names else []


def folded(names: Sequence[str]) -> list[str]:
    """Return each name without its case, the width of its letters, or a full stop at its end."""
    return [unicodedata.normalize("NFKC", name).casefold().rstrip(".") for name in names]


def look_alikes(names: Sequence[str], what: str, gaps: Iterable[str] = ()) -> list[str]:
    """Return notes on names that may be one name mistyped, or may mark a missing value (`gaps`)."""
    if all(map(str.isdecimal, names)):
        return []
    counts = Counter(plain := folded(names))
    alike = sorted((p, name) for p, name in zip(plain, names, strict=True) if counts[p] > 1)
    says = f"These differ only in case or form, and are taken as different {what}s"
    notes, absent = mention(says, [name for _, name in alike]), sorted({*gaps} & {*names})
    return notes + mention(f"Taken for a {what}'s name, and not for a missing one", absent)


def assuming(sentence: str, assumption: str) -> str:
    """Add the assumption that a sentence rests on, before its final stop or colon."""
    if not assumption or assumption in sentence:
        return sentence
    body = sentence.rstrip(".:")
    return f"{body} (assuming that {assumption}){sentence[len(body) :]}"
