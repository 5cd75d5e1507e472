"""Plant each fault of mutants.toml in a copy of formal/, and see that the guards reject it.

A guard is tried alone, so the kernel must catch an admitted proof with no help from the others.
"""

import sys
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from tools.formal import catalogue, kernel, sources
from tools.formal.sources import Files, Rejected

HERE = Path(__file__).parent
TARGET = "ext_sharp_lift"  # the statement whose proof the kernel is asked for
Guards = dict[str, Callable[[Files], object]]
TEXT_GUARDS: Guards = {
    "commands": sources.check_commands,
    "words": catalogue.statements,
    "pins": catalogue.check_pins,
}


def planted() -> dict[str, Any]:
    return tomllib.loads((HERE / "mutants.toml").read_text("utf-8"))


def mutate(files: Files, edits: list[list[str]]) -> Files:
    out = dict(files)
    for name, old, new in edits:
        if out[name].count(old) != 1:
            raise ValueError(f"formal/{name} must hold {old!r} exactly once")
        out[name] = out[name].replace(old, new)
    return out


def escapes(files: Files, mutant: dict[str, Any], guards: Guards) -> Iterator[str]:
    """A line for each guard that should reject the mutant, and does not for its reason."""
    mutated = mutate(files, mutant["edits"])
    for guard, reason in mutant["rejected"].items():
        try:
            guards[guard](mutated)
            yield f"{guard} accepts it"
        except Rejected as error:
            if reason not in str(error):
                yield f"{guard} rejects it for another reason: {error}"


def main() -> int:
    if not kernel.installed():
        print(kernel.INSTALL, file=sys.stderr)
        return 2
    files = sources.read(HERE.parents[1] / "formal")
    compiled: kernel.Compiled = {}
    guards = TEXT_GUARDS | {"kernel": lambda files: kernel.check(files, [TARGET], compiled)}
    try:
        for guard in guards.values():
            guard(files)
    except Rejected as error:
        print(f"Rejected before any fault was planted: {error}", file=sys.stderr)
        return 1
    survived = False
    for name, mutant in planted().items():
        lines = list(escapes(files, mutant, guards))
        survived |= bool(lines)
        by = ", ".join(mutant["rejected"])
        outcome = f"SURVIVED: {'; '.join(lines)}" if lines else f"rejected by {by}"
        print(f"{name:<28}{outcome}", flush=True)
    return int(survived)


if __name__ == "__main__":
    sys.exit(main())
