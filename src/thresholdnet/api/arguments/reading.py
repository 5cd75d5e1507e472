"""Name the reading options in the signature and the docstring of a public function."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Literal, TypeVar

from thresholdnet.reading_options import OPTIONS, READING

Function = TypeVar("Function", bound=Callable[..., object])

PLACE = "        **reading\n"  # the line of a docstring that the options replace


def with_reading_options(function: Function) -> Function:
    """Add the reading options to a function whose last parameter is `**reading`."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *map(_keyword, OPTIONS)])
    wrapper = textwrap.TextWrapper(100, " " * 8, " " * 12)
    lines = [wrapper.fill(f"{name}: {option.help}") for name, option in OPTIONS.items()]
    text = textwrap.indent(inspect.cleandoc(function.__doc__ or ""), "    ").lstrip()
    function.__doc__ = text.replace(PLACE, "\n".join(lines) + "\n")
    return function


def _keyword(name: str) -> inspect.Parameter:
    option, default = OPTIONS[name], READING[name]
    if option.choices:
        kind: object = Literal[option.choices]
    elif option.placeholder:
        kind = str | int | None if option.numbered else str | None
    else:
        kind = bool if default is False else bool | None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)
