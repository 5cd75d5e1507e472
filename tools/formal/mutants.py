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
TARGET = "ext_sharp_lift"  # the statement that the kernel is asked for, unless a fault names one
Guards = dict[str, Callable[[Files, str], object]]
TEXT_GUARDS: Guards = {
    "commands": lambda files, _: sources.check_commands(files),
    "words": lambda files, _: catalogue.statements(files),
    "pins": lambda files, _: catalogue.check_pins(files),
}


def coq_guards(compiled: kernel.Compiled) -> Guards:
    def proved(files: Files, target: str) -> object:
        intervals = catalogue.theorems(catalogue.statements(files))[target]
        return kernel.check(files, {target: intervals}, compiled)

    def replayed(files: Files, target: str) -> object:
        return kernel.check(files, {}, compiled, [kernel.proof_file(files, target)], replay=True)

    return {"kernel": proved, "replay": replayed}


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
    """Yield a line for each guard that accepts the mutant, or rejects it for the wrong reason."""
    mutated = mutate(files, mutant["edits"])
    for guard, reason in mutant["rejected"].items():
        try:
            guards[guard](mutated, mutant.get("target", TARGET))
            yield f"{guard} accepts it"
        except Rejected as error:
            if reason not in str(error):
                yield f"{guard} rejects it for another reason: {error}"


def main() -> int:
    if not kernel.installed():
        print(kernel.INSTALL, file=sys.stderr)
        return 2
    files = sources.read(HERE.parents[1] / "formal")
    guards = TEXT_GUARDS | coq_guards({})
    try:
        for target in sorted({mutant.get("target", TARGET) for mutant in planted().values()}):
            guards["kernel"](files, target)
        for guard in guards.values():
            guard(files, TARGET)
    except Rejected as error:
        print(f"Rejected before any fault was planted: {error}", file=sys.stderr)
        return 1
    survived = False
    for name, mutant in planted().items():
        lines = list(escapes(files, mutant, guards))
        survived |= bool(lines)
        by = ", ".join(mutant["rejected"])
        outcome = f"SURVIVED: {'; '.join(lines)}" if lines else f"rejected by {by}"
        print(f"{name:<32}{outcome}", flush=True)
    return int(survived)


if __name__ == "__main__":
    sys.exit(main())
