"""Run groups of benchmarks. Exit 1 on an error or a wrong answer, but not on a missed aim."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from benchmarks import groups, machine, table
from benchmarks.case import Baseline, Case
from benchmarks.measure import Failed, measure

GROUPS = {
    module.name: import_module(f"{groups.__name__}.{module.name}").cases
    for module in iter_modules(groups.__path__)
}


def rows(case: Case) -> Iterator[str]:
    """Yield one row for each baseline, after a check of the answers."""
    for baseline in case.baselines or [Baseline("", None)]:
        ours, theirs = measure(case.ours, baseline.task)
        if case.valid and ours.finished and not case.valid(ours.answer):
            raise Failed("the answer is not the one asked for")
        if theirs is not None and baseline.differs(ours, theirs):
            raise Failed(f"the answer differs from that of {baseline.name}")
        yield table.row(case, ours, baseline.name, theirs)


def report(case: Case) -> bool:
    """Print the rows of a case as they come, and say whether it ran correctly."""
    try:
        for row in rows(case):
            print(row, flush=True)
    except Failed as error:
        print(table.line(case.name, "**failed**"), flush=True)
        print(f"{case.name}: {error}", file=sys.stderr)
        return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    names = parser.parse_args().groups or list(GROUPS)
    if unknown := [name for name in names if name not in GROUPS]:
        parser.error(f"no group {unknown[0]!r}: choose from {', '.join(GROUPS)}")
    print(machine.describe(), "", table.header(), sep="\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        correct = [report(case) for name in names for case in GROUPS[name](Path(folder))]
    return 0 if all(correct) else 1


if __name__ == "__main__":
    sys.exit(main())
