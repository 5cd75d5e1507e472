"""Mathematics for the formal pages: each statement as the other reports give it, and subscripts.

This reads the library's statement files as plain TOML, since `make formal` installs no package.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[2] / "src/thresholdnet"
_CODE = re.compile(r"(```.*?```|`[^`]*`|\]\([^)]*\))", re.S)  # and the address of a link
_SUBSCRIPT = re.compile(r"(?<![A-Za-z_])([^\W\d_]\u0303?)_([^\W_]{1,3}\u0303?)(?![A-Za-z0-9_])")


@cache
def _statements() -> dict[str, Any]:
    files = [PACKAGE / "paper.toml", *sorted(PACKAGE.glob("extensions/*.toml"))]
    tables = (tomllib.loads(file.read_text("utf-8"))["statements"] for file in files)
    return {id: fields for table in tables for id, fields in table.items()}


def omitted(id: str) -> list[str]:
    """Return the hypotheses that the statement needs and the paper lacks."""
    return list(_statements().get(id, {}).get("omitted", []))


def statement(id: str) -> list[str]:
    """Return the statement as typeset paragraphs, and how much of it Coq proves."""
    if (fields := _statements().get(id)) is None:
        return []
    paragraphs = [
        fields["text"],
        "\n".join(f"{k}. {part}" for k, part in enumerate(fields.get("parts", []), 1)),
        *(f"**Missing from the paper:** {hypothesis}" for hypothesis in omitted(id)),
        f"**Proved in Coq.** {fields.get('coq', '')} The [main page](../{id}.md) lists the "
        "hypotheses, and the [index](../README.md#the-model) defines the letters.",
    ]
    return [re.sub(r"\$([^$]+)\$", _formula, paragraph) for paragraph in paragraphs if paragraph]


def _formula(match: re.Match[str]) -> str:
    return "$`" + match[1].replace("<", r"\lt ").strip() + "`$"


def subscripts(markdown: str) -> str:
    """Return the Markdown with the subscript of each letter, as in z_c, set below the line."""
    parts = _CODE.split(markdown)
    parts[::2] = (_SUBSCRIPT.sub(r"\1<sub>\2</sub>", part) for part in parts[::2])
    return "".join(parts)
