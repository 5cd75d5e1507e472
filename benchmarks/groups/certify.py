"""A certified cusp, and a complete count of equilibria."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import thresholdnet as tn
from benchmarks.case import Case, Within
from benchmarks.groups.cusp import BETA, DIGITS, LAW
from benchmarks.measure import Call


def cases(folder: Path) -> Iterator[Case]:
    yield Case(
        f"Certified cusp, {DIGITS} digits",
        Call(partial(tn.cusp, LAW, beta=BETA, digits=DIGITS, certify=True)),
        aim=Within(0.2),
        valid=lambda result: all(cusp.certified for cusp in result.cusps),
    )
    yield Case(
        "Complete count of equilibria, m = 4",
        Call(partial(tn.equilibria, LAW, beta=BETA, u="0.985359546663", blocks=4, eps="0.03")),
        aim=Within(10),
        valid=lambda result: result.complete,
    )
