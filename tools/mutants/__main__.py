"""python -m tools.mutants [entries] [faults] [the name of a file of planted faults]"""

import sys
from collections.abc import Callable, Iterator
from functools import partial

from tools.mutants import entries, faults

GROUPS: dict[str, Callable[[], Iterator[tuple[str, bool]]]] = {
    "entries": entries.run,
    "faults": faults.run,
    **{subject: partial(faults.run, subject) for subject in faults.subjects()},
}


def main(names: list[str]) -> int:
    if unknown := set(names) - set(GROUPS):
        print(f"unknown group {min(unknown)}; known: {', '.join(GROUPS)}", file=sys.stderr)
        return 2
    survivors = 0
    for name in names or ("entries", "faults"):
        outcomes = []
        for mutant, caught in GROUPS[name]():
            outcomes.append(caught)
            if not caught:
                print(f"SURVIVED  {mutant}", flush=True)
            if len(outcomes) % 50 == 0:
                print(f"{name}: {len(outcomes)} so far", file=sys.stderr, flush=True)
        print(f"{name}: {sum(outcomes)} of {len(outcomes)} mutants caught", flush=True)
        survivors += len(outcomes) - sum(outcomes)
    return 1 if survivors else 0


sys.exit(main(sys.argv[1:]))
