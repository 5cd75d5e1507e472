"""Write docs/api.md from the signatures and docstrings of the public functions."""

import inspect
import re
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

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

`help(tn.cusp)` shows the same text as this page, which `make docs` writes from the docstrings.
`tn.__version__` is the installed version. The examples need these imports:"""
IMPORTS = (
    ">>> import sympy as sp\n",
    ">>> import thresholdnet as tn\n",
    ">>> from hypothesis import find\n",
    ">>> from thresholdnet import strategies\n",
)


class Argument(NamedTuple):
    name: str
    kind: str
    meaning: str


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


def _argument(parameter: inspect.Parameter, meaning: str) -> Argument:
    kind = parameter.annotation
    kind = kind if isinstance(kind, str) else inspect.formatannotation(kind)
    kind = re.sub(r"\b(?:[a-z_]\w*\.)+(?=[A-Za-z])", "", kind)  # without the modules' names
    if parameter.default is None:  # the default already shows that None is allowed
        kind = kind.removesuffix(" | None")
    return Argument(parameter.name, kind, meaning)


def _label(parameter: inspect.Parameter) -> str:
    stars = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}.get(parameter.kind.name, "")
    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
    return f"`{stars}{parameter.name}{default}`"


def _argument_table(rows: Iterable[tuple[str, Argument]]) -> str:
    lines = (_row(label, f"`{x.kind}`", x.meaning) for label, x in rows)
    return "\n".join([_table("Argument", "Type", "Meaning"), *lines])


def _reads_networks(function: Callable[..., object]) -> bool:
    return OPTIONS.keys() <= inspect.signature(function).parameters.keys()


def _arguments(function: Callable[..., object]) -> list[tuple[inspect.Parameter, Argument]]:
    """Return each parameter of a function with its description, except the reading options."""
    meanings, reads = entries(sections(function).get("Args", "")), _reads_networks(function)
    return [
        (p, _argument(p, meanings[p.name]))
        for p in inspect.signature(function).parameters.values()
        if not (reads and p.name in OPTIONS)
    ]


def _common(functions: Iterable[Callable[..., object]]) -> list[Argument]:
    """Return the arguments that several functions describe alike, with each name at most once."""
    counts = Counter(x for function in functions for _, x in _arguments(function))
    found: dict[str, Argument] = {}
    for argument, count in counts.most_common():
        if count > 1:
            found.setdefault(argument.name, argument)
    return sorted(found.values())


def _entry(name: str, function: Callable[..., object], common: list[Argument]) -> Iterator[str]:
    parts, arguments = sections(function), _arguments(function)
    leading = [
        f"*{p.name}" if p.kind is p.VAR_POSITIONAL else p.name
        for p, _ in arguments
        if p.kind < p.KEYWORD_ONLY
    ]
    if len(leading) < len(arguments):
        leading.append("...")
    example = "".join(x for x in parts["Example"].splitlines(keepends=True) if x not in IMPORTS)
    yield f"## {name}"
    yield f"`{name}({', '.join(leading)})`"
    yield parts[""]
    yield f"```pycon\n{example}\n\n```"
    if shared := [_label(p) for p, x in arguments if x in common]:
        yield f"[Common arguments](#common-arguments): {', '.join(shared)}."
    if own := [(_label(p), x) for p, x in arguments if x not in common]:
        yield _argument_table(own)
    if _reads_networks(function):
        yield "It also takes the [reading options](#reading-options)."
    yield f"**Returns.** {parts['Returns']}"
    for error, cause in entries(parts.get("Raises", "")).items():
        yield f"**Raises `{error}`.** {cause}"


def page() -> str:
    functions = public_functions()
    common = _common(functions.values())
    links = (f"[`{name}`](#{name.replace('.', '')})" for name in functions)
    reading = inspect.signature(thresholdnet.network).parameters
    parts = [
        OPENING,
        f"```pycon\n{''.join(IMPORTS)}\n```",
        f"The functions are {', '.join(links)}.",
        "## Common arguments",
        _argument_table((f"`{x.name}`", x) for x in common),
        *(part for name, f in functions.items() for part in _entry(name, f, common)),
        "## Types",
        "\n".join([_table("Type", "Meaning"), *(_row(f"`{k}`", x) for k, x in MEANINGS.items())]),
        "## Reading options",
        "These say how a network and its partition are read. [Files](files.md) has the details.",
        _argument_table(
            (_label(reading[name]), _argument(reading[name], OPTIONS[name].help))
            for name in READING
        ),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
