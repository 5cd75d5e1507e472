"""The reading options that each form of a network obeys. Any other is refused, never ignored."""

from collections.abc import Iterable

from thresholdnet.errors import InputError
from thresholdnet.reading_options import READING, Settings

ALWAYS = "no_input direction unweighted missing partition_column partition_attribute"
TEXT_TABLE = "header separator encoding"  # a partition's table obeys these too
# An entry such as layout=edges allows that value alone.
OBEYS = {
    "an edge list": f"layout=edges source target weight decimal {TEXT_TABLE}",
    "a matrix": f"layout=matrix decimal {TEXT_TABLE}",
    "an adjacency list": f"layout=adjacency weight decimal=point {TEXT_TABLE}",
    "a Matrix Market file": "layout=matrix decimal encoding",
    "a graph": "weight decimal encoding",
    "a Pajek graph": "relation weight decimal encoding",
    "a NetworkX graph": "weight decimal=point",
    "an array of edges": "layout=edges source target weight header decimal=point",
    "a data frame of edges": "layout=edges source target weight header=True decimal=point",
    "a matrix of numbers": "layout=matrix header=False decimal=point",
    "a stored matrix": "layout=matrix weight header=False decimal=point",
    "a labelled data frame": "layout=matrix header=True decimal=point",
}


def spare_options(form: str, settings: Settings) -> list[str]:
    """Return the names of the options that are given, and that this form does not obey."""
    obeyed = f"{ALWAYS} {OBEYS[form]}".split()
    return [
        name
        for name, value in vars(settings).items()
        if value != READING[name] and name not in obeyed and f"{name}={value}" not in obeyed
    ]


def refuse(form: str, names: Iterable[str], settings: Settings) -> None:
    """Raise an error for the first of these options, if there is one."""
    for name in names:
        if name == "relation":
            raise InputError("only a Pajek file has relations; omit --relation")
        if name in ("source", "target", "weight"):
            raise InputError(
                f"this is {form}, which has no column for --{name}; omit it, or give a table of "
                "edges, with --layout edges"
            )
        value = getattr(settings, name)
        flag = "no-header" if value is False else name
        if name in ("layout", "decimal"):
            flag += f" {value}"
        raise InputError(f"this is {form}, to which --{flag} does not apply; omit it")
