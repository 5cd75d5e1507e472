"""Bifurcation diagrams, with their searches and their certified folds."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import thresholdnet as tn
from benchmarks.case import Case, Within
from benchmarks.groups.cusp import BETA, LAW
from benchmarks.measure import Call
from thresholdnet.results.branches import BranchesResult


def _has(folds: int, result: BranchesResult) -> bool:
    sound = all(level.complete and level.matched for level in result.levels)
    return sound and sum(event.certified for event in result.events) == folds


def cases(folder: Path) -> Iterator[Case]:
    in_u = partial(tn.branches, LAW, beta=BETA, vary="u", from_=0, to=2, eps="0.02")
    in_eps = partial(tn.branches, LAW, beta=BETA, vary="eps", from_=0, to="0.1", u="0.985359546663")
    for name, task, folds in (("u", in_u, 6), ("eps", in_eps, 2)):
        yield Case(
            f"Diagram of two blocks, in {name}",
            Call(partial(task, blocks=2)),
            aim=Within(2),
            valid=partial(_has, folds),
        )
    yield Case(
        "Diagram of four blocks, in u", Call(partial(in_u, blocks=4)), valid=partial(_has, 62)
    )
