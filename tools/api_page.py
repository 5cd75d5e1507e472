"""Write docs/api.md from the signatures and docstrings of the public functions."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path

import thresholdnet
from thresholdnet import strategies
from thresholdnet.api.types import MEANINGS
from thresholdnet.reading_options import OPTIONS, READING

PAGE = Path(__file__).parents[1] / "docs/api.md"
ORDER = (
    *("verify", "expand", "cusp", "cusp_curve", "equilibria", "branches", "simulate", "network"),
    *("blowup", "bifurcation", "cdf", "claim", "for_all"),
)
OPENING = """\
# Python API

Start with `import thresholdnet as tn`. `help(tn.cusp)` shows the same text as this page, which
`make docs` writes from the docstrings. `tn.__version__` is the installed version. Bad input raises
`tn.InputError`, and `tn.NoResult` means that the input was fine but nothing could be found or
certified."""


def public_functions() -> dict[str, Callable[..., object]]:
    main = {name: getattr(thresholdnet, name) for name in thresholdnet.__all__}
    more = {f"strategies.{name}": getattr(strategies, name) for name in strategies.__all__}
    found = {name: main[name] for name in ORDER} | main | more
    return {name: x for name, x in found.items() if inspect.isfunction(x)}


def sections(function: Callable[..., object]) -> dict[str, str]:
    """Return the parts of a docstring by their headings. The opening has the heading ""."""
    opening, *rest = re.split(r"(?m)^(\w+):\n", inspect.getdoc(function) or "")
    bodies = (textwrap.dedent(body).strip() for body in rest[1::2])
    return {"": opening.strip(), **dict(zip(rest[::2], bodies, strict=True))}


def entries(section: str) -> dict[str, str]:
    """Return each `name: text` of a section, whose further lines are indented."""
    found = re.findall(r"(?m)^(\w+): (.*(?:\n .*)*)", section)
    return {name: " ".join(text.split()) for name, text in found}


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _table(*headings: str) -> str:
    return _row(*headings) + "\n" + _row(*["---"] * len(headings))


def _argument(parameter: inspect.Parameter, meaning: str) -> str:
    kind = parameter.annotation
    kind = kind if isinstance(kind, str) else inspect.formatannotation(kind)
    kind = re.sub(r"\b(?:[a-z_]\w*\.)+(?=[A-Za-z])", "", kind)  # without the modules' names
    stars = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}.get(parameter.kind.name, "")
    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
    return _row(f"`{stars}{parameter.name}{default}`", f"`{kind}`", meaning)


def _entry(name: str, function: Callable[..., object]) -> Iterator[str]:
    parts, parameters = sections(function), inspect.signature(function).parameters
    meanings, reads = entries(parts.get("Args", "")), OPTIONS.keys() <= parameters.keys()
    own = [p for p in parameters.values() if not (reads and p.name in OPTIONS)]
    leading = [
        f"*{p.name}" if p.kind is p.VAR_POSITIONAL else p.name
        for p in own
        if p.kind < p.KEYWORD_ONLY
    ]
    if len(leading) < len(own):
        leading.append("...")
    yield f"## {name}"
    yield f"`{name}({', '.join(leading)})`"
    yield parts[""]
    yield f"```pycon\n{parts['Example']}\n\n```"
    if own:
        rows = (_argument(p, meanings[p.name]) for p in own)
        yield "\n".join([_table("Argument", "Type", "Meaning"), *rows])
    if reads:
        yield "It also takes the [reading options](#reading-options)."
    yield f"**Returns.** {parts['Returns']}"
    for error, cause in entries(parts.get("Raises", "")).items():
        yield f"**Raises `{error}`.** {cause}"


def page() -> str:
    functions = public_functions()
    summaries = (
        _row(f"[`{name}`](#{name.replace('.', '')})", sections(f)[""].split("\n")[0])
        for name, f in functions.items()
    )
    reading = inspect.signature(thresholdnet.network).parameters
    parts = [
        OPENING,
        "\n".join([_table("Function", "What it does"), *summaries]),
        *(part for name, function in functions.items() for part in _entry(name, function)),
        "## Types",
        "\n".join([_table("Type", "Meaning"), *(_row(f"`{k}`", x) for k, x in MEANINGS.items())]),
        "## Reading options",
        "These say how a network and its partition are read. [Files](files.md) has the details.",
        "\n".join(
            [
                _table("Argument", "Type", "Meaning"),
                *(_argument(reading[name], OPTIONS[name].help) for name in READING),
            ]
        ),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
